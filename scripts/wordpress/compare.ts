// Compares the pages of the `classic` format with WordPress's own. It fails on a difference of no documented kind.
// Usage: tsx scripts/wordpress/compare.ts POSTS.json
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { createRenderer } from "../../packages/server/src/index.ts";
import { DIFFERENCES, type Difference, outline } from "./differences.ts";
import { findPhp, findWordPress } from "./install.ts";

const pathOf = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));

const [file] = process.argv.slice(2);
if (!file) throw new Error("Usage: tsx scripts/wordpress/compare.ts POSTS.json");
const posts: { id: string; source: string }[] = JSON.parse(readFileSync(file, "utf8"));

const manual = readFileSync(pathOf("../../docs/migrating.md"), "utf8");
const undocumented = DIFFERENCES.filter(({ name }) => !manual.includes(`| ${name} `));
if (undocumented.length > 0) throw new Error(`docs/migrating.md lacks ${undocumented.map(({ name }) => name)}`);

// WordPress will not start without the extension, though it is given no database.
const output = execFileSync(findPhp("mysql"), [pathOf("the-content.php"), findWordPress()], {
  input: JSON.stringify(posts.map(({ source }) => source)),
  encoding: "utf8",
  maxBuffer: 2 ** 30,
});
const { version, pages }: { version: string; pages: string[] } = JSON.parse(output);
const renderer = createRenderer({ defaultFilters: [{ name: "typography", settings: { rules: "wordpress" } }] });

const counts = new Map(DIFFERENCES.map(({ name }) => [name, 0]));
let [same, unexplained] = [0, 0];
for (const [index, { id, source }] of posts.entries()) {
  const both = [(await renderer.render(source, { format: "classic" })).html, pages[index] ?? ""];
  const outlines = (kinds: Difference[]) => both.map((page) => outline(page, kinds)) as [string, string];
  const agree = (kinds: Difference[]): boolean => new Set(outlines(kinds)).size === 1;
  if (agree([])) same++;
  else if (agree(DIFFERENCES)) {
    // Of the kinds that explain it, those that are needed.
    let needed = DIFFERENCES;
    for (const kind of DIFFERENCES) {
      const others = needed.filter((other) => other !== kind);
      if (agree(others)) needed = others;
    }
    for (const { name } of needed) counts.set(name, (counts.get(name) ?? 0) + 1);
  } else {
    unexplained++;
    const [ours, theirs] = outlines(DIFFERENCES);
    let at = 0;
    while (ours[at] === theirs[at]) at++;
    const near = (page: string): string => page.slice(Math.max(0, at - 80), at + 120);
    console.error(`${id}\n  here:      ${near(ours)}\n  WordPress: ${near(theirs)}`);
  }
}
const explained = posts.length - same - unexplained;
console.log(
  `WordPress ${version}: ${same} posts are the same, ${explained} differ in documented ways, ${unexplained} in others.`,
);
for (const [name, count] of counts) console.log(`  ${name}: ${count}`);
process.exitCode = unexplained > 0 || posts.length === 0 ? 1 : 0;
