import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { type Browser, chromium } from "@playwright/test";
import { bundle } from "../../demo/server/bundle.ts";
import { chromiumOptions } from "../tools.ts";
import { fixed, inTurns, median, printTable, verdict } from "./measure.ts";
import { paragraphsWithTokens } from "./posts.ts";
import { BENCH_FOLDER, createSite, loadServer } from "./setup.ts";

const EDITORS = { macrobridge: "macrobridge", Tiptap: "tiptap", "CKEditor 5": "ckeditor", TinyMCE: "tinymce" };
const TYPED = "thequickbrownfoxjumpsoveradog";

interface Sample {
  open: number;
  key: number;
  heap: number;
  requests: number;
}

/** What each script in pages/ offers. The function that it resolves to gives the editor's text. */
interface BenchWindow {
  openEditor(element: HTMLElement, source: string): Promise<() => string>;
  readEditor(): string;
}

async function serveEditors(): Promise<{ url: string; requests(): number; stop(): void }> {
  const files = new Map<string, string>();
  for (const page of Object.values(EDITORS)) {
    for (const [name, code] of await bundle(new URL(`./pages/${page}.js`, import.meta.url)))
      files.set(`/${name}`, code);
    const css =
      page === "ckeditor" ? readFileSync(join(BENCH_FOLDER, "node_modules/ckeditor5/dist/ckeditor5.css")) : "";
    const head = `<meta charset="utf-8"><style>${css}</style><script type="module" src="/${page}.js"></script>`;
    files.set(`/${page}`, `<!doctype html>${head}<body style="width: 700px; margin: auto"><div id="editor"></div>`);
  }
  const site = await createSite({ cache: false });
  const handle = (await loadServer()).toNodeHandler(site.handler({ authorize: () => ({ formats: "all" }) }));
  let requests = 0;
  const server = createServer((request, response) => {
    const path = request.url ?? "";
    if (path.startsWith("/macrobridge/")) {
      requests++;
      return handle(request, response);
    }
    const type = path.endsWith(".js") ? "text/javascript" : "text/html";
    response.writeHead(files.has(path) ? 200 : 404, { "content-type": type }).end(files.get(path));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return { url, requests: () => requests, stop: () => void server.close().closeAllConnections() };
}

/** In a new tab, so that each editor starts cold, as it does for an author. */
async function openAndType(browser: Browser, url: string, source: string, requests: () => number): Promise<Sample> {
  const page = await browser.newPage();
  try {
    const session = await page.context().newCDPSession(page);
    const heapSize = async (): Promise<number> => {
      await session.send("HeapProfiler.collectGarbage");
      return (await session.send("Runtime.getHeapUsage")).usedSize;
    };
    await page.goto(url);
    const [heapBefore, requestsBefore] = [await heapSize(), requests()];
    const open = await page.evaluate(async (text) => {
      const bench = window as unknown as BenchWindow;
      const began = performance.now();
      bench.readEditor = await bench.openEditor(document.getElementById("editor") as HTMLElement, text);
      await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
      return performance.now() - began;
    }, source);
    // Long enough for a request that an editor puts off.
    await page.waitForTimeout(500);
    const opened = { open, heap: (await heapSize()) - heapBefore, requests: requests() - requestsBefore };

    await page
      .locator("[contenteditable=true] p")
      .nth(5)
      .click({ position: { x: 30, y: 8 } });
    await page.waitForTimeout(300);
    const began = performance.now();
    await page.keyboard.type(TYPED);
    const key = (performance.now() - began) / TYPED.length;
    await page.waitForFunction((typed) => (window as unknown as BenchWindow).readEditor().includes(typed), TYPED);
    return { ...opened, key };
  } finally {
    await page.close();
  }
}

export async function benchEditor(): Promise<void> {
  const server = await serveEditors();
  let browser: Browser | undefined;
  try {
    browser = await chromium.launch(chromiumOptions());
    const contender = (page: string, paragraphs: number) => () =>
      openAndType(browser as Browser, `${server.url}/${page}`, paragraphsWithTokens(paragraphs), server.requests);
    const contenders = Object.entries(EDITORS).map(([name, page]) => [name, contender(page, 2000)]);
    const samples = new Map([
      ...(await inTurns<Sample>(Object.fromEntries(contenders), { warmUp: 1, rounds: 7 })),
      ...(await inTurns({ large: contender("macrobridge", 20_000) }, { warmUp: 0, rounds: 3 })),
    ]);
    const of = (name: string, key: keyof Sample): number =>
      median(samples.get(name)?.map((sample) => sample[key]) ?? []);
    const row = (name: string, label = name): string[] => [
      label,
      fixed(of(name, "open"), 0),
      fixed(of(name, "key")),
      fixed(of(name, "heap") / 1e6),
    ];
    printTable(
      `2,000 paragraphs with a token in each, in Chromium ${browser.version()}`,
      ["", "Open, ms", "Keystroke, ms", "Heap, MB"],
      [...Object.keys(EDITORS).map((name) => row(name)), row("large", "macrobridge, 20,000 paragraphs")],
    );
    const compare = (claim: string, ratio: number, most: number): void =>
      console.log(`${claim}: ${fixed(ratio, 2)}, ${verdict(ratio <= most)}`);
    compare("Opens faster than CKEditor 5", of("macrobridge", "open") / of("CKEditor 5", "open"), 1);
    compare(
      "Keystroke, reading the source, at most 1.2 × Tiptap's",
      of("macrobridge", "key") / of("Tiptap", "key"),
      1.2,
    );
    compare("Ten times as large, at most 15 × the time", of("large", "open") / of("macrobridge", "open"), 15);
    compare("Ten times as large, at most 15 × the memory", of("large", "heap") / of("macrobridge", "heap"), 15);
    const requests = Math.max(...[...samples.values()].flat().map((sample) => sample.requests));
    console.log(`One request to open: ${requests}, ${verdict(requests === 1)}`);
  } finally {
    await browser?.close();
    server.stop();
  }
}
