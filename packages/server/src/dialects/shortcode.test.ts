import { replace } from "@wordpress/shortcode";
import fc from "fast-check";
import { defineMacro, html } from "macrobridge/server";
import { describe, expect, test } from "vitest";
import { rendererWith } from "../../test/support/macros.ts";
import { shortcodeDialect } from "./shortcode.ts";

const describeCall = (args, body) => `(${JSON.stringify(Object.entries(args).sort())}${body ? ` ${body}` : ""})`;
const b = defineMacro({
  name: "b",
  body: "text",
  render: ({ rawArgs, bodySource }) => describeCall(rawArgs, bodySource),
});
const { page, render } = rendererWith([
  b,
  defineMacro({ name: "box", body: "rich", render: ({ body }) => html`<q>${body}</q>` }),
]);
const ours = async (source) =>
  (await page(source)).replaceAll("&lt;", "<").replaceAll("&gt;", ">").replaceAll("&amp;", "&");
const theirs = (source) =>
  replace("b", source, ({ attrs, content }) => describeCall({ ...attrs.numeric, ...attrs.named }, content));

describe("where WordPress reads a shortcode sensibly, so do we", () => {
  test.each([
    "[b]",
    "[b/] [b /]",
    "[b]one\ntwo[/b] [b]three[/b]",
    "[b-x] [bx] [B] [ b] [/b]",
    `[b a="1" c='2' d=3 four "fi ve" 'six']`,
    "[b KEY=1 key=2 data-x_y=3]",
    '[b a = "1"\n\tc = 2]',
    '[b\u00a0a="1"\u200bc="2"]',
    "[b u=/x/]",
    "[b u=https://a.example/?q=1&r=2 https://a.example/x.mp3]",
    `[b a="it's" c='say "hi"' d=""]`,
    "[b t=it’s]x[/b]",
    "[[b] and [b /]]",
    String.raw`[b path="C:\temp"]`,
  ])("%j", async (source) => {
    expect(await ours(source)).toBe(theirs(source));
  });

  const word = fc.stringMatching(/^[a-zA-Z0-9_.,:%#?é-]{1,6}$/);
  const phrase = fc.stringMatching(/^[a-z0-9 =/%.\n😀-]{1,8}$/u);
  const value = fc.oneof(
    word,
    phrase.map((text) => `"${text}'"`),
    phrase.map((text) => `'"${text}'`),
  );
  const named = fc.tuple(fc.stringMatching(/^[a-cA-C][\w-]{0,2}$/), fc.constantFrom("=", " = "), value);
  const argument = fc.tuple(
    fc.constantFrom(" ", "\n", "  "),
    fc.oneof(
      value,
      named.map((parts) => parts.join("")),
    ),
  );
  const shortcode = fc
    .tuple(fc.array(argument, { maxLength: 4 }), fc.constantFrom(" /]", "/]", "][/b]", " ]some\nbody[/b]"))
    .map(([args, end]) => `[b${args.flat().join("")}${end}`);

  test("generated documents", () =>
    fc.assert(
      fc.asyncProperty(fc.array(fc.oneof(shortcode, word, fc.constant("[other x]"))), async (parts) => {
        expect(await ours(parts.join(" "))).toBe(theirs(parts.join(" ")));
      }),
      { seed: 5, numRuns: 400 },
    ));

  test("WordPress reads what we print as one tag with the same arguments", () =>
    fc.assert(
      fc.property(fc.string({ unit: fc.constantFrom(..."\"'[]/=a \n%😀") }), (title) => {
        const read = theirs(shortcodeDialect.print(b, { title, n: 1 }));
        const decoded = read.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code)).replaceAll("&quot;", '\\"');
        expect(decoded).toBe(describeCall({ title, n: "1" }));
      }),
      { seed: 5, numRuns: 300 },
    ));
});

describe("where WordPress fails its users", () => {
  test.each([
    ["a bracket in a quoted value", '[b t="a]c"]', { t: "a]c" }],
    ["a tag in a quoted value", '[b t="use [b]x[/b]" /]', { t: "use [b]x[/b]" }],
    ["curly quotes", "[b t=“a c” u=”d e″ v=„f g“]", { t: "a c", u: "d e", v: "f g" }],
    ["curly single quotes around an apostrophe", "[b t=‘it’s here’]", { t: "it’s here" }],
    ["curly quotes as entities", "[b t=&#8221;a c&#8243; u=&ldquo;d e&rdquo;]", { t: "a c", u: "d e" }],
    ["straight quotes as entities", "[b&nbsp;t=&quot;a c&quot;]", { t: "a c" }],
    ["no space between arguments", '[b a="1"c="2"]', { a: "1", c: "2" }],
    ["entities in a value", '[b t="a &amp; c &#93;" u="?a&copy=1"]', { t: "a & c ]", u: "?a&copy=1" }],
  ])("%s", async (_, source, args) => {
    expect(await ours(source)).toBe(describeCall(args));
    expect(theirs(source)).not.toBe(describeCall(args));
  });

  test.each([
    ["[box]1[box]2[/box]3[/box]", "<q>1<q>2</q>3</q>"],
    ["[box] x [box]y[/box]", "<q></q> x <q>y</q>"],
    ["[[box]] t [box]x[/box]", "[box] t <q>x</q>"],
    ["[[box]x[/box]] [[box /]] [[box a=1]]", "[box]x[/box] [box /] [box a=1]"],
    ["[[box]x[/box]", "[<q>x</q>"],
    ["<code>[box]x[/box] [[box]]</code>", "<code>[box]x[/box] [box]</code>"],
  ])("%s", async (source, expected) => expect(await page(source)).toBe(expected));
});

describe("mistakes", () => {
  test.each([
    ['[box t="a]one[/box] and [box t="b"]two[/box]', "<q>one</q> and <q>two</q>"],
    ['[box t="a]one[/box] 6" nails [box]two[/box]', '<q>one</q> 6" nails <q>two</q>'],
    ["[box t=1 and [box]two[/box]", "[box t=1 and <q>two</q>"],
    ["one[/box]", "one[/box]"],
  ])("%s costs one macro at most", async (source, expected) => {
    expect(await render(source)).toMatchObject({ html: expected, diagnostics: [{ code: "macro-malformed" }] });
  });

  test("prose and unregistered shortcodes stay as typed, with no diagnostic", async () => {
    const source = "[note: later] [simple boat] [sic] [[wiki]] [other a=1]x[/other] a[0] [boxes] [ ] []";
    expect(await render(source)).toMatchObject({ html: source, diagnostics: [] });
  });
});

describe("printing", () => {
  const macro = { name: "b", positional: ["first", "second"], args: { loop: { type: "boolean" } } };
  test.each([
    [`[b title="Old" data-ref='k7' compact]`, { title: "New" }, `[b title="New" data-ref='k7' compact]`],
    ["[b]", { title: `6" isn't [much]` }, `[b title="6&quot; isn't &#91;much&#93;"]`],
    ["[b n=1 /]", { n: 2, ids: [4, 9] }, '[b n=2 ids="4,9" /]'],
    ["[b one two]", { first: null }, '[b "" two]'],
    ["[b loop one]", { first: "two", loop: true }, "[b loop two]"],
    ["[b loop one]", { loop: false }, '[b loop="false" one]'],
    ["[b u=/x/ n=1]", { n: null }, "[b u=/x/ ]"],
    ["[b title]", { title: "T" }, '[b title title="T"]'],
    ["[b]", { 1: "second" }, '[b "" "second"]'],
  ])("%s with %j", (original, changes, expected) => {
    expect(shortcodeDialect.print(macro, changes, original)).toBe(expected);
  });
});
