import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { applyEscapes } from "../../../shared/src/spelling.ts";
import { assetDialect } from "./asset.ts";
import { bareUrlDialect } from "./bare-url.ts";
import { captionedImageDialect } from "./captioned-image.ts";
import { drupalElementDialect } from "./drupal-element.ts";
import { mediaDialect } from "./media.ts";
import { shortcodeDialect } from "./shortcode.ts";
import { tokenDialect } from "./token.ts";

const check = (...args) => fc.assert(fc.property(...args), { seed: 5, numRuns: 300 });

const AWKWARD = [
  ..."\"'[]{}&%\n\r\t\\/=<> ;:,#“”‘’\u00a0\u200b\0\ud800",
  ...["😀", "]]", "}]]", "/]", "[/b]", "[b]", "[[asset:", '[[{"', "&amp;", "&quot;", "&amp;quot;", "&#34;", "&#93;"],
  ...["&nbsp;", "&copy", "amp;", "%20", "\\n", "\\u0041", "$&", "<b>", "</p>", "<br>", "<drupal-media ", "flag", "0"],
  ...[`&#${"0".repeat(34)}65;`, `&#${"0".repeat(50)}65;`],
];
const anyText = fc.string({
  unit: fc.oneof(fc.constantFrom(...AWKWARD), fc.string({ unit: "binary", maxLength: 2 }), fc.string({ maxLength: 3 })),
});

const U = 'data-entity-type="media" data-entity-uuid="u-1"';
const ASSET_NAMES = ["mode", "align", "alt", "title", "link"];

/** `kept` are stretches of the originals that no change to `names` may touch or reorder. */
const DIALECTS = [
  {
    dialect: shortcodeDialect,
    macro: { name: "b", positional: ["src"], args: { flag: { type: "boolean" } } },
    names: ["title", "alt", "src"],
    kept: ["data-ref='k7'", "flag", "N = 3", "u=/x/"],
    originals: [
      `[b title="Old" data-ref='k7' flag alt='x' N = 3 u=/x/ src=a]`,
      `[b data-ref='k7'\n  flag a.mp3 title=“Old one” N = 3 u=/x/ /]`,
      `[b title=one data-ref='k7' TITLE="two"alt=&quot;x y&quot; flag N = 3 u=/x/ ]`,
    ],
  },
  {
    dialect: assetDialect,
    macro: { name: "asset" },
    names: [...ASSET_NAMES, "caption", "field_x"],
    kept: ["[[asset:image:42", "[1, [2]]"],
    originals: [
      '[[asset:image:42 {"mode":"small","list":[1, [2]]}]]',
      '[[asset:image:42\n{\n  "alt" : "a",\n  "list": [1, [2]],<br />\n  "alt": "b \\u00e9"\n}]]',
      "[[asset:image:42 {&quot;list&quot;:[1, [2]],&quot;mode&quot;:&quot;small&quot;}]]",
      "[[asset:image:42 {&amp;quot;title&amp;quot;:&amp;quot;T&amp;quot;,&amp;quot;list&amp;quot;:[1, [2]]}]]",
    ],
  },
  {
    dialect: mediaDialect,
    macro: { name: "media" },
    names: ASSET_NAMES,
    kept: ["fid", "7", "media", "[1, [2]]"],
    originals: [
      '[[{"fid":"7","view_mode":"teaser","type":"media","attributes":{"alt":"Owl","x":[1, [2]]}}]]',
      '[[{"fid":7,"fields":[],"type":"media","link_text":null,"x":[1, [2]]}]]',
      '[[{"fid":"7","view_mode":"a","fields":{"format":"a","field_file_image_alt_text[und][0][value]":false},"type":"media","x":[1, [2]],"attributes":{"alt":"b","title":"c"},"link_text":"d"}]]',
      "[[{&quot;fid&quot;:7,&quot;type&quot;:&quot;media&quot;,&quot;attributes&quot;:{},&quot;x&quot;:[1, [2]]}]]",
    ],
  },
  ...["drupal-media", "drupal-entity"].map((name) => ({
    dialect: drupalElementDialect(name),
    macro: { name },
    names: [...ASSET_NAMES, "caption"],
    kept: [U, "CLASS='a  b'"],
    originals: [
      `<${name} ${U} CLASS='a  b'></${name}>`,
      `<${name}\n  ${U} data-caption='Owl' CLASS='a  b' alt data-view-mode=full />`,
      `<a href='/x'> <${name} data-align="left" ${U} CLASS='a  b' title=t>&nbsp;</${name}></a>`,
    ],
  })),
  {
    dialect: captionedImageDialect,
    macro: { name: "image" },
    names: ["src", "alt", "data-align", "link"],
    kept: ["WIDTH=90", "data-caption='Owl'"],
    originals: [
      `<img src="a.png" WIDTH=90 data-caption='Owl'>`,
      `<a href=/x><img WIDTH=90 alt data-caption='Owl' /></a>`,
    ],
  },
];

