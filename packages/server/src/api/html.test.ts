import fc from "fast-check";
import { defineMacro, html, tagPair } from "macrobridge/server";
import { parseFragment } from "parse5";
import { expect, test } from "vitest";
import { rendererWith } from "../../test/support/macros.ts";

let template = null;
const { page, errors } = rendererWith([defineMacro({ name: "m", body: "rich", render: (call) => template(call) })]);
function output(make, source = "[m]") {
  template = make;
  return page(source);
}
const more = "red;position:absolute";

test.each([
  [() => html`<img width=${""} alt="${"a title=b"}">`, '<img width="" alt="a title=b">'],
  [() => html`<img width=${undefined}${[]}${html``} alt="${"a b"}">`, '<img width="" alt="a b">'],
  [() => html`<img title=${""}${"a\rb=c"}>`, '<img title="a&#13;b=c">'],
  [() => html`<b title="a=${"b c"}">x = ${"d e"}</b>`, '<b title="a=b c">x = d e</b>'],
  [() => html`<b style="color:${more};top:0">a</b>`, '<b style="color:;top:0">a</b>'],
  [() => html`<b STYLE=color:${more}>a</b>`, '<b style="color: ">a</b>'],
  [() => html`<b style="${"color:red;top"}:0;left:0">a</b>`, '<b style="left:0">a</b>'],
  [() => html`<b style="color:${"rgb(0"};top:0">a</b>`, '<b style="color:;top:0">a</b>'],
  [() => html`<b style="${html`color:${more}`}">a</b>`, '<b style="color:">a</b>'],
  [() => html`<b ${html`style="color:${more}"`}>a</b>`, '<b style="color:">a</b>'],
  [
    () => html`<b style="color:${"rgb(0, 0, 0)"};font-family:${"'A B', serif"}">a</b>`,
    `<b style="color:rgb(0, 0, 0);font-family:'A B', serif">a</b>`,
  ],
  [() => html`<b style="${"top:0;left:0"}">a</b>`, '<b style="top:0;left:0">a</b>'],
  [
    () => html`<b style="background:url(${"/a);top:0"})">a</b>`,
    String.raw`<b style="background:url(/a\29 \3b top:0)">a</b>`,
  ],
  [() => html`<b style="content:'${"a';top:0"}'">a</b>`, String.raw`<b style="content:'a\27 \3b top:0'">a</b>`],
  [() => html`<img srcset="${"/a 1x, /b"} 2x">`, '<img srcset="/a%201x%2C%20/b 2x">'],
  [() => html`<img srcset="${"/a 1x, /b 2x"}">`, '<img srcset="/a 1x, /b 2x">'],
  [() => html`<a href="/s?q=${"a&b=%20c#"}&r=${"1+1"}">a</a>`, '<a href="/s?q=a%26b%3D%20c%23&amp;r=1%2B1">a</a>'],
  [() => html`<a href="${"/s?a=1&b=2"}&c=${"&"}">a</a>`, '<a href="/s?a=1&amp;b=2&amp;c=%26">a</a>'],
  [() => html`<a href="/find?q=${"a#b"}&z=1">a</a>`, '<a href="/find?q=a%23b&amp;z=1">a</a>'],
  [() => html`<a href="/${""}${null}/edit">a</a>`, '<a href="/./edit">a</a>'],
  [() => html`<a href="/${""}${"b"}/edit">a</a>`, '<a href="/b/edit">a</a>'],
  [() => html`<a href="${"/"}/edit">a</a>`, '<a href="/./edit">a</a>'],
  [() => html`<a href="https://${""}/edit">a</a>`, '<a href="https://invalid/edit">a</a>'],
  [() => html`<a href="https://${"ex.org:81"}${"/b?c"}">a</a>`, '<a href="https://ex.org:81/b?c">a</a>'],
  [() => html`<a href="https://${"ex.org/b"}">a</a>`, '<a href="https://ex.org/b">a</a>'],
  [() => html`<a href="https://www.cdn${2}.ex.org:${81}/">a</a>`, '<a href="https://www.cdn2.ex.org:81/">a</a>'],
  [() => html`<img srcset="/a 1x,/${"/o.example"} 2x">`, '<img srcset="/a 1x,/%2Fo.example 2x">'],
  [() => html`<a href="/${"/other.example"}">a</a>`, '<a href="/%2Fother.example">a</a>'],
  [
    () => html`<h${2} data-${"a"}="b"${" hidden"}>1 <${2} ${"a b"}</h${2}>`,
    '<h2 data-a="b" hidden="">1 &lt;2 a b</h2>',
  ],
  [() => html`<!-- <a b=" --><b title=${"a b"}>a</b>`, '<!-- <a b=" --><b title="a b">a</b>'],
])("%s", async (make, expected) => expect(await output(make)).toBe(expected));

