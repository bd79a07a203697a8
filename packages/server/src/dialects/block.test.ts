import fc from "fast-check";
import { blockDialect, defineMacro, html } from "macrobridge/server";
import { expect, test } from "vitest";
import { rendererWith } from "../../test/support/macros.ts";
import { previewMacros } from "../open/preview.ts";
import { createEngine } from "../renderer/engine.ts";

const latest = defineMacro({
  name: "core/latest-posts",
  dialect: blockDialect,
  args: { count: { type: "number" }, title: { type: "text" }, "query.order": { type: "text" }, ids: { type: "list" } },
  render: ({ args }) => html`<p>${args.count} ${args["query.order"]}</p>`,
});
const box = defineMacro({
  name: "acme/box",
  dialect: blockDialect,
  body: "rich",
  render: ({ body }) => html`<aside>${body}</aside>`,
});
const { page, render, codes } = rendererWith([latest, box]);

test.each([
  ['<!-- wp:latest-posts {"count":3,"query":{"order":"asc"}} /-->', "<p>3 asc</p>"],
  ['<!-- wp:core/latest-posts {"count":3} --><ul><li>Saved</li></ul><!-- /wp:core/latest-posts -->', "<p>3 </p>"],
  ["<!-- wp:acme/box --><!-- wp:latest-posts /--><!-- /wp:acme/box -->", "<aside><p> </p></aside>"],
])("renders %s", async (source, expected) => {
  expect(await page(source, { format: "classic" })).toBe(expected);
  expect(await codes(source)).toEqual([]);
});

test("a block with no markup and no macro is a warning, and bad JSON an error", async () => {
  const source = `<!-- wp:footnotes /-->\n<!-- wp:html /--><!-- wp:acme/ad {"a":1} -->\n<!-- /wp:acme/ad -->
<!-- wp:acme/note --><p>Saved</p><!-- /wp:acme/note --><!-- wp:latest-posts {count} /-->`;
  expect((await render(source)).diagnostics).toMatchObject([
    { code: "macro-unknown", severity: "warning", line: 1, message: expect.stringContaining("core/footnotes") },
    { code: "macro-unknown", line: 2, column: 18 },
    { code: "macro-malformed", line: 4 },
  ]);
});

test.each([
  [undefined, { count: "4", ids: "1,2" }, '<!-- wp:latest-posts {"count":4,"ids":[1,2]} /-->'],
  [
    '<!-- wp:latest-posts {"x": "\\/", "count":1} /-->',
    { count: 2 },
    '<!-- wp:latest-posts {"x": "\\/", "count":2} /-->',
  ],
  ['<!-- wp:latest-posts {"count":1} /-->', { count: null }, "<!-- wp:latest-posts /-->"],
  ["<!-- wp:latest-posts -->", { "query.order": "asc" }, '<!-- wp:latest-posts {"query":{"order":"asc"}} -->'],
])("prints into %s", (original, args, printed) => expect(blockDialect.print(latest, args, original)).toBe(printed));

test("any text reads back, and cannot end the comment", () => {
  const texts = fc.string({ unit: fc.constantFrom(...'-><!&"\\/{} \nx') });
  const property = fc.property(texts, (title) => {
    const printed = blockDialect.print(latest, { count: 1 }, blockDialect.print(latest, { title }));
    expect(printed.slice(4, -3)).not.toMatch(/--|[<>&]/);
    expect(blockDialect.parse(printed, 0, new Map([[latest.name, latest]])).args.title).toBe(title);
  });
  fc.assert(property, { seed: 3 });
});

test("a name needs its namespace", () =>
  expect(() => defineMacro({ ...latest, name: "latest-posts" })).toThrow(/full name/));

test("a form's change reaches the comment, and leaves saved markup alone", async () => {
  const pair = (json) => `<!-- wp:latest-posts ${json} --><p>Saved</p><!-- /wp:latest-posts -->`;
  const macros = [
    { source: pair('{"count":3}'), changes: { count: 5 } },
    { source: "<!-- wp:acme/box /-->", body: "a" },
  ];
  const engine = createEngine({ macros: [latest, box] });
  const { results } = await previewMacros(macros, engine.formatNamed("classic"), engine, undefined);
  expect(results.map(({ preview }) => preview.source)).toEqual([
    pair('{"count":5}'),
    "<!-- wp:acme/box -->a<!-- /wp:acme/box -->",
  ]);
});
