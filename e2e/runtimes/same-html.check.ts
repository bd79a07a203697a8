import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { expect } from "@playwright/test";
import { build } from "esbuild";
import { inProject, ROOT, run, test } from "./support.ts";

/** Each needs a library that loads on use, or something that Node has a module for. */
const KNOWN = [
  ["markdown", "**b** [site:name]", "<strong>b</strong> Harbour Post"],
  ["restricted_html", "See www.example.org", 'href="https://www.example.org"'],
  ["textile", "*b*", "<strong>b</strong>"],
  ["bbcode", "[b]b[/b]", "<strong>b</strong>"],
  ["wiki", "'''b'''...", "<b>b</b>…"],
  ["full_html", "[[asset:image:%C3%A9]]", "/img/é.png"],
  ["small", "ééé", "limit-exceeded"],
];

function readTexts() {
  const folder = process.env.CORPUS && resolve(ROOT, process.env.CORPUS);
  const read = (name) => (folder ? JSON.parse(readFileSync(join(folder, name), "utf8")) : []);
  const samples = join(ROOT, "demo/samples");
  const posts = [
    ...readdirSync(samples).map((name) => ({ source: readFileSync(join(samples, name), "utf8") })),
    ...read("posts.json"),
  ];
  return [
    ...KNOWN.map(([format, source]) => ({ format, source })),
    ...posts.flatMap(({ source }) => ["classic", "full_html"].map((format) => ({ format, source }))),
    ...read("markdown.json").map(({ source }) => ({ format: "markdown", source })),
  ];
}

const texts = JSON.stringify(readTexts());
/** Bundles go here, with no node_modules to fall back on. */
let folder = "";
let expected = [];

const runCommand = (runtime, file) => run(folder, runtime, file, join(folder, "texts.json"));
const expectSame = (json) => expect(JSON.parse(json)).toEqual(expected);
const bundle = (entry, options) =>
  build({ absWorkingDir: inProject(), entryPoints: [`bundles/${entry}.js`], bundle: true, format: "esm", ...options });

test.describe.configure({ mode: "default" });
test.beforeAll(async () => {
  folder = mkdtempSync(join(tmpdir(), "macrobridge-bundles-"));
  writeFileSync(join(folder, "texts.json"), texts);
  expected = JSON.parse(await runCommand("node", inProject("bundles/command.js")));
  for (const [index, [, , wanted]] of KNOWN.entries()) {
    const { html, diagnostics } = expected[index];
    expect(html || diagnostics[0].code).toContain(wanted);
  }
  console.log(`${expected.length} texts`);
});
test.afterAll(() => rmSync(folder, { recursive: true, force: true }));

for (const [format, extension] of Object.entries({ esm: "mjs", cjs: "cjs" })) {
  test(`esbuild's ${format} bundle renders as Node does, and holds no Redis client`, async () => {
    const outfile = join(folder, `bundle.${extension}`);
    await bundle("command", { platform: "node", format, outfile, minify: true });
    expectSame(await runCommand("node", outfile));
    expect(readFileSync(outfile, "utf8").includes("ClusterAllFailedError")).toBe(false);
  });
}

test("Bun renders as Node does", async () => {
  const [platform] = readdirSync(inProject("node_modules/@oven"));
  expectSame(await runCommand(inProject("node_modules/@oven", platform, "bin/bun"), inProject("bundles/command.js")));
});

for (const compatibilityFlags of [[], ["nodejs_compat"]]) {
  test(`workerd with the flags [${compatibilityFlags}] renders as Node does`, async () => {
    const { outputFiles } = await bundle("workerd", { conditions: ["workerd", "worker"], write: false });
    const { Miniflare } = createRequire(inProject("package.json"))("miniflare");
    const modules = [{ type: "ESModule", path: "worker.js", contents: outputFiles[0].text }];
    // With `cf`, Miniflare would fetch a sample of request data from Cloudflare.
    const workerd = new Miniflare({ modules, compatibilityDate: "2026-04-01", compatibilityFlags, cf: false });
    try {
      expectSame(await (await workerd.dispatchFetch("http://localhost/", { method: "POST", body: texts })).text());
    } finally {
      await workerd.dispose();
    }
  });
}

test("Chromium renders as Node does, and loads no markup library at first", async ({ page, host }) => {
  const { metafile } = await bundle("render", { splitting: true, outdir: folder, metafile: true });
  writeFileSync(join(folder, "index.html"), "<!doctype html><title>Test</title>");
  await page.goto(await host(folder));
  const loaded = [];
  page.on("request", (request) => loaded.push(request.url().split("/").at(-1)));
  const render = (json) => page.evaluate(async (json) => (await import("./render.js")).renderAll(json), json);
  const libraries = () =>
    Object.entries(metafile.outputs)
      .flatMap(([path, { inputs }]) => (loaded.includes(path.split("/").at(-1)) ? Object.keys(inputs) : []))
      .flatMap(
        (path) => /node_modules\/(markdown-it|textile-js|@bbob|re2js|linkify-it|ioredis)\//.exec(path)?.[1] ?? [],
      );
  await render('[{ "source": "<p>[site:name]</p>" }]');
  expect(libraries()).toEqual([]);
  expectSame(await render(texts));
  expect(new Set(libraries())).toEqual(new Set(["markdown-it", "textile-js", "@bbob", "re2js", "linkify-it"]));
});
