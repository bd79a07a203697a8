import { type Browser, type CDPSession, chromium, type Page } from "@playwright/test";
import { chromiumOptions } from "../tools.ts";
import { type Contender, type EditorSite, serveEditors } from "./editor-site.ts";
import { fixed, inTurns, median, printTable, verdict } from "./measure.ts";
import { paragraphsWithTokens } from "./posts.ts";

const [ASKING, OPENED] = ["macrobridge, with its request", "macrobridge, opened beforehand"];
const EDITORS: Record<string, Contender> = {
  [ASKING]: { page: "macrobridge", prebuilt: true },
  [OPENED]: { page: "macrobridge", prebuilt: true, opened: true },
  Tiptap: { page: "tiptap" },
  "CKEditor 5": { page: "ckeditor" },
  TinyMCE: { page: "tinymce" },
};
/** A host's bundler cuts the code into other files, which matters only on the way to the first keystroke. */
const REBUNDLED = { "macrobridge, with its request, split by esbuild": { page: "macrobridge" } };
/** Our editor always has a listener that reads its text, as a form needs. Of the peers, only this one has. */
const LISTENING = "Tiptap, reading its text at each change";
const TYPED = "thequickfox";
/** Lighthouse's "slow 4G": 1.6 Mbit/s down, 750 kbit/s up, and 150 ms for a round trip. */
const THROTTLED = { offline: false, latency: 150, downloadThroughput: 200_000, uploadThroughput: 93_750 };

/** What pages/probe.js offers. */
declare const bench: {
  keys: { from: number; to: number }[];
  ready: Promise<void>;
  start(): Promise<number>;
  read(): string;
};

interface Sample {
  open: number;
  key: number;
  heap: number;
  requests: number;
}

/** With an empty cache, so that each editor starts cold. */
async function inNewTab<Result>(browser: Browser, use: (page: Page, session: CDPSession) => Promise<Result>) {
  const page = await browser.newPage();
  try {
    return await use(page, await page.context().newCDPSession(page));
  } finally {
    await page.close();
  }
}

/** Each key waits until the one before it is painted. */
async function type(page: Page, text: string): Promise<typeof bench.keys> {
  for (const key of text) {
    await page.keyboard.type(key);
    await page.evaluate(() => new Promise((painted) => requestAnimationFrame(() => setTimeout(painted))));
  }
  await page.waitForFunction((typed) => bench.read().includes(typed), text);
  return page.evaluate(() => bench.keys);
}

async function openAndType(page: Page, session: CDPSession, site: EditorSite, url: string): Promise<Sample> {
  const heapSize = async (): Promise<number> => {
    await session.send("HeapProfiler.collectGarbage");
    return (await session.send("Runtime.getHeapUsage")).usedSize;
  };
  await page.goto(url);
  const [heapBefore, requestsBefore] = [await heapSize(), site.requests];
  const open = await page.evaluate(() => bench.start());
  // Long enough for a request that an editor puts off.
  await page.waitForTimeout(500);
  const opened = { open, heap: (await heapSize()) - heapBefore, requests: site.requests - requestsBefore };

  await page.locator("[contenteditable=true] > p:nth-child(6)").click({ position: { x: 30, y: 8 } });
  await page.waitForTimeout(300);
  return { ...opened, key: median((await type(page, TYPED)).map(({ from, to }) => to - from)) };
}

async function timeToFirstKey(page: Page, session: CDPSession, url: string): Promise<number> {
  await session.send("Network.enable");
  await session.send("Network.emulateNetworkConditions", THROTTLED);
  await page.goto(`${url}?start`);
  await page.evaluate(() => bench.ready);
  const [first] = await type(page, "^");
  return first?.to ?? Number.NaN;
}

function claim(text: string, ratio: number, most: number): void {
  console.log(`${text}, at most ${fixed(most)} ×: ${fixed(ratio, 2)}, ${verdict(ratio <= most)}`);
}

async function benchLongTexts(browser: Browser, site: EditorSite): Promise<void> {
  const measure = async (paragraphs: number, names: string[], turns: { warmUp: number; rounds: number }) => {
    const contenders = names.map((name) => {
      const [editor, hash] = name === LISTENING ? ["Tiptap", "#listen"] : [name, ""];
      const url = site.publish(EDITORS[editor] as Contender, paragraphsWithTokens(paragraphs)) + hash;
      return [name, () => inNewTab(browser, (page, session) => openAndType(page, session, site, url))];
    });
    const samples = await inTurns<Sample>(Object.fromEntries(contenders), turns);
    const of = (name: string, key: keyof Sample): number =>
      median(samples.get(name)?.map((sample) => sample[key]) ?? []);
    printTable(
      `${paragraphs.toLocaleString("en")} paragraphs with a token in each, in Chromium ${browser.version()}`,
      ["", "Open, ms", "Keystroke, ms", "Heap, MB", "Requests"],
      names.map((name) => [
        name,
        fixed(of(name, "open"), 0),
        fixed(of(name, "key")),
        fixed(of(name, "heap") / 1e6),
        fixed(of(name, "requests"), 0),
      ]),
    );
    return of;
  };
  const small = await measure(2000, Object.keys(EDITORS), { warmUp: 1, rounds: 5 });
  claim("Opening with the request, against Tiptap", small(ASKING, "open") / small("Tiptap", "open"), 1.3);
  claim("Opened beforehand, against Tiptap", small(OPENED, "open") / small("Tiptap", "open"), 1);
  const large = await measure(20_000, [ASKING, "Tiptap", LISTENING], { warmUp: 0, rounds: 3 });
  claim("A keystroke, against Tiptap", large(ASKING, "key") / large("Tiptap", "key"), 1);
  claim("Opening ten times the text, in time", large(ASKING, "open") / small(ASKING, "open"), 15);
  claim("Opening ten times the text, in memory", large(ASKING, "heap") / small(ASKING, "heap"), 15);
}

async function benchFirstKey(browser: Browser, site: EditorSite, posts: string[]): Promise<void> {
  const post = posts.toSorted((a, b) => a.length - b.length)[posts.length >> 1] ?? "";
  const contenders = Object.entries({ ...EDITORS, ...REBUNDLED }).map(([name, contender]) => {
    const url = site.publish(contender, post);
    return [name, () => inNewTab(browser, (page, session) => timeToFirstKey(page, session, url))];
  });
  const samples = await inTurns<number>(Object.fromEntries(contenders), { warmUp: 0, rounds: 3 });
  printTable(
    `From navigation to the first keystroke, for the median post (${post.length} characters), at 1.6 Mbit/s and 150 ms`,
    ["", "ms"],
    [...samples].map(([name, times]) => [name, fixed(median(times), 0)]),
  );
}

export async function benchEditor(posts: string[]): Promise<void> {
  const site = await serveEditors(Object.values({ ...EDITORS, ...REBUNDLED }));
  let browser: Browser | undefined;
  try {
    browser = await chromium.launch(chromiumOptions());
    await benchLongTexts(browser, site);
    await benchFirstKey(browser, site, posts);
  } finally {
    await browser?.close();
    site.stop();
  }
}