function parseWhole(dialect, macro, written) {
  const source = `${written} and ] } " ' > after`;
  const tag = dialect.parse(source, 0, new Map([[macro.name, macro]]));
  expect(source.slice(0, tag?.end)).toBe(written);
  expect(tag.problem).toBeUndefined();
  expect(written).toMatch(new RegExp(`^(?:${dialect.patterns([macro]).opener})`));
  return tag;
}

describe.each(DIALECTS)("the $dialect.name dialect", ({ dialect, macro, names, kept, originals }) => {
  const parse = (written) => parseWhole(dialect, macro, written);
  const pick = (args) => Object.fromEntries(names.map((name) => [name, args[name] ?? null]));
  const changesOf = (value) => fc.dictionary(fc.constantFrom(...names), value, { noNullPrototype: true });

  test("reads back what it prints", () =>
    check(changesOf(anyText), (args) => {
      expect(pick(parse(dialect.print(macro, args)).args)).toEqual(pick(args));
    }));

  test("changes only what it is asked to, over several edits", () =>
    check(
      fc.constantFrom(...originals),
      fc.array(changesOf(fc.option(anyText)), { maxLength: 3 }),
      (original, edits) => {
        const written = edits.reduce((source, changes) => dialect.print(macro, changes, source), original);
        expect(pick(parse(written).args)).toEqual(pick(Object.assign({}, parse(original).args, ...edits)));
        kept.reduce((from, stretch) => {
          expect(written.slice(from)).toContain(stretch);
          return written.indexOf(stretch, from);
        }, 0);
      },
    ));

  test("prints a macro with no changes as it was written", () => {
    for (const original of originals) expect(dialect.print(macro, {}, original)).toBe(original);
  });

  test("gives spans that write the same text as print", () => {
    const places = originals.flatMap((original) =>
      Object.entries(parse(original).spans).map(([name, span]) => ({ original, name, span })),
    );
    check(fc.constantFrom(...places), anyText, ({ original, name, span }, value) => {
      const spliced = original.slice(0, span.start) + applyEscapes(value, span.escapes) + original.slice(span.end);
      expect(spliced).toBe(dialect.print(macro, { [name]: value }, original));
    });
  });
});

test("JSON dialects keep numbers, booleans, lists and objects", () =>
  check(fc.jsonValue({ maxDepth: 3 }), (given) => {
    const value = JSON.parse(JSON.stringify([given]));
    for (const [dialect, name] of [
      [assetDialect, "asset"],
      [mediaDialect, "media"],
    ]) {
      expect(parseWhole(dialect, { name }, dialect.print({ name }, { value })).args.value).toEqual(value);
    }
  }));

test("an asset's id may be any text", () =>
  check(fc.string({ unit: "binary", minLength: 1 }), (id) => {
    fc.pre(id !== "0");
    const macro = { name: "asset" };
    expect(parseWhole(assetDialect, macro, assetDialect.print(macro, { id })).args.id).toBe(id);
  }));

test("a token reads back what it prints, and its span writes the same", () =>
  check(anyText, (rest) => {
    const macro = { name: "site" };
    const token = `site:a${rest}`;
    const written = tokenDialect.print(macro, { token });
    const { args, spans } = parseWhole(tokenDialect, macro, written);
    expect(args).toEqual({ token });
    expect(`[${applyEscapes(token, spans.token.escapes)}]`).toBe(written);
  }));

test("a bare address reads back what it prints", () => {
  const dialect = bareUrlDialect("https://v\\.example/\\S*", (url) => url.startsWith("https://v.example/"));
  check(anyText, (path) => {
    const url = `https://v.example/${path}`;
    const written = dialect.print({ name: "url" }, { url });
    expect(dialect.parse(`<p>${written}</p>`, 3, new Map())).toMatchObject({ args: { url }, end: 3 + written.length });
  });
});
