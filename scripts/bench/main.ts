import { availableParallelism, cpus, loadavg } from "node:os";
import { parseArgs } from "node:util";
import { benchEditor } from "./editor.ts";
import { benchGrowth } from "./growth.ts";
import { benchLimits } from "./limits.ts";
import { benchLoad } from "./load.ts";
import { benchPaths, benchStart } from "./paths.ts";
import { generateMarkdown, generatePosts, readPosts } from "./posts.ts";
import { benchRender } from "./render.ts";
import { prepare } from "./setup.ts";

const USAGE =
  "Usage: npm run bench -- [--only render,paths,start,growth,editor,load,limits] [--scale 1|2|3] [--seconds 30] [--cases REGEXP] [--markdown PAGES.json] [POSTS.json]";

try {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      only: { type: "string" },
      markdown: { type: "string" },
      scale: { type: "string", default: "1" },
      cases: { type: "string", default: "" },
      seconds: { type: "string", default: "30" },
    },
  });
  const [file] = positionals;
  const [scale, seconds] = [Number(values.scale), Number(values.seconds)];
  const posts = file ? readPosts(file) : generatePosts(135);
  const parts = new Map([
    ["render", () => benchRender(posts)],
    ["paths", () => benchPaths(posts, values.markdown ? readPosts(values.markdown) : generateMarkdown(84))],
    ["start", () => benchStart()],
    ["growth", () => benchGrowth(posts, scale)],
    ["editor", () => benchEditor(posts)],
    ["load", () => benchLoad(posts, seconds)],
    ["limits", () => benchLimits(new RegExp(values.cases))],
  ]);
  const chosen = values.only?.split(",") ?? ["render", "paths", "start", "growth", "editor", "load"];
  // At a larger scale the densest text is over the limit on macros.
  const inRange = [1, 2, 3].includes(scale) && seconds >= 1;
  if (positionals.length > 1 || !inRange || !chosen.every((name) => parts.has(name))) throw new Error(USAGE);

  prepare();
  const kilobytes = Math.round(Buffer.byteLength(posts.join("")) / 1000);
  console.log(`\n${posts.length} posts (${kilobytes} kB), ${file ? `from ${file}` : "generated"}`);
  console.log(`Node ${process.version}, ${availableParallelism()} × ${cpus()[0]?.model}, load ${loadavg()[0]}`);
  for (const name of chosen) await parts.get(name)?.();
} catch (error) {
  console.error(`bench: ${error instanceof Error ? error.message : error}`);
  process.exitCode = 1;
}
