import { createRenderer, defineMacro, tokens } from "macrobridge/server";
import { expect, test } from "vitest";

const map = defineMacro({
  name: "map",
  args: {
    zoom: { type: "number" },
    place: { type: "text" },
    note: { type: "text" },
    live: { type: "boolean", required: true },
  },
  render: ({ args }) => `Map of ${args.place}`,
});
const macros = [map, tokens({ site: { name: "Harbour Post" } })];

test("a macro's example can be rendered as it stands", async () => {
  const renderer = createRenderer({ macros });
  const { example } = renderer.describe().formats[0].macros.find(({ name }) => name === "map");
  expect(example).toBe('[map place="…" live="true"]');
  expect(await renderer.render(example)).toMatchObject({ html: "Map of …", diagnostics: [] });
});

test("the description holds what a settings screen must give back", () => {
  const listed = { extends: "full_html", filters: [{ name: "list_classes", settings: { prefix: "step" } }] };
  const setup = createRenderer({ macros, formats: { listed } }).describe();
  const filters = setup.formats.at(-1).filters.map(({ name, settings }) => ({ name, settings }));
  expect(filters.at(-1)).toMatchObject({ name: "list_classes", settings: { prefix: "step", itemsPerRow: 0 } });
  expect(setup.macros).toEqual(expect.arrayContaining(["map", "site", "caption"]));
  expect(() => createRenderer({ macros, formats: { again: { filters, macros: setup.macros } } })).not.toThrow();
});

test("an inspection shows each stage's work, and ends in what is published", async () => {
  const renderer = createRenderer({ macros });
  const source = '*[site:name]* <img src="a.png" data-align="left" onload="x()">';
  const { steps, html } = await renderer.inspect(source, { format: "markdown" });
  const after = Object.fromEntries(steps.map(({ name, output }) => [name, output]));
  expect(after.lift).toContain("*⟦[site:name]⟧*");
  expect(after.generate).toMatch(/<em>⟦\[site:name\]⟧<\/em>.*onload/);
  expect(after.sanitize).not.toContain("onload");
  expect(after.expand).toMatch(/<em>Harbour Post<\/em>.*data-align/);
  expect(after.dom).toContain('class="align-left"');
  expect(html).toBe((await renderer.render(source, { format: "markdown" })).html);
});
