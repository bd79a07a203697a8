import { mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { serve } from "@hono/node-server";
import { createApp } from "./app.ts";
import { RELOAD_SCRIPT, withReloading } from "./reload.ts";
import { Site } from "./site.ts";
import { openDatabase } from "./store/database.ts";
import { addSamples } from "./store/samples.ts";

function fail(message: string): never {
  console.error(message);
  process.exit(1);
}

function wholeNumber(variable: string, fallback: number, maximum: number): number {
  const written = process.env[variable] || String(fallback);
  if (/^\d+$/.test(written) && Number(written) <= maximum) return Number(written);
  return fail(`${variable} must be a number from 0 to ${maximum}, not "${written}".`);
}

function openSite(): Site {
  const path = process.env.DEMO_DATABASE || fileURLToPath(new URL("../data/harbour-post.db", import.meta.url));
  const extraAssets = wholeNumber("DEMO_EXTRA_ASSETS", 0, 1_000_000);
  try {
    mkdirSync(dirname(path), { recursive: true });
    const database = openDatabase(path, (empty) => addSamples(empty, extraAssets));
    return new Site(database, process.env.REDIS_URL);
  } catch (error) {
    return fail(`The demo cannot start with the database ${path}: ${(error as Error).message}`);
  }
}

const port = wholeNumber("PORT", 3000, 65_535);
const reloads = process.argv.includes("--reload");
const site = openSite();
// The scripts are bundled while the server already answers; a request for one waits until they are ready.
const scripts = import("./bundle.ts")
  .then(({ bundle }) => bundle(new URL("../client/main.ts", import.meta.url)))
  .then((files) => (reloads ? files.set("main.js", files.get("main.js") + RELOAD_SCRIPT) : files));
const app = createApp(site, scripts);

serve({ fetch: (reloads ? withReloading(app) : app).fetch, hostname: "127.0.0.1", port }, (address) => {
  console.log(`Harbour Post is at http://127.0.0.1:${address.port}`);
}).on("error", (error: NodeJS.ErrnoException) => {
  const cause = error.code === "EADDRINUSE" ? "is already in use" : `cannot be used (${error.code})`;
  fail(`Port ${port} ${cause}. Choose another, as in: PORT=3001 npm start`);
});
