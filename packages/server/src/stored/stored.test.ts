import fc from "fast-check";
import { assets, createRenderer, defineMacro, html, LimitError, tokens } from "macrobridge/server";
import { expect, test } from "vitest";
import { rendererWith } from "../../test/support/macros.ts";

let runs = 0;
function render({ body }) {
  runs++;
  return html`<div>${body}</div>`;
}
const { renderer } = rendererWith([
  defineMacro({ name: "map", args: { zoom: { type: "number", default: 3 } }, render }),
  defineMacro({ name: "box", body: "rich", args: { title: { type: "richText" } }, render }),
  defineMacro({ name: "members", body: "rich", bodyPolicy: "guarded", render: () => "" }),
  tokens({ site: { name: "Harbour Post" } }),
  assets({ load: () => [] }),
]);
const onMap = (change) => (macro) => (macro.name === "map" ? change(macro) : undefined);

test("findMacros finds what would expand, wherever it stands, and runs nothing", async () => {
  const source = `<a href="[site:name]">[[map]]</a><code>[map]</code><!-- [map] -->[other]
[box title="[site:name]"][map zoom=4][/box][members][gallery ids="1, 2"][[asset:image:3]]`;
  runs = 0;
  const found = await renderer.findMacros(source);
  expect(found.map(({ name }) => name)).toEqual(["site", "box", "site", "map", "gallery", "asset"]);
  expect(found[1].body).toBe("[map zoom=4]");
  expect(found[3]).toMatchObject({ args: { zoom: "4" }, offset: source.indexOf("[map z"), length: 12 });
  expect(found.flatMap(({ assets }) => assets)).toEqual([{ id: "1" }, { id: "2" }, { id: "3" }]);
  expect(runs).toBe(0);
});

const rename = ({ args }) => ({ args: { zoom: null, level: args.zoom } });

test.each([
  ["sets an argument", "[map  a='zoom' zoom=4 /]", () => ({ args: { zoom: "9" } }), "[map  a='zoom' zoom=9 /]"],
  ["adds and removes", "[map a=1]", async () => ({ args: { a: null, b: '"]' } }), '[map b="&quot;&#93;"]'],
  ["renames in place", "[map a=zoom ZOOM = '4' b]", rename, "[map a=zoom level = '4' b]"],
  ["takes the macro back", "[map a=“1” b=2]", (m) => ({ ...m, name: "x", args: { ...m.args, b: 3 } }), "[x a=“1” b=3]"],
  ["reaches arguments", '[box title="a [map]"]', () => ({ name: "x" }), '[box title="a &#91;x&#93;"]'],
  ["stays in an attribute", '<a href="[map]">', () => ({ args: { a: "b'c" } }), `<a href="[map a='b&#39;c']">`],
  ["stays in single quotes", "<a href='[map]'>", () => ({ args: { a: "b'c" } }), `<a href='[map a="b&#39;c"]'>`],
])("rewriteMacros %s", async (_, source, change, expected) => {
  expect(await renderer.rewriteMacros(source, onMap(change))).toBe(expected);
});

test("renaming changes the names and no other byte", () => {
  const pieces = ["[box a='box']@[/box]", "[box][box /]\r\n@[/box]", "<p>box @", "[map zoom=1]@", "[site:name]&nbsp;@"];
  const texts = fc
    .array(fc.constantFrom(...pieces))
    .map((list) => list.reduce((all, one) => all.replace("@", one), "@"));
  const names = { box: "panel", site: "shop" };
  return fc.assert(
    fc.asyncProperty(texts, async (source) => {
      expect(await renderer.rewriteMacros(source, () => undefined)).toBe(source);
      expect(await renderer.rewriteMacros(source, ({ name }) => ({ name: names[name] }))).toBe(
        source.replace(/(?<=\[\/?)(box|site)/g, (name) => names[name]),
      );
    }),
    { seed: 1 },
  );
});

test("rewriteMacros changes JSON dialects, and refuses what it cannot write", async () => {
  const source = '[[asset:image:3 { "mode" : "a", "x": {"y":1} }]]';
  const rewrite = (change) => renderer.rewriteMacros(source, change);
  expect(await rewrite(({ args }) => ({ args: { ...args, id: 4, mode: null, size: args.mode } }))).toBe(
    '[[asset:image:4 { "size" : "a", "x": {"y":1} }]]',
  );
  await expect(rewrite(() => ({ name: "other" }))).rejects.toThrow("cannot be renamed");
  await expect(rewrite(() => ({ args: { "a b": 1 } }))).rejects.toThrow("args.a b");
  await expect(rewrite(() => ({ arg: {} }))).rejects.toThrow("is not a setting");
  await expect(renderer.rewriteMacros("[map]", () => ({ name: "a b" }))).rejects.toThrow("cannot be renamed");
});

test("plainText gives what a reader reads", async () => {
  const source = `<h2>[site:name]</h2><p>a <b> b</b>&amp;<br>c<script>x</script></p>[members]secret[/members]
<table><tr><td>1<td>2<tr><td>3</table><pre>x\n  y\n</pre><video>No video</video>`;
  expect(await renderer.plainText(source)).toBe("Harbour Post\na b&\nc\n1 2\n3\nx\n  y");
  expect(await renderer.plainText("# A\n\n**b** < c", { format: "markdown" })).toBe("A\nb < c");
});

test("check finds what a render passes over", async () => {
  const source = '<img src="/a.png"><b id="a">a<i id="a">b</i>';
  const codes = async (options) => (await renderer.check(source, options)).map(({ code }) => code);
  expect((await renderer.render(source)).diagnostics).toEqual([]);
  expect(await codes()).toEqual([expect.stringContaining("alt"), "markup-unclosed", "id-duplicate"]);
  expect(await codes({ accessibility: 0 })).toHaveLength(2);
});

test("a misspelt option and a text beyond a limit are refused", async () => {
  const { renderer } = rendererWith([], { limits: { sourceBytes: 3 } });
  for (const method of ["check", "findMacros", "plainText"])
    await expect(renderer[method]("", { fromat: "plain_text" })).rejects.toThrow("fromat");
  expect(await renderer.check("long")).toMatchObject([{ code: "limit-exceeded" }]);
  for (const method of ["findMacros", "plainText"]) await expect(renderer[method]("long")).rejects.toThrow(LimitError);
});

test("rewriteMacros gives an unnamed value its name, and plainText leaves out a heading's anchor", async () => {
  const place = defineMacro({
    name: "place",
    args: { town: { type: "text" } },
    positional: ["town"],
    render: () => "",
  });
  const own = createRenderer({ macros: [place], defaultFilters: ["heading_anchors"] });
  const rename = ({ args }) => ({ args: { 0: null, town: args[0] } });
  expect(await own.rewriteMacros("[place Oslo zoom=3]", rename)).toBe('[place zoom=3 town="Oslo"]');
  expect(await own.plainText("<h2>Pier</h2>Text")).toBe("Pier\nText");
});
