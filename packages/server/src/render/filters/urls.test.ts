import { defineFilter, pathCorrection } from "macrobridge/server";
import { describe, expect, test } from "vitest";
import { htmlIn, inFullHtml, rendererFor, withFilter } from "../../../test/support/formats.ts";

const hrefIn = async (render, href, call) =>
  /href="([^"]*)"/.exec(await render(`<a href="${href}">a</a>`, call))?.[1].replaceAll("&amp;", "&");
const urlFilter = (run, more) => ({ filters: [defineFilter({ name: "own", stage: "sanitize", run, ...more })] });

describe("a host's URL filter", () => {
  test.each([
    [
      "HTTPS://Ann@Bücher.Example.:8080/a b?x=1#y",
      { scheme: "https", host: "xn--bcher-kva.example", port: "8080", path: "/a b", query: "?x=1", fragment: "#y" },
    ],
    ["../a?b", { scheme: "", host: "", path: "../a", query: "?b", fragment: "" }],
    ["/\\other.example/a", { scheme: "", host: "other.example", path: "/a" }],
    ["mailto:ann@example.org", { scheme: "mailto", host: "", path: "ann@example.org" }],
  ])("receives %s in parts", async (href, parts) => {
    const seen = [];
    expect(
      await hrefIn(
        withFilter(
          "own",
          {},
          urlFilter((url) => void seen.push(url)),
        ),
        href,
      ),
    ).toBe(href);
    expect(seen).toMatchObject([{ href, ...parts }]);
  });

  test("sees an unlisted scheme only before the scheme check", async () => {
    const run = ({ scheme, path }) => (scheme === "image" ? `/img/${path}.png` : undefined);
    expect(await hrefIn(withFilter("own", {}, urlFilter(run, { beforeSchemeCheck: true })), "image:Foo")).toBe(
      "/img/Foo.png",
    );
    expect(await hrefIn(withFilter("own", {}, urlFilter(run)), "image:Foo")).toBeUndefined();
  });

  test.each([false, "javascript:go()"])("takes the URL away by returning %j", async (result) => {
    expect(
      await hrefIn(
        withFilter(
          "own",
          {},
          urlFilter(() => result),
        ),
        "/a",
      ),
    ).toBeUndefined();
  });

  test("that throws rejects the URL and is reported", async () => {
    const errors = [];
    const renderer = rendererFor(
      { extends: "full_html", filters: ["own"] },
      { ...urlFilter(() => JSON.parse("secret")), onError: (error) => errors.push(error) },
    );
    const { html, diagnostics } = await renderer.render('<a href="/a">a</a>', { format: "test" });
    expect(html).toBe("<a>a</a>");
    expect(diagnostics).toContainEqual(expect.objectContaining({ code: "filter-failed" }));
    expect(errors[0]).toBeInstanceOf(SyntaxError);
  });

  test("sees each URL once, wherever it stands", async () => {
    const format = { extends: "full_html", filters: ["own", "autolink", "typography", "lazy_images"] };
    const render = htmlIn(
      format,
      urlFilter(({ href }) => `${href}!`),
    );
    const html = await render(
      `<q cite="/1" style="background:url(/2)">...</q><video src="/3" poster="/4" data-caption="<a href='/5'>a</a>"></video>` +
        '<img src="/6" srcset="/7 1x, /8 2x" width="1" height="1">[link to=/9] <svg><image href="/10"/></svg>',
    );
    expect(html.match(/(?<=\/)\d+!*/g)).toEqual(Array.from({ length: 10 }, (_, index) => `${index + 1}!`));
    expect(await render("https://a.example/x ...")).toBe('<a href="https://a.example/x!">https://a.example/x</a> …');
  });
});

test("only listed schemes pass, in each candidate of a srcset", async () => {
  const render = inFullHtml({ schemes: ["https", "App"] });
  expect(await hrefIn(render, "app:open")).toBe("app:open");
  expect(await hrefIn(render, "http://a.example/")).toBeUndefined();
  expect(await render('<img srcset="/a 1x,javascript:go() 2x, /b,, http://c 4x">')).toBe('<img srcset="/a 1x, /b">');
});

describe("blocked_hosts", () => {
  const settings = { hosts: ["spam.example", "bücher.example"] };
  const render = withFilter("blocked_hosts", settings);
  test.each([
    "https://spam.example",
    "//www.SPAM.example./a",
    "http:spam.example",
    "\\\\spam.example",
    "https://ok.example@sp%61m.example/",
    "https://xn--bcher-kva.example/",
    "https://spam。example/",
  ])("removes %s", async (href) => expect(await hrefIn(render, href)).toBeUndefined());
  test.each(["https://nospam.example/", "https://ok.example/spam.example", "/spam.example"])("keeps %s", async (href) =>
    expect(await hrefIn(render, href)).toBe(href),
  );
  test("leaves a bare address as text", async () => {
    const linking = htmlIn({ extends: "plain_text", filters: [{ name: "blocked_hosts", settings }] });
    expect(await linking("at www.spam.example")).toBe("<p>at www.spam.example</p>");
  });
});

