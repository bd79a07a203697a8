import { ConfigError, defineMacro, html, MacroError, tagPair, tokens } from "macrobridge/server";
import { describe, expect, test } from "vitest";
import { rendererWith } from "../../../test/support/macros.ts";

const site = tokens({ site: { name: "Harbour Post", url: "https://harbour.example" } });
const tip = tagPair({
  name: "tip",
  args: { title: { type: "text" } },
  before: '<aside class="tip">{{#title}}<b>{{title}}</b>{{/title}}',
  after: "</aside>",
  inline: { before: '<span class="tip" title="{{title}}">', after: "</span>" },
});

describe("defineMacro", () => {
  const echo = defineMacro({
    name: "echo",
    positional: ["text"],
    args: {
      text: { type: "text", required: true, validate: (value) => (value === "no" ? "must not be no" : undefined) },
      maxCount: { type: "number", integer: true, min: 1, max: 9, default: 3 },
      open: { type: "boolean" },
      size: { type: "choice", options: ["small", "large"], aliases: { big: "large" } },
      href: { type: "url" },
      tags: { type: "list" },
    },
    render: ({ args }) => JSON.stringify(args),
  });
  const { page, render } = rendererWith([echo]);

  test("arguments arrive with their types and defaults", async () => {
    expect(JSON.parse(await page("[echo hi]"))).toEqual({ text: "hi", maxCount: 3 });
    expect(JSON.parse(await page('[echo open "a b" maxCount=4 size=big href=/x tags="a, b"]'))).toEqual({
      ...{ text: "a b", maxCount: 4, open: true },
      ...{ size: "large", href: "/x", tags: ["a", "b"] },
    });
  });

  test.each([
    ["maxcount=many", "Max count must be a number."],
    ["maxcount=1.5", "Max count must be a whole number."],
    ["maxcount=10", "Max count must be at most 9."],
    ["open=maybe", "Open must be true or false."],
    ["size=huge", 'Size must be one of "small", "large".'],
    ['href="java\tscript:x"', "Href must be a web address."],
  ])("%s is reported, and the default is used", async (argument, message) => {
    const { html, diagnostics } = await render(`[echo hi ${argument}]`);
    expect(JSON.parse(html)).toEqual({ text: "hi", maxCount: 3 });
    expect(diagnostics).toMatchObject([{ code: "macro-argument", message: `Echo: ${message}` }]);
  });

  test.each(["[echo]", "[echo no]"])("%s lacks a usable required argument, and shows nothing", async (source) => {
    expect(await render(source)).toMatchObject({ html: "", diagnostics: [{ code: "macro-argument" }] });
  });

  test.each([
    [{ name: "a b" }, "macro.name"],
    [{ render: "text" }, "macros.m.render"],
    [{ args: { a: { type: "colour" } } }, "macros.m.args.a.type"],
    [{ args: { a: { type: "number", default: "x" } } }, "macros.m.args.a.default"],
    [{ body: true }, "macros.m.body"],
    [{ display: "flex" }, "macros.m.display"],
    [{ positional: ["a"] }, "macros.m.positional"],
    [{ dialect: "shortcode" }, "macros.m.dialect"],
  ])("%j is refused by its path", (wrong, path) => {
    expect(() => defineMacro({ name: "m", render: () => "", ...wrong })).toThrow(`${path}: `);
  });

  test("render gets the caller's context, and macros run at the same time", async () => {
    const waiting = [];
    const meet = defineMacro({
      name: "meet",
      async render({ context }) {
        await new Promise((resolve) => waiting.push(resolve) === 2 && waiting.map((release) => release()));
        return context.user;
      },
    });
    expect(await rendererWith([meet]).page("[meet] [meet]", { context: { user: "Ann" } })).toBe("Ann Ann");
  });
});

