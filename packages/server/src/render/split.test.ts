import { tagPair } from "macrobridge/server";
import { expect, test } from "vitest";
import { rendererWith } from "../../test/support/macros.ts";

const { renderer } = rendererWith([tagPair({ name: "tip", before: "<aside>", after: "</aside>" })]);
const block = (name) => `\n\n<!-- wp:${name} -->\n<!--${name}-->\n<!-- /wp:${name} -->\n\n`;

test.each([
  ["a<!--break-->b", { teaser: "a", pages: ["a<!--break-->b"] }],
  ["a<!--more On &amp; on-->b", { teaser: "a", moreText: "On & on", pages: ["a<!--more On &amp; on-->b"] }],
  [`a${block("more")}b${block("nextpage")}c`, { teaser: "a", pages: [`a${block("more")}b`, "c"] }],
  ["<!--nextpage-->a<!--nextpage-->b<!--more-->", { pages: ["a", "b<!--more-->"] }],
  ["[tip]a<!--nextpage-->b[/tip]<!--nextpage-->c", { pages: ["[tip]a<!--nextpage-->b[/tip]", "c"] }],
  ['<i title="<!--more-->">a</i>', { pages: ['<i title="<!--more-->">a</i>'] }],
])("splits %j", async (source, parts) => expect(await renderer.split(source, { format: "classic" })).toEqual(parts));
