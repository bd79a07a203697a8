import { GCProfiler, getHeapStatistics } from "node:v8";
import { collectGarbage, fixed, inTurns, medianTiming, printTable, timed, verdict } from "./measure.ts";
import { paragraphsWithTokens } from "./posts.ts";
import { createSite, postTo } from "./setup.ts";

const SMALL = 100_000;

/** Makes a text that is some times the small size. */
type Text = (times: number) => string;

const repeated =
  (unit: string, before = "", after = ""): Text =>
  (times) =>
    before + unit.repeat(times * Math.ceil(SMALL / unit.length)) + after;

const blocksWithIds: Text = (times) =>
  Array.from({ length: times * 2500 }, (_, index) => `<p id="p${100_000 + index}">A line, with an id.</p>\n`).join("");

/** Whole posts, up to about the size of the other texts. */
function somePosts(posts: string[]): string {
  let text = "";
  for (const post of posts) if (text.length + post.length <= SMALL) text += `${post}\n\n`;
  return text || paragraphsWithTokens(1000);
}

/** Bytes allocated, whether or not they were freed again. Unlike the heap's peak, it does not depend on luck. */
async function allocation(work: () => Promise<unknown>): Promise<number> {
  collectGarbage();
  const profiler = new GCProfiler();
  profiler.start();
  let bytes = -getHeapStatistics().used_heap_size;
  await work();
  bytes += getHeapStatistics().used_heap_size;
  for (const { beforeGC, afterGC } of profiler.stop().statistics) {
    bytes += beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize;
  }
  return bytes;
}

/** `scale` multiplies both sizes. */
export async function benchGrowth(posts: string[], scale: number): Promise<void> {
  // At the larger scales the densest texts are over the default limits.
  const site = await createSite({ cache: false, limits: { nodes: 2_000_000, domNodes: 2_000_000 } });
  const handler = site.handler({ authorize: () => ({ formats: "all" }) });
  const works = {
    async render(source: string): Promise<void> {
      const { html, overLimit } = await site.render(source);
      if (overLimit) throw new Error(`a text was over the limit ${overLimit}`);
      Buffer.byteLength(html);
    },
    open: async (source: string): Promise<void> =>
      void (await postTo(handler, "open", { source, format: "full_html" })),
  };
  const texts: Record<string, Text> = {
    posts: (times) => somePosts(posts).repeat(times),
    "paragraphs with tokens": (times) => paragraphsWithTokens(1000).repeat(times),
    "top-level blocks": repeated("<p>One line.</p>\n"),
    "blocks with ids": blocksWithIds,
    "blocks in one div": repeated("<p>One line.</p>\n", "<div>", "</div>"),
    "blocks in an unclosed b": repeated("<p>One line.</p>\n", "<b>"),
    "blocks in a div in a b": repeated("<p>One line.</p>\n", "<b><div>"),
    "rows of one table": repeated("<tr><td>One cell</td><td>Another</td></tr>\n", "<table>", "</table>"),
    "runs of [": repeated(`${"[".repeat(999)} `),
    "unclosed macros": repeated('[caption width="300"] A few words. '),
    "deep nesting": repeated(`${"<div>".repeat(200)}deep${"</div>".repeat(200)}`),
  };

  const rows: string[][] = [];
  for (const [workName, work] of Object.entries(works)) {
    for (const [name, text] of Object.entries(texts)) {
      const [small, large] = [text(scale), text(10 * scale)];
      // Ten small texts against one large, so that both runs are long enough to pay for their garbage.
      const tenSmall = async (): Promise<void> => {
        for (let count = 0; count < 10; count++) await work(small);
      };
      const contenders = { small: () => timed(tenSmall), large: () => timed(() => work(large)) };
      const samples = await inTurns(contenders, { warmUp: 1, rounds: workName === "render" ? 31 : 9 });
      const [ten, one] = [medianTiming(samples.get("small")), medianTiming(samples.get("large"))];
      const memory = (10 * (await allocation(() => work(large)))) / (await allocation(tenSmall));
      const time = (10 * one.clock) / ten.clock;
      const figures = [ten.clock / 10, one.clock, time, (10 * one.cpu) / ten.cpu, memory].map((figure) =>
        fixed(figure),
      );
      rows.push([`${workName}: ${name}`, ...figures, verdict(time <= 15 && memory <= 15)]);
    }
  }
  const head = ["", `${scale * 100} kB, ms`, `${scale} MB, ms`, "× time", "× CPU time", "× memory", "at most 15"];
  printTable("A text ten times as large, on the server", head, rows);
}
