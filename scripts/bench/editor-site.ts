/* Serves each editor as a site would: minified, compressed, and with its text in the page. */

import { once } from "node:events";
import { readFileSync } from "node:fs";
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

async function bundlePages(pages: string[]): Promise<Map<string, Buffer>> {
  const files = new Map<string, Buffer>();
  for (const page of pages) {
    const { outputFiles } = await build({
      entryPoints: [join(BENCH_FOLDER, "pages", `${page}.js`)],
      alias: { "macrobridge/editor": join(BENCH_FOLDER, "../../packages/editor/src/index.ts") },
      bundle: true,
      splitting: true,
      minify: true,
      format: "esm",
      outdir: "out",
      write: false,
    });
    for (const { path, contents } of outputFiles) files.set(`/${basename(path)}`, gzipSync(contents));
  }
  const css = readFileSync(join(BENCH_FOLDER, "node_modules/ckeditor5/dist/ckeditor5.css"));
  return files.set("/ckeditor.css", gzipSync(css));
}

export async function serveEditors(pages: string[]): Promise<EditorSite> {
  const files = await bundlePages(pages);
  const renderer = await createSite({ cache: false });
  const handler = renderer.handler({ authorize: () => ({ formats: "all" }) });
  const published: [Contender, string][] = [];

  async function writePage({ page, opened }: Contender, source: string): Promise<string> {
    const text = opened ? await renderer.open(source) : JSON.stringify(source).replaceAll("<", "\\u003c");
    return `<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,">
      ${files.has(`/${page}.css`) ? `<link rel="stylesheet" href="/${page}.css">` : ""}
      <script type="module" src="/${page}.js"></script>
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
