import type { Page } from "@playwright/test";
import fc from "fast-check";
import { ACTIONS, type Action } from "./monkey-actions.ts";
import type { Eyes } from "./monkey-page.ts";
import { differenceOf, inPlayground, type Post, readPosts } from "./session.ts";

/** Does ordinary things to real posts, with real keys, mouse and clipboard, and fails where something is lost. */

declare const eyes: Eyes;

const SEED = Number(process.env.SEED ?? 1);
const VISITS = Number(process.env.VISITS ?? 30);
const STEPS = 14;

const share = fc.nat(999).map((number) => number / 1000);
const steps = fc.array(fc.tuple(fc.constantFrom(...ACTIONS), share, share), { minLength: STEPS, maxLength: STEPS });
const count = (thing: string, text: string): number => text.split(thing).length - 1;

/** The first of `things` that the source has less often than it should. */
const findLost = (things: string[], source: string, expected: (thing: string) => number): string | undefined =>
  things.find((thing) => count(thing, source) < expected(thing));

async function visit(
  page: Page,
  { source }: Post,
  format: string,
  plan: [Action, number, number][],
  done: string[],
): Promise<void> {
  await page.evaluate(([text, name]) => eyes.open(text, name), [source, format] as const);
  let copied: string[] = [];
  for (const [{ run, removes, clipboard }, a, b] of plan) {
    const before = await page.evaluate(() => eyes.look());
    done.push(await run(page, a, b));
    // A click can open a form.
    if (!(await page.evaluate(() => eyes.rest()))) {
      await page.keyboard.press("Escape");
      await page.evaluate(() => eyes.focus());
    }
    const after = await page.evaluate(() => eyes.look());
    if (process.env.VISIT) console.log(done.at(-1), after.selection, differenceOf(before.source, after.source) ?? "");
    const mayGo = removes ? [...before.selected, ...(removes === "beside" ? before.beside : [])] : [];
    const comes = clipboard === "read" && !before.inCode ? copied : [];
    const times = (thing: string, things: string[]): number => things.filter((other) => other === thing).length;
    const lost = findLost(
      [...before.all, ...comes],
      after.source,
      (thing) =>
        Math.min(count(thing, before.source), times(thing, before.all)) - times(thing, mayGo) + times(thing, comes),
    );
    if (lost) throw new Error(`${lost} is lost`);
    if (clipboard === "write" && before.whole) copied = before.whole;
  }
  const difference = await page.evaluate(() => eyes.compare());
  if (difference) throw new Error(difference);
  for (let left = 3 * STEPS; left > 0 && (await page.evaluate(() => eyes.look())).source !== source; left--)
    await page.keyboard.press("Control+z");
  const left = differenceOf(source, (await page.evaluate(() => eyes.look())).source);
  if (left) throw new Error(`undoing all does not restore the text: ${left}`);
}

const failures = await inPlayground("monkey-page", await readPosts("monkey"), async (page, format, posts) => {
  const errors: Error[] = [];
  page.on("pageerror", (error) => errors.push(error));
  const visits = fc.sample(fc.tuple(fc.constantFrom(...posts), fc.noBias(steps)), {
    seed: SEED + format.length * 1e6,
    numRuns: VISITS,
    unbiased: true,
  });
  let failed = 0;
  for (const [index, [post, plan]] of visits.entries()) {
    if (process.env.VISIT && process.env.VISIT !== `${format}:${index}`) continue;
    const done: string[] = [];
    await visit(page, post, format, plan, done).catch((error: Error) => errors.push(error));
    if (errors.length === 0) continue;
    failed++;
    console.log(
      `SEED=${SEED} VISIT=${format}:${index}, post ${post.id}: ${errors.splice(0)[0]?.message}\n  ${done.join(", ")}`,
    );
  }
  console.log(`${format}: ${VISITS - failed} of ${VISITS} visits of ${STEPS} actions lose nothing`);
  return failed;
});
process.exitCode = failures.some(Boolean) ? 1 : 0;
