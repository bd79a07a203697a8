import Markdoc from "@markdoc/markdoc";
import fc from "fast-check";
import { Hash, Liquid, Tokenizer, TokenKind } from "liquidjs";
import nunjucks from "nunjucks";
import { describe, expect, test } from "vitest";
import { MacroError } from "../base/errors.ts";
import { TEMPLATE_DIALECTS } from "./templates.ts";

const { hugo, liquid, markdoc } = TEMPLATE_DIALECTS;
const check = (...args) => fc.assert(fc.property(...args), { seed: 3, numRuns: 300 });
const textOf = (...units) => fc.string({ unit: fc.constantFrom(...units) });
const anyText = textOf(..."\"'`\\{}%<>/=:,#$.- \n\tab1é", "%}", "}}", ">}}", "{%", "{{", '\\"');
const read = (dialect, source, ...macros) => dialect.parse(source, 0, new Map(macros.map((one) => [one.name, one])));

/** Each tag's source, from left to right. */
function tagsIn(dialect, source) {
  const opener = new RegExp(dialect.patterns([], true).opener, "g");
  const tags = [];
  for (let match = opener.exec(source); match; match = opener.exec(source)) {
    const tag = dialect.parse(source, match.index, new Map());
    if (tag) tags.push(source.slice(match.index, tag.end));
    opener.lastIndex = tag?.end ?? match.index + 1;
  }
  return tags;
}

/** Undefined where the dialect refuses the value. */
function tryPrint(dialect, ...args) {
  try {
    return dialect.print(...args);
  } catch (error) {
    if (error instanceof MacroError) return undefined;
    throw error;
  }
}

test.each([
  ["hugo", '{{< blocks/cover a="x \\"y\\"" n=2 on=true >}}', "open blocks/cover", { a: 'x "y"', n: 2, on: true }],
  ["hugo", '{{%_p one\n  "two words"\n  `raw >}}\n"`/%}}', "single _p", { 0: "one", 1: "two words", 2: 'raw >}}\n"' }],
  ["hugo", "{{</ a/b >}}", "close a/b"],
  ["hugo", "{{< a b", "malformed a"],
  ["liquid", "{%- include a/b.html x=page.y z = 'q' -%}", "open include", { 0: "a/b.html", x: "page.y", z: "q" }],
  ["liquid", "{% render 'a', size: 3 %}", "open render", { 0: "a", size: 3 }],
  ["liquid", "{% if a >= 1 %}", "open if", { expression: "a >= 1" }],
  ["liquid", '{{- a | append: "}}" -}}', "single (output)", { expression: 'a | append: "}}"' }],
  ["liquid", "{% # don't %}", "single (comment)", { expression: "don't" }],
  ["liquid", "{%- endif -%}", "close if"],
  ["nunjucks", '{% box "a %} b", wide=true %}', "open box", { 0: "a %} b", wide: true }],
  ["nunjucks", "{% set a = 1 %}", "single set", { expression: "a = 1" }],
  ["nunjucks", "{# note #}", "single (comment)", { expression: "note" }],
  [
    "markdoc",
    '{% c $a x=[1, "b",] y={k: null} f=g(1, $b) /%}',
    "single c",
    { 0: "$a", x: [1, "b"], y: { k: null }, f: "g(1, $b)" },
  ],
  ["markdoc", "{% #top .a .b w=1 %}", "single (annotation)", { id: "top", class: "a b", w: 1 }],
  ["markdoc", "{% upper($a.b) %}", "single (output)", { expression: "upper($a.b)" }],
  ["merge", "{{user.first_name }}", "single user", { token: "user.first_name" }],
])("%s reads %j", (name, source, what, args = undefined) => {
  const tag = read(TEMPLATE_DIALECTS[name], source);
  expect([`${tag.kind} ${tag.name}`, tag.args && { ...tag.args }]).toEqual([what, args]);
});

const clip = {
  name: "clip",
  positional: ["id", "title"],
  args: { id: { type: "text" }, title: { type: "text" }, n: { type: "number" } },
};

test.each([
  ["hugo", "{{<clip  id=a   title=`b`>}}", { id: "c", title: "d" }, "{{<clip  id=c   title=`d`>}}"],
  ["hugo", '{{% clip\n  id="a"\n%}}', { n: "2" }, '{{% clip\n  id="a"\n  n=2\n%}}'],
  ["hugo", "{{< clip a />}}", { title: "b c" }, '{{< clip a "b c" />}}'],
  ["hugo", "{{< clip a >}}", { n: 1 }, "{{< clip id=a n=1 >}}"],
  ["hugo", "{{< clip a b >}}", { id: null }, '{{< clip "" b >}}'],
  ["hugo", "{{< clip a b c >}}", { 0: null, 1: null, 2: "d" }, "{{< clip d >}}"],
  ["liquid", "{%- clip x: 'a', y: b.c -%}", { x: "it's", y: "b.d", n: 1 }, `{%- clip x: "it's", y: b.d, n: 1 -%}`],
  ["liquid", "{% clip x: 1, y: 2 %}", { x: null }, "{% clip y: 2 %}"],
  ["liquid", "{{a|b}}", { expression: "a | c: 'd'" }, "{{a | c: 'd'}}"],
  ["nunjucks", "{% clip n=1 %}", { id: "a" }, '{% clip "a", n=1 %}'],
  [
    "markdoc",
    '{% clip #a x=$b  y="$5" z=[1] /%}',
    { id: "b c", x: "$c", y: "$6", z: ["1", "2"] },
    '{% clip id="b c" x=$c  y="$6" z=[1, 2] /%}',
  ],
  ["merge", "{{a.b}}", { token: "a.c" }, "{{a.c}}"],
])("%s changes only what is asked in %j", (name, source, changes, printed) => {
  expect(TEMPLATE_DIALECTS[name].print(clip, changes, source)).toBe(printed);
});