test.each([
  [() => html`<b ${"style=top:0"}>a</b>`],
  [() => html`<h${"2 title"}>a</h2>`],
  [() => html`<b data-${" style"}="top:0">a</b>`],
])("a value that is no name fails the macro: %s", async (make) => {
  expect(await output(make)).toBe("");
  expect(errors.pop().message).toContain("can only be a name");
});

test("a body and a tag pair's argument keep their places too", async () => {
  const styled = ({ body }) => html`<b style="color:${body}">a</b>`;
  expect(await output(styled, `[m]${more}[/m]`)).toBe('<b style="color:">a</b>');
  const args = { v: { type: "text" } };
  const pair = tagPair({ name: "c", args, before: '<b style="color:{{v}}" id={{v}} title="a">', after: "</b>" });
  const { page } = rendererWith([pair]);
  expect(await page(`[c v="${more}"]a[/c]`)).toContain('style="color:"');
  expect(await page("[c]a[/c]")).toContain('title="a"');
});

test("no values add an attribute, a declaration or a candidate", async () => {
  const unit = fc.constantFrom(..."a \t\r\n\f\"'`=<>/;:,()\\&#", "url(", "/*", "&#59;");
  const value = fc.string({ unit, maxLength: 6 });
  const property = fc.asyncProperty(value, value, value, async (a, b, c) => {
    const markup = await output(
      () =>
        html`<img title=${a}${b} lang='${c}' style="color:${a}${b};content:'${c}'" srcset="/${a} 1x, /x ${b}w" alt=${c}>`,
    );
    const [image, ...others] = parseFragment(markup).childNodes;
    const {
      title,
      lang,
      alt,
      style = "",
      srcset = "",
      ...rest
    } = Object.fromEntries(image.attrs.map(({ name, value }) => [name, value]));
    const lines = (text) => text.replace(/\r\n?/g, "\n");
    expect([others, rest, lines(title), lines(lang), lines(alt)]).toEqual([[], {}, lines(a + b), lines(c), lines(c)]);
    expect(style.split(";").length).toBeLessThanOrEqual(2);
    expect(srcset.split(",").length).toBeLessThanOrEqual(2);
  });
  await fc.assert(property, { seed: 14, numRuns: Number(process.env.FUZZ_RUNS ?? 500) });
});

test("no value takes an address away from the template's host", async () => {
  const value = fc.string({ unit: fc.constantFrom(..."a/\\?#@:.\t\n ", "o.example"), maxLength: 4 });
  const property = fc.asyncProperty(value, value, async (a, b) => {
    const addresses = [
      html`/${a}/edit`,
      html`/${a}${b}/edit`,
      html`/${a}/${b}`,
      html`https://${a}.ex.org/`,
      html`//${a}${b}.ex.org/`,
      html`https://ex.org${a}${b}`,
      html`https://ex.org:${a}/`,
    ];
    const markup = await output(() => html`${addresses.map((to) => html`<img src="${to}" srcset="${to} 2x">`)}`);
    for (const { value } of parseFragment(markup).childNodes.flatMap(({ attrs }) => attrs)) {
      // An address that is not valid leads nowhere.
      const address = URL.parse(value.replace(/ 2x$/, ""), "https://ex.org/");
      if (address) expect(address.hostname).toMatch(/(^|\.)ex\.org$/);
    }
  });
  await fc.assert(property, { seed: 14, numRuns: Number(process.env.FUZZ_RUNS ?? 300) });
  const linked = ({ body }) => html`<a href="/${body}/${"b/c"}.png">a</a>`;
  expect(await output(linked, "[m]a[/m]")).toBe('<a href="/a/b/c.png">a</a>');
});
