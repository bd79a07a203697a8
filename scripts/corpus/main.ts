import { readFile } from "node:fs/promises";
import { chromium, type Page } from "@playwright/test";
import { bundle } from "../../demo/server/bundle.ts";
import { startDemo } from "../start-demo.ts";
import { chromiumOptions } from "../tools.ts";
import type { Corpus, Opened } from "./in-page.ts";

declare const corpus: Corpus;

interface Post {
  id: string;
  source: string;
}

interface Result extends Opened {
  id: string;
  /** Undefined where the post has no place to type in. */
  typedExactly?: boolean;
  error?: string;
}

const FORMATS = ["classic", "full_html"];
const TYPED = "Q";
const MIN_EDITABLE = 0.99;
const MIN_UNMOVED = 0.95;

function isOneInsertion(before: string, after: string): boolean {
  let at = 0;
  while (at < before.length && before[at] === after[at]) at++;
  return after === before.slice(0, at) + TYPED + before.slice(at);
}

async function checkPost(page: Page, { id, source }: Post, format: string): Promise<Result> {
  const result: Result = {
    id,
    ...(await page.evaluate(([text, name]) => corpus.open(text, name), [source, format] as const)),
  };
  let before = source;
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
  for (const { id, error, unchanged, typedExactly, moved } of results) {
    const typing =
      typedExactly === undefined ? "has no text to type in" : !typedExactly && "typing changed more than one character";
    const notes = error ? [error] : [!unchanged && "changed on saving", typing, moved].filter(Boolean);
    if (notes.length > 0) console.log(`    ${id}: ${notes.join("; ")}`);
  }
  return rows.every(([, part, whole, least]) => part >= least * whole);
}

const [file, ...only] = process.argv.slice(2);
if (!file) {
  console.error("Usage: npm run corpus -- POSTS.json [ID…]\nThe file holds an array of { id, source }.");
  process.exit(2);
}
const posts = (JSON.parse(await readFile(file, "utf8")) as Post[]).filter(
  ({ id }) => only.length === 0 || only.includes(id),
);
if (posts.length === 0) {
  console.error(`${file} has no posts to check.`);
  process.exit(2);
}

const script = (await bundle(new URL("./in-page.ts", import.meta.url))).get("in-page.js") ?? "";
const demo = await startDemo();
const browser = await chromium.launch(chromiumOptions());
try {
  const context = await browser.newContext({ viewport: { width: 1400, height: 900 } });
  await context.route(
    ({ origin }) => origin !== demo.url,
    (route) => route.abort(),
  );
  const checks = FORMATS.map(async (format) => {
    const page = await context.newPage();
    await page.goto(`${demo.url}/playground`);
    await page.evaluate(`{${script}}`);
    const results: Result[] = [];
    for (const post of posts) {
      const failed = (error: Error): Result => ({
        id: post.id,
        error: error.message,
        unchanged: false,
        visible: 0,
        editable: 0,
      });
      results.push(await checkPost(page, post, format).catch(failed));
    }
    return results;
  });
  const met = (await Promise.all(checks)).map((results, index) => report(FORMATS[index] ?? "", results));
  process.exitCode = met.every(Boolean) ? 0 : 1;
} finally {
  await browser.close();
  await demo.stop();
}