describe("output", () => {
  const output = (render, source = "[m]", more = {}) =>
    rendererWith([defineMacro({ name: "m", render, ...more })]).page(source);
  const value = `<i>"a" & 'b'`;

  test("text and template values are escaped once", async () => {
    expect(await output(() => "<i>a & b")).toBe("&lt;i&gt;a &amp; b");
    expect(await output(() => html`<b>${[value, 0, null, false, html`<br>`]}</b>`)).toBe(
      `<b>&lt;i&gt;"a" &amp; 'b'0<br></b>`,
    );
  });

  test("values cannot leave an attribute that has no quotes", async () => {
    expect(await output(() => html`<b title=${"a id=x"}${" lang=y"}>z</b>`)).toBe('<b title="a id=x lang=y">z</b>');
  });

  test("it is balanced, and its addresses are checked", async () => {
    expect(await output(() => html`</p><b>x`, "<div>[m] y</div>")).not.toMatch(/y<\/b>/);
    expect(await output(({ rawArgs }) => html`<a href="${rawArgs[0]}">x</a>`, "[m javascript:x]")).toBe("<a>x</a>");
  });

  test("a block never stays inside a paragraph", async () => {
    expect(await output(() => html`<div>x</div>`, "<p>[m]</p>")).toBe("<div>x</div>");
    expect(await output(() => html`<div>x</div>`, "<p>a[m]b</p>")).toBe("<p>a</p><div>x</div><p>b</p>");
  });

  test("a rich body is sanitized, and a text body is not scanned", async () => {
    const source = '[m]<em onclick="x">a</em> [m /][/m]';
    expect(await output(({ body }) => html`<q>${body}</q>`, source, { body: "rich" })).toBe(
      "<q><em>a</em> <q></q></q>",
    );
    expect(await output(({ bodySource }) => bodySource, "[m]a [m /][/m]", { body: "text" })).toBe("a [m /]");
  });

  test("edit mode wraps each macro with its exact source", async () => {
    expect(await rendererWith([site]).page("<p>By [site:name]</p>", { mode: "edit" })).toBe(
      '<p>By <span class="edit-editable-macro" data-macro="[site:name]" data-macro-provider="token">Harbour Post</span></p>',
    );
  });
});

describe("one bad macro costs one macro", () => {
  const fail = (error) => () => {
    throw error;
  };
  const secret = new Error("password hunter2 in /srv/app.js");

  test.each([
    ["throws", fail(secret), "macro-failed", "Bad could not be rendered."],
    ["rejects", () => Promise.reject(secret), "macro-failed", "Bad could not be rendered."],
    ["returns an object", () => ({ secret }), "macro-failed", "Bad could not be rendered."],
    ["refuses", fail(new MacroError("No such tide.")), "macro-failed", "No such tide."],
    ["never answers", () => new Promise(() => {}), "macro-timeout", "Bad took longer than the limit macroMs (20)."],
  ])("one that %s", async (_, render, code, message) => {
    const bad = defineMacro({ name: "bad", body: "rich", bodyPolicy: "harmless", render });
    const result = await rendererWith([site, bad], { limits: { macroMs: 20 } }).render(
      "<p>[site:name]</p>\r\n<p>😀 [bad]words[/bad]!</p>",
    );
    expect(result.html).toBe("<p>Harbour Post</p>\n<p>😀 words!</p>");
    expect(result.diagnostics).toMatchObject([{ code, message, severity: "error", line: 2, column: 7, length: 16 }]);
    expect(JSON.stringify(result)).not.toContain("hunter2");
  });

  test("the host hears of the error, and a late macro is told to stop", async () => {
    let signal = null;
    const slow = defineMacro({ name: "slow", render: (call) => new Promise(() => ({ signal } = call)) });
    const bad = defineMacro({ name: "bad", render: fail(secret) });
    const { page, errors } = rendererWith([slow, bad], { limits: { macroMs: 20 } });
    await page("[slow] [bad]");
    expect(errors).toEqual([secret]);
    expect(signal.aborted).toBe(true);
  });

  test("unknown and malformed ones stay as typed, and have a place", async () => {
    const source = "[other]\n [site:nothing]\n  [tip title";
    expect(await rendererWith([site, tip]).render(source)).toMatchObject({
      html: source,
      diagnostics: [
        { code: "macro-unknown", line: 2, column: 2 },
        { code: "macro-malformed", line: 3, column: 3 },
      ],
    });
  });
});

