import type { Page } from "@playwright/test";
import { FRONT_MATTER } from "../../packages/shared/src/markdown.ts";
import type { Corpus, Opened } from "./in-page.ts";
import { differenceOf, inPlayground, type Post, readPosts } from "./session.ts";

declare const corpus: Corpus;

interface Result extends Opened {
  id: string;
  /** Undefined where the post has no place to type in. */
  typedExactly?: boolean;
  /** What else typing has changed, and whether that is because Markdown has no other way to say it. */
  afterTyping?: string;
  /** How the source differs after cutting and pasting all of it, and after moving a block away and back. */
  afterPaste?: string;
  afterMove?: string;
  error?: string;
}

const TYPED = "Q";

const MIN_UNMOVED = 0.95;

function isOneInsertion(before: string, after: string): boolean {
  let at = 0;
  while (at < before.length && before[at] === after[at]) at++;
  return after === before.slice(0, at) + TYPED + before.slice(at);
}

/** A link whose text is its label needs the label spelled out once the text differs. */
function isForced(before: string, after: string): boolean {
  const [link, text = "", label = ""] =
    new RegExp(`\\[([^[\\]]*${TYPED}[^[\\]]*)\\]\\[([^[\\]]+)\\]`, "g").exec(
      after.slice(Math.max(0, [...before].findIndex((_, at) => before[at] !== after[at]) - 200)),
    ) ?? [];
  return (
    !!link &&
    isOneInsertion(label, text) &&
    ["", "[]"].some((end) => after.replace(link, () => `[${label}]${end}`) === before)
  );
}

async function moveBlock(page: Page, from: number, to: number): Promise<void> {
  await page.evaluate((index) => corpus.selectBlock(index), from);
  await page.keyboard.press("Control+x");
  await page.evaluate((index) => corpus.placeCaretBefore(index), to);
  await page.keyboard.press("Control+v");
}

async function checkMoves(page: Page, source: string): Promise<Pick<Result, "afterPaste" | "afterMove">> {
  const saved = (): Promise<string> => page.evaluate(() => corpus.source());
  await page.evaluate(() => corpus.selectBlock(0));
  await page.keyboard.press("Control+a");
  await page.keyboard.press("Control+x");
  const left = (await saved()).replace(new RegExp(FRONT_MATTER), "").trim();
  await page.keyboard.press("Control+v");
  const pasted = await saved();
  const blocks = await page.evaluate(() => corpus.countBlocks());
  // Each post's length picks another block, and another place for it.
  const from = source.length % blocks;
  const to = (from + 1 + ((source.length % 7) ** 2 % Math.max(1, blocks - 1))) % blocks;
  if (blocks > 1)
    for (const [a, b] of [
      [from, to],
      [to, from],
    ] as const)
      await moveBlock(page, a, b);
  return {
    afterPaste: left ? "the cut left some text" : differenceOf(source, pasted),
    afterMove: differenceOf(pasted, await saved()),
  };
}

async function checkPost(page: Page, { id, source, dialect }: Post, format: string): Promise<Result> {
  const result: Result = {
    id,
    ...(await page.evaluate(([text, name]) => corpus.open(text, name), [source, format] as const)),
    ...(await checkMoves(page, source)),
  };
  let before = await page.evaluate(() => corpus.source());
  for (const share of [0, 0.5, 1]) {
    if (!(await page.evaluate((at) => corpus.placeCaret(at), share))) break;
    await page.keyboard.type(TYPED);
    const after = await page.evaluate(() => corpus.source());
    const isExact = isOneInsertion(before, after);
    if (!isExact) result.afterTyping = differenceOf(before, after);
    result.typedExactly = result.typedExactly !== false && (isExact || (!!dialect && isForced(before, after)));
    before = after;
  }
  return result;
}

/** Prints one format's figures, and says whether they meet the targets. */
function report(format: string, results: Result[], leastEditable: number): boolean {
  const sum = (count: (result: Result) => number | boolean): number =>
    results.reduce((total, result) => total + Number(count(result)), 0);
  const typable = sum(({ typedExactly }) => typedExactly !== undefined);
  const rows: [label: string, part: number, whole: number, least: number][] = [
    ["rendered and opened", sum(({ error }) => !error), results.length, 1],
    ["saved byte for byte", sum(({ unchanged }) => unchanged), results.length, 1],
    ["typing changes one character", sum(({ typedExactly }) => typedExactly === true), typable, 1],
    ["cut and pasted byte for byte", sum(({ afterPaste, error }) => !afterPaste && !error), results.length, 1],
    ["a block moves away and back", sum(({ afterMove, error }) => !afterMove && !error), results.length, 1],
    ["characters editable in place", sum(({ editable }) => editable), sum(({ visible }) => visible), leastEditable],
    ["every word within 1 px", sum(({ moved, error }) => !moved && !error), results.length, MIN_UNMOVED],
  ];
  console.log(`\n${format}`);
  for (const [label, part, whole, least] of rows) {
    const share = whole === 0 ? 100 : (100 * part) / whole;
    console.log(
      `  ${label.padEnd(30)} ${part} of ${whole} (${share.toFixed(2)}%)${part >= least * whole ? "" : "  MISSED"}`,
    );
  }
  for (const { id, error, unchanged, typedExactly, moved, afterTyping, afterPaste, afterMove } of results) {
    const typing =
      typedExactly === undefined
        ? "has no text to type in"
        : afterTyping && `typed, ${afterTyping}${typedExactly ? " (forced)" : ""}`;
    const notes = error
      ? [error]
      : [
          !unchanged && "changed on saving",
          typing,
          moved,
          afterPaste && `pasted, ${afterPaste}`,
          afterMove && `moved, ${afterMove}`,
        ].filter(Boolean);
    if (notes.length > 0) console.log(`    ${id}: ${notes.join("; ")}`);
  }
  return rows.every(([, part, whole, least]) => part >= least * whole);
}

const all = await readPosts("corpus");
const results = await inPlayground("in-page", all, async (page, format, posts) => {
  const checked: Result[] = [];
  for (const post of posts) {
    const failed = ({ message }: Error): Result => ({
      id: post.id,
      error: message,
      unchanged: false,
      visible: 0,
      editable: 0,
    });
    checked.push(await checkPost(page, post, format).catch(failed));
  }
  return [format, checked] as const;
});
const isMarkdown = all.some(({ dialect }) => dialect);
const reports = isMarkdown ? [["Markdown", results.flatMap(([, checked]) => checked)] as const] : results;
process.exitCode = reports.map(([name, checked]) => report(name, checked, isMarkdown ? 0.98 : 0.99)).every(Boolean)
  ? 0
  : 1;
