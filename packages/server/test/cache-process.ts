import { readFileSync } from "node:fs";
import { createRenderer, defineMacro, redisCache } from "../src/index.ts";

/* One of several servers. `[title]` shows the file that they share, as they would a database. */

const [url, file, timeoutMs] = process.argv.slice(2);
let runs = 0;
const errors = [];
const title = defineMacro({
  name: "title",
  render({ dependsOn }) {
    runs++;
    dependsOn({ tags: ["title"] });
    return readFileSync(file, "utf8");
  },
});
const renderer = createRenderer({
  macros: [title],
  cache: redisCache({ url, timeoutMs: Number(timeoutMs) }),
  onError: (_, where) => errors.push(where),
});

process.on("message", async (task) => {
  runs = 0;
  const result = await (task === "render" ? renderer.render("[title]") : renderer.invalidate("title"));
  process.send({ html: result?.html, cached: runs === 0, errors });
});
