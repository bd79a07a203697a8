import type { Page } from "@playwright/test";
import type { Corpus, Opened } from "./in-page.ts";
import { differenceOf, FORMATS, inPlayground, type Post, readPosts } from "./session.ts";

declare const corpus: Corpus;

interface Result extends Opened {
  id: string;
  /** Undefined where the post has no place to type in. */
  typedExactly?: boolean;
  /** How the source differs after cutting and pasting all of it, and after moving a block away and back. */
  afterPaste?: string;
  afterMove?: string;
  error?: string;
}

const TYPED = "Q";
const MIN_EDITABLE = 0.99;
const MIN_UNMOVED = 0.95;

function isOneInsertion(before: string, after: string): boolean {
  let at = 0;
  while (at < before.length && before[at] === after[at]) at++;
  return after === before.slice(0, at) + TYPED + before.slice(at);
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
  const left = (await saved()).trim();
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

async function checkPost(page: Page, { id, source }: Post, format: string): Promise<Result> {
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
    result.typedExactly = result.typedExactly !== false && isOneInsertion(before, after);
    before = after;
  }
  return result;
}

/** Prints one format's figures, and says whether they meet the targets. */
function report(format: string, results: Result[]): boolean {
  const sum = (count: (result: Result) => number | boolean): number =>
    results.reduce((total, result) => total + Number(count(result)), 0);
  const typable = sum(({ typedExactly }) => typedExactly !== undefined);
  const rows: [label: string, part: number, whole: number, least: number][] = [
    ["rendered and opened", sum(({ error }) => !error), results.length, 1],
    ["saved byte for byte", sum(({ unchanged }) => unchanged), results.length, 1],
    ["typing changes one character", sum(({ typedExactly }) => typedExactly === true), typable, 1],
    ["cut and pasted byte for byte", sum(({ afterPaste, error }) => !afterPaste && !error), results.length, 1],
    ["a block moves away and back", sum(({ afterMove, error }) => !afterMove && !error), results.length, 1],
    ["characters editable in place", sum(({ editable }) => editable), sum(({ visible }) => visible), MIN_EDITABLE],
    ["every word within 1 px", sum(({ moved, error }) => !moved && !error), results.length, MIN_UNMOVED],
  ];
  console.log(`\n${format}`);
  for (const [label, part, whole, least] of rows) {
    const share = whole === 0 ? 100 : (100 * part) / whole;
    console.log(
      `  ${label.padEnd(30)} ${part} of ${whole} (${share.toFixed(2)}%)${part >= least * whole ? "" : "  MISSED"}`,
    );
  }
  for (const { id, error, unchanged, typedExactly, moved, afterPaste, afterMove } of results) {
    const typing =
      typedExactly === undefined ? "has no text to type in" : !typedExactly && "typing changed more than one character";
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

const posts = await readPosts("corpus");
const results = await inPlayground("in-page", async (page, format) => {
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
  return checked;
});
process.exitCode = results.map((checked, index) => report(FORMATS[index] ?? "", checked)).every(Boolean) ? 0 : 1;
