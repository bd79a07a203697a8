import fc from "fast-check";
import { expect, test } from "vitest";
import { createRenderer, defineFilter, tokens } from "../../../index.ts";

/** It changes nothing, but as it looks at links, `autolink` has to work in the DOM. */
const looksAtLinks = defineFilter({
  name: "looks",
  stage: "dom",
  select: "a[href]",
  local: true,
  pure: true,
  run() {},
});
const renderer = createRenderer({
  cache: false,
  macros: [tokens({ site: { url: "https://example.com/" } })],
  filters: [looksAtLinks],
  formats: {
    tree: { extends: "classic", filters: ["autolink", "link_rel"] },
    dom: { extends: "tree", filters: ["looks"] },
  },
});
const handler = renderer.handler({ authorize: () => ({ formats: "all" }) });

async function refresh(source: string, format: string) {
  const init = { method: "POST", headers: { "content-type": "application/json" } };
  const body = JSON.stringify({ source, format });
  return (await handler(new Request("http://localhost/refresh", { ...init, body }))).json();
}

const results = async (source: string, format: string): Promise<unknown> => [
  await renderer.render(source, { format }),
  (await refresh(source, format)).effects,
];

const PIECES =
  `<p>|</p>|<b>|</b>|<code>|</code>|<ul><li>|<!-- c -->|\n\n|\n| |word|.|(|)|é|[site:url]|https://a.example/x
|www.example.org|me@example.net|ftp://b.example/é`.split("|");

test("links made without a DOM are those made in one, on the page and in the editor", async () => {
  const texts = fc.array(fc.constantFrom(...PIECES), { maxLength: 12 }).map((pieces) => pieces.join(""));
  await fc.assert(
    fc.asyncProperty(texts, async (source) => {
      expect(await results(source, "tree")).toEqual(await results(source, "dom"));
    }),
    { numRuns: 80, seed: 21 },
  );
});

test("an address in a word with other letters, beside plain ones, is linked whole", async () => {
  const { html } = await renderer.render("“www.example.org/a” www.bücher.example/ä, a@b.example", {
    format: "plain_text",
  });
  expect(html.match(/href="[^"]*"/g)).toEqual([
    'href="https://www.example.org/a"',
    'href="https://www.bücher.example/ä"',
    'href="mailto:a@b.example"',
  ]);
});

test.each([
  ["before a paragraph's last space", "<p>www.example.org </p>", 3],
  ["after a comment", "<!-- c --><p>www.example.org.</p>", 13],
])("the editor is told to show a link %s", async (_, source, from) => {
  const wrap = { kind: "wrap-text", from, to: from + 15, tag: "a" };
  expect(await refresh(source, "tree")).toMatchObject({ effects: [wrap], diagnostics: [] });
});
