import { defineMacro, html, remoteMacros, trustedHtml } from "macrobridge/server";
import { expect, test } from "vitest";
import { host } from "../../../../../../examples/macro-host.js";
import { jsonRequest, listen, rendererWith, replyOf } from "../../../../test/support/macros.ts";

const open = (renderer, source) =>
  replyOf(renderer.handler({ authorize: () => ({ formats: "all" }) })(jsonRequest("open", { source })));

/** A host whose `render` gives one result, or throws the `Response` that its whole batch then gets. */
async function withHost(macros, render, { batch, local = [], limits, ...options } = {}) {
  const requests = [];
  const fetch = async (_, init) => {
    const request = JSON.parse(init.body);
    requests.push(request);
    return Promise.all(request.macros.map(async (macro) => render(macro))).then(
      (results) => Response.json({ version: 1, results }),
      (response) => response.clone(),
    );
  };
  const remote = await remoteMacros({ url: "/macros", fetch, list: { macros, batch }, ...options });
  return { requests, ...rendererWith([remote, local], { limits, cache: true }) };
}

test("the documented host's macros render, and only a body that comes back intact is typed in place", async () => {
  const url = await listen(host.listeners("request")[0]);
  const { page, renderer } = rendererWith([await remoteMacros({ url })]);
  const source = '[note title="a&b"]Only [price cents=250]<script>x</script>[/note]\n<p>[shout]a < b[/shout]</p>';
  expect(await page(source)).toBe('<aside title="a&amp;b">Only <b>€2.50</b></aside>\n<p>A &lt; B</p>');
  const { document, catalog } = await open(renderer, source);
  expect([document.content[0].type, document.content[1].content[0].type]).toEqual(["macro_container", "macro"]);
  expect(catalog.macros.slice(-4, -1)).toMatchObject([
    { body: "none", fields: [{ name: "cents", type: "number" }] },
    { undeclared: true },
    { undeclared: true },
  ]);
});

test.each([
  ["escapes", (body) => body.replaceAll("<", "&lt;"), "&lt;i&gt;a&lt;/i&gt;"],
  ["strips", (body) => body.replace(/<.*?>/g, ""), "a"],
  ["counts", (body) => String(body.length), "8"],
  ["repeats", (body) => body + body, "<i>a</i><i>a</i>"],
  ["quotes", (body) => `<b title="${body}">b</b>`, '<b title="&lt;i&gt;a&lt;/i&gt;">b</b>'],
])("a macro that %s its body is rendered whole", async (_, change, expected) => {
  const { page, requests } = await withHost(["m"], ({ body }) => ({ html: change(body) }));
  expect(await page("[m  x=1]<i>a</i>[/m]")).toBe(expected);
  expect(requests[1].macros).toEqual([
    { name: "m", dialect: "shortcode", args: { x: "1" }, body: "<i>a</i>", source: "[m  x=1]<i>a</i>[/m]" },
  ]);
});

test("guarded text is not sent along with a macro that is rendered whole", async () => {
  const local = defineMacro({ name: "members", body: "rich", bodyPolicy: "guarded", render: () => "" });
  const { page, requests } = await withHost(["m"], ({ body }) => ({ html: body.toUpperCase() }), { local: [local] });
  expect(await page("[m][members]secret[/members][/m]")).toBe("");
  expect(JSON.stringify(requests)).not.toContain("secret");
});

test("replies and trustedHtml are checked like any macro's output", async () => {
  const markup = '<div onclick="x()"><script>x()</script><a href="javascript:x()">a';
  const local = [defineMacro({ name: "t", render: () => html`${trustedHtml(markup)}${"<b>"}` })];
  const { page } = await withHost(["m", "u"], ({ name }) => ({ html: name === "m" ? markup : "/?a&amp;b" }), { local });
  expect(await page('[m]<a href="[u]">b</a>')).toBe('<div><a>a</a></div><a href="/?a&amp;b">b</a>');
  expect(await page("[t]")).toBe("<div><a>a&lt;b&gt;</a></div>");
  expect(() => trustedHtml(undefined)).toThrow("string");
});

test("macros travel in batches of the host's size, with the context that is chosen for it", async () => {
  let count = 0;
  const options = { batch: 2, context: ({ post }) => ({ post }) };
  const { page, requests } = await withHost(["n"], () => ({ html: String(++count) }), options);
  expect(await page("[n] [n] [n]", { context: { post: 7, password: "x" } })).toBe("1 2 3");
  expect(requests.map(({ macros, context }) => [macros.length, context])).toEqual([
    [2, { post: 7 }],
    [1, { post: 7 }],
  ]);
});

test.each([
  ["an error", () => ({ error: "No such price." })],
  ["a wrong result", () => 5],
  ["a crash", () => Promise.reject(new Response("Fatal", { status: 500 }))],
  ["stray output", () => Promise.reject(new Response("Warning: {}"))],
  ["no answer", () => new Promise(() => {})],
])("%s costs one macro", async (_, fail) => {
  const render = ({ name }) => (name === "bad" ? fail() : { html: "." });
  const { renderer } = await withHost(["ok", "bad"], render, { limits: { macroMs: 3000 } });
  const { html, diagnostics } = await renderer.render(`${"[ok]".repeat(9)}[bad]${"[ok]".repeat(9)}`);
  expect([html, diagnostics.map(({ offset }) => offset)]).toEqual([".".repeat(18), [36]]);
});

test("a host that refuses is asked once, and the cause reaches onError", async () => {
  const { codes, requests, errors } = await withHost(["m"], () => Promise.reject(new Response("No", { status: 403 })));
  expect([await codes("[m][m]"), requests.length]).toEqual([["macro-failed", "macro-failed"], 1]);
  expect(errors[0].message).toContain("403");
});

test("a result is used again only if the host gives it an age", async () => {
  const render = ({ name }) => ({ html: "x", maxAge: name === "old" ? 60 : null });
  const { page, renderer, requests } = await withHost(["old", "live"], render);
  for (const use of [page, page, open.bind(null, renderer), open.bind(null, renderer)]) await use("[old] [live]");
  expect(requests.map(({ macros }) => macros.length)).toEqual([2, 1, 2, 1]);
});

test("a wrong entry of the list is left out, and another version is refused", async () => {
  const errors = [];
  const macros = ["a b", { name: "c", dialect: "none" }, { name: "d", args: [], label: null, later: 1 }, null];
  const listed = await remoteMacros({ url: "/", list: { macros }, onError: (error) => errors.push(error) });
  expect([listed.map(({ name }) => name), errors.length]).toEqual([["d"], 3]);
  const fetch = async () => Response.json({ version: 2, macros: [] });
  await expect(remoteMacros({ url: "/", fetch })).rejects.toThrow("version 2");
});
