import fc from "fast-check";
import { defineMacro, tagPair } from "macrobridge/server";
import { describe, expect, test } from "vitest";
import { jsonRequest, rendererWith, replyOf } from "../../../test/support/macros.ts";

const members = (more) =>
  defineMacro({
    name: "members",
    body: "rich",
    render: ({ context, body }) => (context.user.member ? body : "Log in"),
    ...more,
  });
const box = tagPair({ name: "box", before: "<div>", after: "</div>" });
const required = { args: { level: { type: "text", required: true } } };

describe("a macro that fails", () => {
  const source = "a [members]secret[/members] b";
  test.each([
    ["by throwing", {}],
    ["by its time limit", { render: () => new Promise(() => {}) }],
    ["for want of an argument", required],
    ["for want of an argument, with a text body", { ...required, body: "text" }],
  ])("%s shows nothing", async (_, more) => {
    const { page } = rendererWith([members(more)], { limits: { macroMs: 5 }, cache: true });
    expect([await page(source, { context: {} }), await page(source, { context: {} })]).toEqual(["a  b", "a  b"]);
  });

  test("shows a harmless body, as a tag pair does", async () => {
    const pair = tagPair({ name: "members", before: "<b>", after: "</b>", ...required });
    for (const macro of [members({ bodyPolicy: "harmless" }), pair])
      expect(await rendererWith([macro]).page(source)).toBe("a secret b");
  });

  test("leaves its author the body to edit, but not that of an included text", async () => {
    const include = defineMacro({
      name: "include",
      render: ({ renderText }) => renderText("[members]not theirs[/members]"),
    });
    const { renderer } = rendererWith([members(), include]);
    const handler = renderer.handler({ authorize: () => ({ formats: "all" }) });
    const reply = await replyOf(handler(jsonRequest("open", { source: `<p>${source} [include]</p>` })));
    expect(reply.document.content[0].content[1]).toMatchObject({ type: "macro_span", content: [{ text: "secret" }] });
    expect(JSON.stringify(reply)).not.toContain("not theirs");
  });
});

describe("a guarded body", () => {
  const typed = defineMacro({ name: "typed", body: "rich", render: () => undefined });
  const { render, page, codes } = rendererWith([members({ bodyPolicy: "guarded" }), box, typed]);
  const context = { user: {} };

  test.each([
    ["<p>a</p><p>[members]secret</p><p>secret</p>", "<p>a</p><p></p>"],
    ["a [members]secret[/member] secret", "a "],
    ["a [members]secret [members]secret[/members] secret", "a "],
    ["a [members]secret <code>[/members]</code>", "a "],
    ["a [members]secret <!-- [/members] -->", "a "],
    ["[member]secret[/members] b", " b"],
    ["<ul><li>a [members]secret</li><li>secret[/members] b</li></ul>", "<ul><li>a  b</li></ul>"],
    ["[box]a [members]secret[/box] secret[/members] b", "<div>a </div> b"],
    ["a [members]secret [box]secret[/members] b[/box]", "a Log in b[/box]"],
  ])("is withheld in %s", async (source, html) => {
    expect(await page(source, { context })).toBe(html);
    for (const mode of ["view", "edit"]) expect(await codes(source, { context, mode })).toContain("macro-malformed");
    expect(await page(source, { context: { user: { member: true } }, mode: "edit" })).toContain("secret");
  });

  test.each([
    ["[typed][members]secret[/members][/typed]", "full_html"],
    ['<a title="[members]secret[/members]">a</a>', "full_html"],
    ['[members level="1 secret[/members]', "full_html"],
    ["a\n\n    [members]secret[/members]", "markdown"],
    ['[caption caption="[members]secret"]a[/caption]', "full_html"],
  ])("is never published as typed: %s", async (source, format) =>
    expect(await page(source, { context, format })).not.toContain("secret"),
  );

  test("is not published when its macro returns nothing", async () => {
    const macro = members({ bodyPolicy: "guarded", render: ({ context, body }) => context?.member && body });
    expect(await rendererWith([macro]).page("a[members]secret[/members]")).toBe("a");
  });

  test("is shown where its tags pair up, and tags that enclose nothing withhold nothing", async () => {
    const source = "[members]secret[/members] [[members]] <code>[members]</code> [members /]b";
    expect(await render(source, { context: { user: { member: true } } })).toMatchObject({
      html: "secret [members] <code>[members]</code> b",
    });
  });

  test("stays hidden whatever stands between and around its tags", async () => {
    const pieces = "[box]|[/box]|[typed]|[/typed]|<p>|</p>|<table><tr><td>|<td>|</table>|<li>|</div>|<div>|a|\n\n";
    const filler = fc.array(fc.constantFrom(...pieces.split("|")), { maxLength: 4 }).map((list) => list.join(""));
    const tags = fc.constantFrom(["[members]", "[/members]"], ["[members]", ""], ["", "[/members]"]);
    const property = fc.asyncProperty(filler, filler, filler, filler, tags, async (a, b, c, d, [open, close]) => {
      const source = `${a}${open}${b}secret${c}${close}${d}`;
      expect(await page(source, { context, format: "classic" })).not.toContain("secret");
    });
    await fc.assert(property, { seed: 14, numRuns: Number(process.env.FUZZ_RUNS ?? 500) });
  });
});
