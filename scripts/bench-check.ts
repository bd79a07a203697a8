// Measures the built `macrobridge check` on exports of 5,000 and 50,000 posts, made by repeating a file of posts.
// Usage: npm run build && tsx scripts/bench-check.ts POSTS.json [wxr|jsonl]
import { spawnSync } from "node:child_process";
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, statSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const MOST_MEGABYTES = 300;
const CLI = join(import.meta.dirname, "../dist/server/src/cli/main.js");
const REPORT_USAGE = `data:text/javascript,process.on("exit", () => console.error(JSON.stringify(process.resourceUsage())))`;

const [file, kind = "wxr"] = process.argv.slice(2);
if (!file) throw new Error("Usage: tsx scripts/bench-check.ts POSTS.json [wxr|jsonl]");
const posts: { title: string; source: string }[] = JSON.parse(readFileSync(file, "utf8")).filter(
  ({ source }: { source: string }) => source.trim(),
);
const cdata = (text: string): string => `<![CDATA[${text.replaceAll("]]>", "]]]]><![CDATA[>")}]]>`;

function writeExport(path: string, size: number): void {
  const handle = openSync(path, "w");
  if (kind === "wxr") writeSync(handle, '<?xml version="1.0" encoding="UTF-8"?>\n<rss version="2.0"><channel>\n');
  for (let id = 1; id <= size; id++) {
    const { title, source } = posts[id % posts.length] as (typeof posts)[number];
    const item = `<item><title>${cdata(title)}</title><content:encoded>${cdata(source)}</content:encoded><wp:post_id>${id}</wp:post_id></item>`;
    writeSync(handle, `${kind === "wxr" ? item : JSON.stringify({ id, title, source, format: "classic" })}\n`);
  }
  if (kind === "wxr") writeSync(handle, "</channel></rss>\n");
  closeSync(handle);
}

const folder = mkdtempSync(join(tmpdir(), "macrobridge-bench-"));
try {
  for (const size of [5000, 50_000]) {
    const path = join(folder, `export.${kind}`);
    writeExport(path, size);
    const started = performance.now();
    const options = { encoding: "utf8", maxBuffer: 2 ** 30 } as const;
    const { stdout, stderr } = spawnSync(
      process.execPath,
      ["--import", REPORT_USAGE, CLI, "check", "--json", path],
      options,
    );
    const seconds = (performance.now() - started) / 1000;
    if (!stdout) throw new Error(stderr);
    const { texts, errors, warnings } = JSON.parse(stdout).summary;
    const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(stderr);
    const megabytes = (maxRSS * 1024) / 1e6;
    console.log(
      `${texts} posts, ${(statSync(path).size / 1e6).toFixed(0)} MB of ${kind}, ${errors + warnings} problems: ` +
        `${seconds.toFixed(1)} s, ${((userCPUTime + systemCPUTime) / 1e6).toFixed(1)} s of CPU, peak memory ${megabytes.toFixed(0)} MB`,
    );
    if (texts !== size || megabytes >= MOST_MEGABYTES) process.exitCode = 1;
  }
} finally {
  rmSync(folder, { recursive: true });
}
