// Checks over a file of posts that tidy keeps every word and macro, changes no page, and is idempotent.
// Usage: tsx scripts/corpus-tidy.ts POSTS.json
import { readFileSync } from "node:fs";
import { type DefaultTreeAdapterTypes, parseFragment } from "parse5";
import { createRenderer } from "../packages/server/src/index.ts";
import { createEngine } from "../packages/server/src/renderer/engine.ts";
import { type TidyOptions, tidy } from "../packages/server/src/tidy/tidy.ts";
import { BLOCK_ELEMENTS } from "../packages/shared/src/elements.ts";

const SETTINGS: (TidyOptions & { changesTags?: boolean })[] = [
  { format: "classic" },
  { format: "full_html" },
  { format: "classic", wrap: 68, numericEntities: true },
  { format: "full_html", wrap: 40, indentSpaces: 4, namedEntities: true },
  { format: "full_html", outputXhtml: true, indent: false, changesTags: true },
  {
    format: "classic",
    clean: true,
    word2000: true,
    gdoc: true,
    dropEmptyParas: true,
    hideComments: true,
    changesTags: true,
  },
];

/** Written apart from tidy's own search for macros, so that it can catch that missing one. */
const MACRO = /\[(\w+)[^\]<]*\][\s\S]*?\[\/\1\]|\[[a-z][^\]<]*\]|<!-- \/?wp:[\s\S]*?-->/g;

/** What a browser shows, with or without the tags: white space counts only between words and in `pre`. */
function shown(markup: string, withTags: boolean): string {
  const visit = (node: DefaultTreeAdapterTypes.ChildNode, inPre: boolean): string => {
    if ("value" in node) return inPre ? JSON.stringify(node.value).replaceAll(" ", "·") : node.value;
    if (!("tagName" in node)) return "";
    const { tagName, attrs, childNodes } = node;
    const edge = BLOCK_ELEMENTS.has(tagName) || tagName === "br" ? " " : "";
    const [open, close] = withTags ? [`<${tagName}${JSON.stringify(attrs)}>`, `</${tagName}>`] : ["", ""];
    const content = childNodes.map((child) => visit(child, inPre || tagName === "pre")).join("");
    return edge + open + edge + content + edge + close + edge;
  };
  const text = parseFragment(markup).childNodes.map((node) => visit(node, false));
  return text
    .join("")
    .replace(withTags ? /[\t\n ]+/g : /\s+/g, " ")
    .trim();
}

const [file] = process.argv.slice(2);
if (!file) throw new Error("Usage: tsx scripts/corpus-tidy.ts POSTS.json");
const posts: { id: string; source: string }[] = JSON.parse(readFileSync(file, "utf8"));
const engine = createEngine({});
const renderer = createRenderer({ cache: false });

async function faultsOf(source: string, { changesTags, ...options }: (typeof SETTINGS)[number]): Promise<string[]> {
  const tidied = tidy(source, engine, options);
  const page = async (text: string): Promise<string> =>
    shown((await renderer.render(text, { format: options.format })).html, !changesTags);
  const holds = {
    words: shown(source, false) === shown(tidied, false),
    macros: JSON.stringify(source.match(MACRO)) === JSON.stringify(tidied.match(MACRO)),
    page: (await page(source)) === (await page(tidied)),
    idempotence: tidy(tidied, engine, options) === tidied,
  };
  return Object.entries(holds).flatMap(([name, held]) => (held ? [] : name));
}

let failures = 0;
for (const settings of SETTINGS) {
  let passed = 0;
  for (const { id, source } of posts) {
    const faults = await faultsOf(source, settings).catch((error) => [String(error)]);
    if (faults.length > 0) console.error(`  ${id}: ${faults.join(", ")}`);
    else passed++;
  }
  failures += posts.length - passed;
  console.log(`${passed} of ${posts.length} pass with ${JSON.stringify({ ...settings, changesTags: undefined })}`);
}
process.exitCode = failures > 0 || posts.length === 0 ? 1 : 0;
