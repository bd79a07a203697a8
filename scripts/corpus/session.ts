import { readFile } from "node:fs/promises";
import { chromium, type Page } from "@playwright/test";
import { bundle } from "../../demo/server/bundle.ts";
import { startDemo } from "../start-demo.ts";
import { chromiumOptions } from "../tools.ts";

/** What the corpus commands share: the posts, and the demo's playground in Chromium. */

export interface Post {
  id: string;
  source: string;
  /** Set on a page of Markdown: the demo's format for it. */
  dialect?: string;
}

/** The formats to check, each with its texts. */
export function byFormat(posts: Post[]): [format: string, posts: Post[]][] {
  const formatsOf = ({ dialect }: Post): string[] => (dialect ? [dialect] : ["classic", "full_html"]);
  return [...new Set(posts.flatMap(formatsOf))].map((format) => [
    format,
    posts.filter((post) => formatsOf(post).includes(format)),
  ]);
}

/** The posts that the command line names. */
export async function readPosts(command: string): Promise<Post[]> {
  const [file, ...only] = process.argv.slice(2);
  const all = file ? (JSON.parse(await readFile(file, "utf8")) as Post[]) : [];
  const posts = all.filter(({ id }) => only.length === 0 || only.includes(id));
  if (posts.length > 0) return posts;
  console.error(
    `Usage: npm run ${command} -- POSTS.json [ID…]\nThe file holds an array of { id, source }, with a dialect for Markdown.`,
  );
  process.exit(2);
}

/** Runs `check` for each format, on a page that has `script`. Each gets a browser, and so a clipboard, of its own. */
export async function inPlayground<Result>(
  script: string,
  posts: Post[],
  check: (page: Page, format: string, posts: Post[]) => Promise<Result>,
): Promise<Result[]> {
  const code = (await bundle(new URL(`./${script}.ts`, import.meta.url))).get(`${script}.js`) ?? "";
  const demo = await startDemo();
  const run = async ([format, own]: [string, Post[]]): Promise<Result> => {
    const browser = await chromium.launch(chromiumOptions());
    try {
      const page = await browser.newPage({ viewport: { width: 1400, height: 900 } });
      await page.route(
        ({ origin }) => origin !== demo.url,
        (route) => route.abort(),
      );
      await page.goto(`${demo.url}/playground`);
      await page.evaluate(`{${code}}`);
      return await check(page, format, own);
    } finally {
      await browser.close();
    }
  };
  return Promise.all(byFormat(posts).map(run)).finally(demo.stop);
}

/** The stretch in which two texts differ, with a little around it. */
export function differenceOf(before: string, after: string): string | undefined {
  if (before === after) return undefined;
  let [start, end] = [0, 0];
  const shorter = Math.min(before.length, after.length);
  while (start < shorter && before[start] === after[start]) start++;
  while (start + end < shorter && before.at(-1 - end) === after.at(-1 - end)) end++;
  const stretch = (text: string): string =>
    JSON.stringify(text.slice(Math.max(0, start - 30), text.length - end + 30).slice(0, 400));
  return `${stretch(before)} becomes ${stretch(after)}`;
}
