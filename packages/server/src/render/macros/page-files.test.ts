import { describe, expect, test } from "vitest";
import { createRenderer, defineMacro, html } from "../../index.ts";

const macros = [
  defineMacro({
    name: "map",
    pure: true,
    styles: ["/base.css", "/map.css"],
    scripts: ["/map.js"],
    render: () => html`<b>Map</b>`,
  }),
  defineMacro({
    name: "cart",
    styles: ["/base.css", "/cart.css"],
    render: ({ context }) => (context.user ? "Cart" : ""),
  }),
  defineMacro({
    name: "members",
    body: "rich",
    bodyPolicy: "guarded",
    render: ({ context, body }) => (context.user ? body : ""),
  }),
  defineMacro({ name: "include", pure: true, render: ({ renderText }) => renderText("[map]") }),
  defineMacro({ name: "broken", scripts: ["/broken.js"], render: () => Promise.reject(new Error("No")) }),
];
const MAP = ["/base.css", "/map.css", "/map.js"];
const BOTH = ["/base.css", "/map.css", "/cart.css", "/map.js"];

describe.each([true, false])("with cache: %s", (cache) => {
  test.each([
    ["<p>None, [[map]]</p>", [], []],
    ["[map][map]", MAP, MAP],
    ["<p>[cart] [map]</p>", BOTH, MAP],
    ["[members][map][/members]", MAP, []],
    ["[members][include][/members]", MAP, []],
    ["[include] [cart]", BOTH, MAP],
    ["[broken]", [], []],
  ])("%s gives the files of the macros that each reader sees", async (source, member, guest) => {
    const renderer = createRenderer({ macros, cache, onError() {} });
    for (const user of ["Ann", "", "Ann", ""]) {
      const { styles, scripts } = await renderer.render(source, { context: { user } });
      expect([...styles, ...scripts]).toEqual(user ? member : guest);
    }
  });
});

test("a wrong declaration is named", () => {
  const declare = (more) => () => createRenderer({ macros: [defineMacro({ name: "a", render: () => "", ...more })] });
  expect(declare({ styles: "/a.css" })).toThrow("macros.a.styles");
  expect(declare({ children: "b" })).toThrow("macros.a.body");
  expect(declare({ children: "b", body: "rich" })).toThrow('no macro "b"');
  expect(declare({ args: { id: { type: "lookup" } } })).toThrow("macros.a.args.id.search");
});
