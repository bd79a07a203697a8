import fc from "fast-check";
import { expect, test } from "vitest";
import { testMacros } from "../../test/sample-macros.ts";
import { createEngine } from "../renderer/engine.ts";
import { openDocument, refreshDocument } from "./open.ts";

const engine = createEngine({
  macros: testMacros(),
  onError() {},
  formats: {
    links: { extends: "classic", filters: ["autolink"], policy: { ids: { prefix: "u-" } } },
    lists: { extends: "full_html", filters: ["list_classes"] },
  },
});

const PIECES =
  `<p>Plain</p>|<hr>|<h2 id="a">Head</h2>|<li>Stray</li>|<div>|</div>|<b>|</b>|<!-- c -->|\n\n| |word|[site:name]
|[tip]Body[/tip]|<img src="/a.png" data-align="left">|<p onclick="x">Changed</p>|www.example.org|- Item\n`.split("|");

test("a refresh, which maps only a part of the text, says what opening the text does", async () => {
  const texts = fc.array(fc.constantFrom(...PIECES), { maxLength: 16 }).map((pieces) => pieces.join(""));
  await fc.assert(
    fc.asyncProperty(texts, fc.constantFrom("full_html", "gfm", "links", "lists"), async (source, name) => {
      const format = engine.formatNamed(name);
      const { effects, previews, diagnostics } = await openDocument(source, format, engine, undefined);
      expect(await refreshDocument(source, format, engine, undefined)).toEqual({ effects, previews, diagnostics });
    }),
    { numRuns: 400, seed: 21 },
  );
});
