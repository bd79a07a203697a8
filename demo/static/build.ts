/* Writes the playground as files that any web server can host, at any path. */

import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { html } from "hono/html";
import { playgroundPanes } from "../server/pages/playground.ts";
import { Site } from "../server/site.ts";
import { openDatabase } from "../server/store/database.ts";
import { addSamples, readSample } from "../server/store/samples.ts";
import type { SiteData } from "./main.ts";

const [folder = "build/playground"] = process.argv.slice(2);
const site = new Site(openDatabase(":memory:", (database) => addSamples(database, 0)));
const articles = site.articles.list();
const data: SiteData = {
  formats: site.formats.read().formats,
  assets: site.assets.search({ limit: 1000 }).assets,
  articles,
};

cpSync(join(import.meta.dirname, "../public"), folder, { recursive: true });
await build({
  entryPoints: [join(import.meta.dirname, "main.ts")],
  outdir: join(folder, "js"),
  define: { SITE_DATA: JSON.stringify(data).replace(/"\/(?=(img|media)\/)/g, '"') },
  bundle: true,
  splitting: true,
  minify: true,
  format: "esm",
  target: "es2022",
});

const { formats } = site.current().setup;
const page = await html`<!doctype html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <title>macrobridge playground</title>
  <link rel="icon" href="img/logo.svg">
  <link rel="stylesheet" href="theme.css">
  <link rel="stylesheet" href="site.css">
  <script type="module" src="js/main.js"></script>
</head>
<body>
  <main id="main">
    ${playgroundPanes({ formats, format: "full_html", source: readSample("playground.html"), articles })}
    <div class="toast" id="toast" aria-live="polite"></div>
  </main>
</body>
</html>`;
writeFileSync(join(folder, "index.html"), page.toString());
console.log(`Wrote ${folder}`);