describe("other stored text", () => {
  const including = (texts, options) => {
    const include = defineMacro({
      name: "include",
      render: ({ rawArgs, renderText }) => renderText(texts(rawArgs[0]), { inline: true }),
    });
    return rendererWith([site, include], options);
  };

  test("is sanitized and has its macros expanded, as often as it is used", async () => {
    const { page } = including(() => "<em onclick=x>[site:name]</em>");
    expect(await page("[include a][include a]")).toBe("<em>Harbour Post</em>".repeat(2));
  });

  test("a cycle stops, and is reported at the macro in the document", async () => {
    const { render } = including((name) => ({ a: "A[include b]", b: "B[include a]" })[name]);
    expect(await render("x\n[include a] y")).toMatchObject({
      html: "x\nAB y",
      diagnostics: [{ code: "macro-cycle", line: 2, column: 1 }],
    });
  });

  test.each([
    ["deeper", (n) => `[include ${Number(n) + 1}]`],
    ["wider", (n) => `[include ${Number(n) + 1}]`.repeat(10)],
    ["larger", (n) => "x".repeat(20_000) + `[include ${Number(n) + 1}]`.repeat(2)],
  ])("text that grows ever %s stops at a limit, and the rest renders", async (_, texts) => {
    const { render } = including(texts, { limits: { macros: 2000, expandedLength: 500_000 } });
    const { html, diagnostics } = await render("<p>[site:name]</p>[include 0]");
    expect(html).toMatch(/^<p>Harbour Post<\/p>/);
    expect(html.length).toBeLessThan(600_000);
    expect(diagnostics[0]).toMatchObject({ code: "limit-exceeded", column: 19 });
  });
});

describe("tag pairs", () => {
  const { page } = rendererWith([site, tip]);

  test.each([
    [
      '[tip title="A <b> & c"]x [site:name][/tip]',
      '<aside class="tip"><b>A &lt;b&gt; &amp; c</b>x Harbour Post</aside>',
    ],
    ['[tip title="{{title}}"]x[/tip]', '<aside class="tip"><b>{{title}}</b>x</aside>'],
    [`<p>a [tip title='"']x[/tip]</p>`, '<p>a <span class="tip" title="&quot;">x</span></p>'],
    ["<p>[tip]</p><p>a</p><p>b</p><p>[/tip]</p>", '<aside class="tip"><p>a</p><p>b</p></aside>'],
  ])("%s", async (source, expected) => expect(await page(source)).toBe(expected));

  test("a template may use only declared arguments", () => {
    expect(() => tagPair({ name: "x", before: "{{nope}}", after: "" })).toThrow(ConfigError);
  });

  test("a body is parsed as a browser would", async () => {
    const formats = { art: { policy: { allow: "svg[viewBox], circle[cx|cy|r], a[href], table, tbody, tr, td" } } };
    const art = rendererWith([tip], { formats });
    const inTip = async (body) => (await art.page(`[tip]${body}[/tip]`, { format: "art" })).slice(19, -8);
    expect(await inTip('<svg viewBox="0 0 8 4"><circle cx="2" r="1"/><circle cx="6" r="1"/></svg> Two dots')).toBe(
      '<svg viewBox="0 0 8 4"><circle cx="2" r="1"></circle><circle cx="6" r="1"></circle></svg> Two dots',
    );
    expect(await inTip("<table><td>a</table>")).toBe("<table><tbody><tr><td>a</td></tr></tbody></table>");
    expect(await inTip('<a href="/1">a<a href="/2">b')).toBe('<a href="/1">a</a><a href="/2">b</a>');
  });

  test.each([
    ["<p>Type <code>[site:name]</code>.</p><pre><code>[tip]sample[/tip]</code></pre>", "full_html"],
    ["<pre>[site:name] <b>[tip]x[/tip]</b></pre><!-- [site:name] -->", "classic"],
    ["<CODE>[site:name]</CODE>", "full_html"],
  ])("samples stay as typed: %s", async (source, format) => {
    expect(await page(`${source}<p>[site:name]</p>`, { format })).toBe(
      `${source.replaceAll("CODE", "code")}<p>Harbour Post</p>`,
    );
  });

  test("samples stay as typed in Markdown", async () => {
    const rendered = await page("`[site:name]` [site:name]\n\n```\n[tip]x[/tip]\n```", { format: "markdown" });
    expect(rendered).toContain("<code>[site:name]</code> Harbour Post");
    expect(rendered).toContain("<code>[tip]x[/tip]\n</code>");
  });
});
