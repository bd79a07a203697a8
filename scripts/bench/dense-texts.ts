/** Texts that make the most work for their length. Each is a unit, repeated between a start and an end. */
export interface DenseText {
  before?: string;
  unit: string;
  after?: string;
}

const nested = (open: string, close: string, depth: number, unit: string): DenseText => ({
  before: open.repeat(depth),
  unit,
  after: close.repeat(depth),
});

const attributes = Array.from({ length: 250 }, (_, index) => ` a${index}`).join("");

export const DENSE_TEXTS: Record<string, DenseText> = {
  lines: { unit: "a\n" },
  "lines and an address": { before: "a@b.co ", unit: "a\n" },
  "blank lines": { unit: "a\n\n" },
  "line ends alone": { before: "a", unit: "\r" },
  addresses: { unit: "a@b.co &lt; " },
  "almost addresses": { unit: "www." },
  "one long address": { before: "a@ http://a.co/", unit: "(a:" },
  paragraphs: { before: "<b><div>", unit: "<p>a" },
  "table rows": { before: "<table>", unit: "<tr><td>a" },
  "inline tags": { unit: "<i>a</i> " },
  "repeated ids": { unit: "<p id=a>" },
  "aligned images": { unit: "<img src=a data-align=left>" },
  "forbidden tags": { unit: "<x>a</x>" },
  "forbidden attributes": { unit: `<p${attributes}>` },
  "stray end tags": { unit: "a</b>" },
  comments: { unit: "a<!>" },
  entities: { unit: "a&#9;&x;" },
  "bare <": { unit: "<" },
  "deep marks": nested("<b>", "</b>", 250, "a<br>"),
  "deep blocks": nested("<blockquote>", "</blockquote>", 250, "<p>a"),
  "list items": { unit: "- a\n" },
  emphasis: { unit: "*a" },
  "Markdown cells": { before: "a|b\n-|-\n", unit: "a|b\n" },
  references: { before: `[a]: /${"&".repeat(10_000)}\n\n`, unit: "[a] " },
  tokens: { unit: "[site:name]" },
  "unknown macros": { unit: "[a b=c]" },
  "macros with bodies": { unit: "[box]a[/box]" },
  "nested macros": nested("[box]", "[/box]", 32, '"'),
};

export const textOf = ({ before = "", unit, after = "" }: DenseText, units: number): string =>
  before + unit.repeat(units) + after;
