// Makes structural edits in each block post of a file, and has WordPress validate the blocks that changed.
// Usage: tsx scripts/wordpress/check.js POSTS.json, after `npm ci` in this folder. SEED and ROUNDS vary the search.
import { readFileSync } from "node:fs";
import { undo } from "prosemirror-history";
import { Draft } from "../../packages/editor/test/documents.ts";
import { EDITS } from "./edits.js";

// ProseMirror must load before there is a `window`, or it takes this for a browser.
const { splitBlocks, validate } = await import("./validator.js");

const [file] = process.argv.slice(2);
if (!file) throw new Error("Usage: tsx scripts/wordpress/check.js POSTS.json");
const posts = JSON.parse(readFileSync(file, "utf8")).filter(({ source }) => source.includes("<!-- wp:"));

if (validate("<!-- wp:heading --><h3>a</h3><p>b</p><!-- /wp:heading -->").faults.length === 0)
  throw new Error("The validator accepts a broken block.");

let seed = Number(process.env.SEED ?? 1);
function pick(choices) {
  seed = (seed * 48271) % 0x7fffffff;
  return choices[seed % choices.length];
}

const counts = { edits: 0, classic: 0, failed: 0 };
function fail(id, what, detail = "") {
  counts.failed++;
  console.error(`${id}: ${what}\n${detail}\n`);
}

for (const { id, source } of posts) {
  const opened = await Draft.open(source, "classic");
  const original = splitBlocks(source);
  const places = opened.places;
  for (let round = 0; round < Number(process.env.ROUNDS ?? 12) && places.length > 0; round++) {
    const draft = new Draft(opened.reply);
    const at = places.indexOf(pick(places));
    const { parent, pos, parentOffset } = draft.state.doc.resolve(places[at]);
    const start = pos - parentOffset;
    const caret = pick([pos, start, start + parent.content.size]);
    draft.selectRange(caret, pick([caret, caret, places[Math.min(places.length - 1, at + 60)]]));
    const names = Array.from({ length: pick([1, 1, 2, 3]) }, () => pick(Object.keys(EDITS)));
    for (const name of names) EDITS[name](draft, pick);
    const saved = splitBlocks(draft.source);
    const [removed, added] = [
      original.filter((block) => !saved.includes(block)),
      saved.filter((block) => !original.includes(block)),
    ];
    if (added.length === 0) continue;
    counts.edits++;
    // Some blocks of a post may be invalid as they come.
    const [before, after] = [removed, added].map((blocks) => validate(blocks.join("\n\n")));
    const detail = `${removed.join("\n\n")}\n--- became ---\n${added.join("\n\n")}`;
    if (after.classic > before.classic) counts.classic++;
    if (after.classic > before.classic && process.env.SHOW) console.log(`CLASSIC ${names}\n${detail}\n`);
    if (after.faults.some((fault) => !before.faults.includes(fault))) fail(id, `${names}: ${after.faults}`, detail);
    while (undo(draft.state, draft.dispatch));
    if (draft.source !== source) fail(id, `${names}: undo does not restore the text`);
  }
}

console.log(
  `${counts.edits} edits in ${posts.length} block posts: ${counts.failed} failed, ${counts.classic} made classic HTML.`,
);
// If every edit gave classic HTML, all would be valid and no block would be left.
process.exit(counts.failed > 0 || counts.edits === 0 || counts.classic > counts.edits / 4 ? 1 : 0);
