/* Serves each editor as a site would: minified, compressed, and with its text in the page. */

import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { basename, join } from "node:path";
import { buffer } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { BENCH_FOLDER, createSite, postTo } from "./setup.ts";

export interface Contender {
  /** The script in pages/. */
  page: string;
  /** Whether it loads the package's own browser build. Otherwise esbuild bundles the editor with the script. */
  prebuilt?: boolean;
  /** Whether the server opens the text while it makes the page. */
  opened?: boolean;
}

export interface EditorSite {
  /** The address of a page that holds `source`. Its script calls `start` at once if the address ends in `?start`. */
  publish(contender: Contender, source: string): string;
  /** How often the handler has been asked. */
  requests: number;
  stop(): void;
}

const TYPES: Record<string, string> = { js: "text/javascript", css: "text/css" };

const BROWSER_BUILD = join(BENCH_FOLDER, "../../dist/browser");

/** Each contender's own files are under its index. */
async function bundlePages(contenders: Contender[]): Promise<Map<string, Buffer>> {
  const files = new Map<string, Buffer>();
  for (const name of readdirSync(BROWSER_BUILD))
    files.set(`/assets/${name}`, gzipSync(readFileSync(join(BROWSER_BUILD, name))));
  for (const [index, { page, prebuilt }] of contenders.entries()) {
    const editor = prebuilt ? "/assets/macrobridge.js" : join(BENCH_FOLDER, "../../dist/editor/src/index.js");
    const { outputFiles } = await build({
      entryPoints: { page: join(BENCH_FOLDER, "pages", `${page}.js`) },
      alias: { "macrobridge/editor": editor },
      external: ["/assets/*"],
      bundle: true,
      splitting: true,
      minify: true,
      format: "esm",
      outdir: "out",
      write: false,
    });
    for (const { path, contents } of outputFiles) files.set(`/${index}/${basename(path)}`, gzipSync(contents));
  }
  const css = readFileSync(join(BENCH_FOLDER, "node_modules/ckeditor5/dist/ckeditor5.css"));
  return files.set("/ckeditor.css", gzipSync(css));
}

export async function serveEditors(contenders: Contender[]): Promise<EditorSite> {
  const files = await bundlePages(contenders);
  const renderer = await createSite({ cache: false });
  const handler = renderer.handler({ authorize: () => ({ formats: "all" }) });
  const published: [Contender, string][] = [];

  async function writePage(contender: Contender, source: string): Promise<string> {
    const { page, prebuilt, opened } = contender;
    const text = opened ? await renderer.open(source) : JSON.stringify(source).replaceAll("<", "\\u003c");
    return `<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,">
      ${files.has(`/${page}.css`) ? `<link rel="stylesheet" href="/${page}.css">` : ""}
      ${prebuilt ? '<script type="module" src="/assets/macrobridge.js"></script>' : ""}
      <script type="module" src="/${contenders.indexOf(contender)}/page.js"></script>
      <body style="width: 700px; margin: auto"><div id="editor"></div>
      <script type="application/json" id="${opened ? "opened" : "source"}">${text}</script>`;
  }

  const server = createServer(async (request, response) => {
    const [path = ""] = (request.url ?? "").split("?");
    const send = (type: string, gzipped: Buffer): void =>
      void response.writeHead(200, { "content-type": type, "content-encoding": "gzip" }).end(gzipped);
    const [file, page] = [files.get(path), published[Number(path.slice(1))]];
    if (path.startsWith("/macrobridge/")) {
      site.requests++;
      const body = JSON.parse(String(await buffer(request)));
      send("application/json", gzipSync(await postTo(handler, basename(path), body), { level: 1 }));
    } else if (file) send(TYPES[path.split(".").at(-1) ?? ""] ?? "", file);
    else if (page) send("text/html", gzipSync(await writePage(...page), { level: 1 }));
    else response.writeHead(404).end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const site: EditorSite = {
    publish: (...page) => `http://127.0.0.1:${(server.address() as AddressInfo).port}/${published.push(page) - 1}`,
    requests: 0,
    stop: () => void server.close().closeAllConnections(),
  };
  return site;
}
