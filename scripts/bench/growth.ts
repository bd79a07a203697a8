import { GCProfiler, getHeapStatistics } from "node:v8";
import { collectGarbage, fixed, inTurns, medianTiming, printTable, timed, verdict } from "./measure.ts";
import { paragraphsWithTokens } from "./posts.ts";
import { createSite } from "./setup.ts";

const SMALL = 100_000;
const fill = (unit: string): string => unit.repeat(Math.ceil(SMALL / unit.length));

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

export async function benchGrowth(posts: string[]): Promise<void> {
  const site = await createSite({ cache: false });
  const handler = site.handler({ authorize: () => ({ formats: "all" }) });
  const works = {
    async render(source: string): Promise<void> {
      const { html, overLimit } = await site.render(source);
      if (overLimit) throw new Error(`a text was over the limit ${overLimit}`);
      Buffer.byteLength(html);
    },
    async open(source: string): Promise<void> {
      const body = JSON.stringify({ source, format: "full_html" });
      const headers = { "content-type": "application/json" };
      const response = await handler(new Request("http://localhost/open", { method: "POST", headers, body }));
      if (!response.ok) throw new Error(`opening a text failed: ${await response.text()}`);
      await response.arrayBuffer();
    },
  };
  const texts = {
    posts: somePosts(posts),
    "paragraphs with tokens": paragraphsWithTokens(1000),
    "top-level blocks": fill("<p>One line.</p>\n"),
    "runs of [": fill(`${"[".repeat(999)} `),
    "unclosed macros": fill('[caption width="300"] A few words. '),
    "deep nesting": fill(`${"<div>".repeat(200)}deep${"</div>".repeat(200)}`),
  };

  const rows: string[][] = [];
  for (const [workName, work] of Object.entries(works)) {
    for (const [name, small] of Object.entries(texts)) {
      const large = small.repeat(10);
      // Ten small texts against one large, so that both runs are long enough to pay for their garbage.
      const tenSmall = async (): Promise<void> => {
        for (let count = 0; count < 10; count++) await work(small);
      };
      const contenders = { small: () => timed(tenSmall), large: () => timed(() => work(large)) };
      const samples = await inTurns(contenders, { warmUp: 1, rounds: workName === "render" ? 11 : 5 });
      const [ten, one] = [medianTiming(samples.get("small")), medianTiming(samples.get("large"))];
      const memory = (10 * (await allocation(() => work(large)))) / (await allocation(tenSmall));
      const time = (10 * one.clock) / ten.clock;
      const figures = [ten.clock / 10, one.clock, time, (10 * one.cpu) / ten.cpu, memory].map((figure) =>
        fixed(figure),
      );
      rows.push([`${workName}: ${name}`, ...figures, verdict(time <= 12 && memory <= 12)]);
    }
  }
  const head = ["", "100 kB, ms", "1 MB, ms", "× time", "× CPU time", "× memory", "at most 12"];
  printTable("A text ten times as large, on the server", head, rows);
}
