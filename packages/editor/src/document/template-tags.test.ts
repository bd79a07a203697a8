import fc from "fast-check";
import { expect, test } from "vitest";
import { openDocument } from "../../../server/src/open/open.ts";
import { createEngine } from "../../../server/src/renderer/engine.ts";
import { Draft } from "../../test/documents.ts";

const TAGS = {
  hugo: '{{< a b="c" >}}|{{< /a >}}|{{% d %}}|{{% /d %}}|{{< e\n  f=1 />}}|{{< highlight go >}}|{{< /highlight >}}|{{</* g */>}}',
  liquid:
    '{% if a > 1 %}|{% endif %}|{{ "b" }}|{%- c\n  d=1 -%}|{% raw %}|{% endraw %}|{% capture e %}|{% endcapture %}|{% # f %}',
  markdoc: '{% a b="c" %}|{% /a %}|{% $d %}|{% #e %}|{% f\n  g=1 /%}|{% comment %}|{% /comment %}',
};
const AROUND = {
  gfm: "word| |\n|\n\n|\r\n|`|\n```\n|\n> |\n- |*|[a](|)|\n\n<table>{% r %}{{< r >}}<tr><td>s</td></tr></table>\n\n|<b {% t %}>u</b>",
  full_html:
    'word| |\n|\r\n|<p>|</p>|<table><tr><td>|</td></tr>|<tr>|<ul>|<li>|<code>{% raw %}{{< v >}}{% endraw %}</code>|<a href="{{< w "x" >}}">y</a>|<b {% t %}>u</b>',
};

const formats = Object.fromEntries(
  Object.keys(TAGS).flatMap((name) =>
    ["gfm", "full_html"].map((base) => [`${name}.${base}`, { extends: base, dialects: [name] }]),
  ),
);
const engine = createEngine({ formats });

test.each(Object.keys(formats))("any text in %s opens and is saved byte for byte", async (format) => {
  const [dialect, base] = format.split(".");
  const units = `${TAGS[dialect]}|${AROUND[base]}`.split("|");
  const text = fc.string({ unit: fc.constantFrom(...units), maxLength: 12, size: "max" });
  const property = fc.asyncProperty(text, async (source) => {
    const reply = await openDocument(source, engine.formatNamed(format), engine, undefined);
    expect(new Draft(JSON.parse(JSON.stringify(reply))).source).toBe(source);
  });
  await fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns: 150 * Number(process.env.MORE_RUNS ?? 1) });
});
