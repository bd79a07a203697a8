import { expect, test } from "vitest";
import { demoApp, form, ORIGIN } from "./support.ts";

const writing = { title: "Tides", format: "classic", source: "High water at noon." };

test("every sample article renders with no diagnostic, and leaves no macro as typed", async () => {
  const { site } = demoApp();
  const articles = site.articles.list();
  expect(articles).toHaveLength(7);
  for (const article of articles) {
    const { html, diagnostics } = await site.render(article, new Request(ORIGIN));
    expect(diagnostics, article.title).toEqual([]);
    expect(html, article.title).not.toMatch(/\[|<drupal-/);
  }
});

test("anyone can render the sample data in every format", async () => {
  const { site, send } = demoApp();
  const source = `[site:name] at [site:url]/x for [user:name]. [tip title="T"]Go[/tip]
    [[asset:image:42 {"mode":"medium","alt":"A","caption":"C","link":"/l"}]]
    <drupal-media data-entity-type="media" data-entity-uuid="00000000-0000-4000-8000-000000000042"></drupal-media>`;
  const { html } = (await send("POST /macrobridge/render", { body: { source, format: "full_html" } })).json;
  expect(html).toContain(`Harbour Post at ${ORIGIN}/x for Demo author.`);
  expect(html).toMatch(/class="tip".*<a href="\/l"><img src="\/img\/pier.svg" alt="A".*<figcaption>C<.*pier\.svg/s);
  for (const { name: format } of site.current().setup.formats) {
    for (const role of [undefined, "visitor"]) {
      expect((await send("POST /macrobridge/render", { role, body: { source, format } })).status, format).toBe(200);
    }
  }
});

test.each([
  ["visitor", "classic", 403],
  ["nobody", "classic", 403],
  [undefined, "classic", 201],
  ["author", "wiki", 403],
  ["administrator", "wiki", 201],
  ["administrator", "missing", 400],
])("the role %s saving in %s gets %i", async (role, format, status) => {
  const { send } = demoApp();
  expect((await send("POST /api/articles", { role, body: { ...writing, format } })).status).toBe(status);
  const changed = await send("PUT /api/articles/1", { role, body: { ...writing, format, revision: 1 } });
  expect(changed.status).toBe(status === 201 ? 200 : status);
  const opened = await send("POST /macrobridge/open", { role, body: { source: "", format, draft: { article: 1 } } });
  expect(opened.status).toBe(changed.status);
});

test("an author cannot take over an article that is in an administrators' format", async () => {
  const { send } = demoApp();
  await send("PUT /api/articles/1", { role: "administrator", body: { format: "wiki", revision: 1 } });
  expect((await send("PUT /api/articles/1", { body: { ...writing, revision: 2 } })).status).toBe(403);
  expect((await send("GET /articles/1/edit")).status).toBe(403);
  expect((await send("GET /articles/1")).text).not.toContain('id="edit"');
});

test.each([
  { origin: "https://other.example" },
  { origin: "null" },
  { "sec-fetch-site": "cross-site" },
  { "sec-fetch-site": "same-site" },
])("a write with %o is refused", async (headers) => {
  const { send } = demoApp();
  for (const line of ["PUT /api/articles/1", "POST /role", "POST /macrobridge/upload", "PUT /api/formats"]) {
    const { status, text } = await send(line, { role: "administrator", headers, body: { ...writing, revision: 1 } });
    expect([status, text]).toEqual([403, expect.stringContaining("other sites")]);
  }
  expect((await send("GET /api/articles/1")).json.revision).toBe(1);
});

test("the role switch leads back only to the demo's own pages", async () => {
  const { send } = demoApp();
  const target = async (back) =>
    (await send("POST /role", { body: form({ role: "visitor", back }) })).headers.get("location");
  expect(await target("/assets?type=audio")).toBe("/assets?type=audio");
  for (const back of ["//other.example", "/\\other.example", "https://other.example", "/\t/other.example"]) {
    expect(await target(back)).toBe("/");
  }
});

test("the stored text comes back exactly", async () => {
  const { send } = demoApp();
  const source = "\ufeff\na\r\nb\0c '); DROP TABLE articles; -- 🦀";
  await send("PUT /api/articles/1", { body: { source, revision: 1 } });
  expect((await send("GET /api/articles/1")).json.source).toBe(source);
});

test.each([
  [{ title: " ", revision: 1 }, 400, "title is missing"],
  [{ title: "a\nb", revision: 1 }, 400, "one line"],
  [{ source: 5, revision: 1 }, 400, '"source"'],
  [{ source: "x" }, 400, '"revision"'],
  ["{", 400, "JSON"],
  [{ source: "<b>".repeat(100_000), revision: 1 }, 413, "limit"],
])("a bad save is refused with its cause (%#)", async (body, status, cause) => {
  const { send } = demoApp();
  expect(await send("PUT /api/articles/1", { body })).toMatchObject({
    status,
    message: expect.stringContaining(cause),
  });
  expect((await send("GET /api/articles/1")).json.revision).toBe(1);
});

test("a title stays text on every page", async () => {
  const { send } = demoApp();
  await send("PUT /api/articles/1", { body: { title: `"><x-title>]]>`, source: "[node:title]", revision: 1 } });
  for (const address of ["/", "/articles/1", "/articles/1/edit", "/articles/1/revisions", "/playground", "/feed.xml"]) {
    const { text } = await send(`GET ${address}`);
    expect(text, address).toContain("&lt;x-title&gt;");
    expect(text, address).not.toContain("<x-title>");
  }
});

test("pages allow no inline or foreign script", async () => {
  const { send } = demoApp();
  for (const address of ["/", "/nowhere"]) {
    const policy = (await send(`GET ${address}`)).headers.get("content-security-policy");
    expect(policy).toContain("default-src 'none'; script-src 'self'; style-src 'self';");
  }
});