test("local_images keeps other sites' media out, and links in", async () => {
  const render = withFilter("local_images", { localHosts: ["harbour.example"] });
  const local = '<img src="/a.png"><img src="https://cdn.harbour.example/b.png"><a href="https://t.example/">a</a>';
  expect(await render(local)).toBe(local);
  expect(
    await render(
      '<img src="//t.example/a" srcset="/b 1x, https://t.example/c 2x" alt="A" style="background:url(//t.example)">',
    ),
  ).toBe('<img srcset="/b 1x" alt="A">');
});

test.each([
  [{}, '<a href="https://t.example/" rel="me NOFOLLOW">', '<a href="https://t.example/" rel="me NOFOLLOW noopener">'],
  [{}, '<a href="/a">', '<a href="/a">'],
  [{}, '<a href="/a" target="_blank">', '<a href="/a" target="_blank" rel="noopener">'],
  [{ localHosts: ["t.example"] }, '<a href="https://t.example/">', '<a href="https://t.example/">'],
  [{ nofollow: "all", noopener: false }, "[link to=/a]", '<a href="/a" rel="nofollow">more'],
])("link_rel %j on %s", async (settings, source, expected) => {
  expect(await withFilter("link_rel", settings)(source)).toBe(`${expected}</a>`);
});

describe("path_correction", () => {
  const settings = { baseUrl: "https://example.org/site/", formerUrls: ["http://old.example/cms", "/old/"] };
  test.each([
    ["internal:about", "/site/about"],
    ["files:a/b.pdf", "/site/files/a/b.pdf"],
    ["index.php?q=news&p=2#top", "/site/news?p=2#top"],
    ["?q=node%2F1", "/site/node/1"],
    ["index.php/about", "/site/about"],
    ["../img/a.png", "/site/img/a.png"],
    ["http://example.org/site/a", "/site/a"],
    ["https://old.example/cms/a?b#c", "/site/a?b#c"],
    ["//old.example/cms", "/site/"],
    ["/old/a", "/site/a"],
    ["?q=//other.example", "/site/other.example"],
    ...[
      "/site/search?q=boats",
      "#top",
      "",
      "/elsewhere",
      "/cms/a",
      "https://old.example/cmsx",
      "https://other.example/site/a",
      "https://example.org:8080/site/a",
      "mailto:a@example.org",
    ].map((href) => [href, href]),
  ])("%s becomes %s", async (href, expected) =>
    expect(await hrefIn(withFilter("path_correction", settings), href)).toBe(expected),
  );

  test.each([
    ["full", "about", "https://example.org/site/about"],
    ["full", "/elsewhere", "https://example.org/elsewhere"],
    ["protocol-relative", "about", "//example.org/site/about"],
  ])("the style %s writes %s as %s", async (style, href, expected) => {
    expect(await hrefIn(withFilter("path_correction", { ...settings, style }), href)).toBe(expected);
  });

  test.each(["internal:/\\other.example", "?q=%2F%2Fother.example", "index.php//other.example", ".//other.example"])(
    "%s stays on a site at the root",
    async (href) => {
      expect(await hrefIn(withFilter("path_correction"), href)).toMatch(/^\/[^/\\]/);
    },
  );

  test("a host can alter or skip a URL", async () => {
    const alter = ({ path }) =>
      path.startsWith("img/") ? `https://cdn.example/${path}` : path === "keep" ? false : path.replace("node/", "n/");
    const render = withFilter("path_correction", settings, { filters: [pathCorrection({ alter })] });
    expect(await hrefIn(render, "img/a.png?v=1")).toBe("https://cdn.example/img/a.png?v=1");
    expect(await hrefIn(render, "keep")).toBe("keep");
    expect(await hrefIn(render, "node/1")).toBe("/site/n/1");
  });

  test("the style follows the context, through the cache, and the site's own links get no nofollow", async () => {
    const filters = [pathCorrection({ style: (context) => (context.feed ? "full" : undefined) })];
    const render = htmlIn(
      { extends: "full_html", filters: ["link_rel", { name: "path_correction", settings }] },
      { filters, cache: true },
    );
    for (const [feed, href] of [
      [false, "/site/a"],
      [true, "https://example.org/site/a"],
      [false, "/site/a"],
    ]) {
      expect(await render("[link to=a]", { context: { feed } })).toBe(`<a href="${href}">more</a>`);
    }
  });
});