test("what a language cannot spell is refused, with the reason", () => {
  expect(() => liquid.print(clip, { title: "50%} off" })).toThrow(/"title" cannot be written/);
  expect(() => liquid.print(clip, { expression: "a }} b" }, "{{ a }}")).toThrow(MacroError);
  expect(() => hugo.print({ name: "a" }, { b: "c" }, "{{< a 1 >}}")).toThrow(/either named or unnamed/);
});

test.each(["hugo", "liquid", "nunjucks", "markdoc"])("%s reads back what it prints, and keeps the rest", (name) => {
  const dialect = TEMPLATE_DIALECTS[name];
  const original = dialect.print({ name: "t" }, { a: "1", b: "2", c: "3" });
  check(anyText, (b) => {
    const printed = tryPrint(dialect, { name: "t" }, { b }, original);
    if (/[%\\]|\{[{%]/.test(b) && name !== "markdoc" && printed === undefined) return;
    if (b.includes("`") && b.includes("\n") && name === "hugo" && printed === undefined) return;
    expect({ ...read(dialect, printed).args }).toEqual({ a: "1", b, c: "3" });
    expect(dialect.print({ name: "t" }, { b: "2" }, printed).replace(/[`']/g, '"')).toBe(original);
  });
});

describe("beside LiquidJS", () => {
  const engine = new Liquid();

  test("the same tags are found", () => {
    const tags = [
      "{{ a }}",
      "{{- a | b: '}}' -}}",
      "{% if a > 1 %}",
      "{%-endif-%}",
      "{% a\n b='{%' %}",
      "{% # it's %}",
    ];
    check(textOf(...tags, "text ", "{ ", "}}", "%}", '"', "'", "`", "\n"), (source) => {
      const tokens = new Tokenizer(source).readTopLevelTokens().filter(({ kind }) => kind !== TokenKind.HTML);
      expect(tagsIn(liquid, source)).toEqual(tokens.map((token) => token.getText()));
    });
  });

  test("it reads the values that we print", () => {
    // LiquidJS takes a backslash for an escape, which Liquid does not.
    check(textOf(..."\"'{}<>=:, \nab"), (b) => {
      const [token] = new Tokenizer(liquid.print({ name: "t" }, { b }, "{% t a: 1 %}")).readTopLevelTokens();
      expect(new Hash(token.args).hash.b.content).toBe(b);
    });
  });

  test("text that is written as a literal is shown as typed", () => {
    const [{ pattern, replacement }] = liquid.patterns([], true).literals;
    check(textOf("{{", "}}", "{%", "%}", "{% raw %}", "{% endraw %}", " a ", "{", "\n"), (text) => {
      expect(engine.parseAndRenderSync(text.replace(new RegExp(pattern, "g"), replacement))).toBe(text);
    });
  });
});

describe("beside Nunjucks", () => {
  test("the same tags are found", () => {
    const tags = ["{{ a }}", '{{- f("}}") -}}', '{% set a = "%}" %}', "{%- include 'a\\'b' -%}", "{# it's #}"];
    check(textOf(...tags, "text ", "{ ", "}}", '"', "'", "\n"), (source) => {
      const lexer = nunjucks.lexer.lex(source);
      const ends = [];
      for (let token = lexer.nextToken(); token; token = lexer.nextToken())
        if (/^(block-end|variable-end|comment)$/.test(token.type)) ends.push(source.slice(0, lexer.index));
      const found = tagsIn(TEMPLATE_DIALECTS.nunjucks, source);
      expect(found.map((tag, index) => ends[index]?.endsWith(tag))).toEqual(ends.map(() => true));
    });
  });

  test("it reads the values that we print", () => {
    check(anyText, (b) => {
      const call = TEMPLATE_DIALECTS.nunjucks.print({ name: "t" }, { b }, "{% t a=1 %}").slice(5, -3);
      const shown = new nunjucks.Environment(null, { autoescape: false }).renderString(`{{ f(${call}) }}`, {
        f: (args) => args.b,
      });
      expect(shown).toBe(b);
    });
  });
});

describe("beside Markdoc", () => {
  test("the same tags are found", () => {
    const tags = ['{% a b="%}" %}', "{% /a %}", "{%a\n x={b: [1]} /%}", "{% $a.b[0] %}", "{% f(1) %}", "{% #a .b %}"];
    check(textOf(...tags, "text ", "{ ", "%}", '"', "{{ a }}", "\n"), (source) => {
      const tokens = Markdoc.parseTags(source).filter(({ type }) => type !== "text");
      expect(tagsIn(markdoc, source)).toEqual(tokens.map(({ start, end }) => source.slice(start, end + 1)));
    });
  });

  test("both read the values that we print alike", () => {
    const value = fc.oneof(anyText, fc.integer(), fc.boolean(), fc.array(anyText));
    check(value, value, (a, b) => {
      const printed = markdoc.print({ name: "t" }, { a, b });
      expect(Markdoc.parse(printed).children[0].attributes).toEqual({ a, b });
      expect({ ...read(markdoc, printed).args }).toEqual({ a, b });
    });
  });
});
