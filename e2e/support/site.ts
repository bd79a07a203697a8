import { once } from "node:events";
import { createServer } from "node:http";
import { createRenderer, toNodeHandler } from "macrobridge/server";
import { bundle } from "../../demo/server/bundle.ts";
import { PIER, testMacros } from "../../packages/server/test/sample-macros.ts";

export { PIER, testMacros };

const CSS = `body { font: 16px/1.5 sans-serif; width: 640px; margin: 80px auto } figure, .rule, .tip, .media { margin: 24px 0 }
  .tip { background: #e7f3f1 } aside.tip { padding: 12px } aside > .tip-title { display: block } .align-left { float: left } .align-right { float: right }`;
const PAGE = `<!doctype html><html lang="en"><meta charset="utf-8"><title>Test</title><link rel="stylesheet" href="/site.css">
  <script type="module" src="/page-entry.js"></script><main><div id="first"></div><div id="second"></div></main></html>`;
const IMAGE =
  '<svg xmlns="http://www.w3.org/2000/svg" width="120" height="60" viewBox="0 0 2 1"><rect width="2" height="1" fill="#2f6f8f"/></svg>';

let scripts = null;

/** A bare page with the editor's code on it, and a handler for a renderer of the test's own. */
export async function startSite(
  options = {},
  { headers = {}, authorize = (_, { draft }) => ({ formats: "all", context: { draft } }) } = {},
) {
  scripts ??= bundle(new URL("./page-entry.ts", import.meta.url));
  const files = await scripts;
  const errors = [];
  const renderer = createRenderer({
    onError: (error) => errors.push(error),
    ...options,
    macros: [...testMacros(), ...(options.macros ?? [])],
  });
  const handle = toNodeHandler(renderer.handler({ authorize }));
  const server = createServer((request, response) => {
    const path = request.url.split("?")[0];
    const send = (type, body) => response.writeHead(200, { "content-type": type, ...headers }).end(body);
    if (path.startsWith("/macrobridge/")) handle(request, response);
    else if (path === "/") send("text/html", PAGE);
    else if (path === "/site.css") send("text/css", CSS);
    else if (path.startsWith("/img/")) send("image/svg+xml", IMAGE);
    else if (files.has(path.slice(1))) send("text/javascript", files.get(path.slice(1)));
    else response.writeHead(404).end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const stop = () => {
    server.closeAllConnections();
    server.close();
  };
  return { url: `http://127.0.0.1:${server.address().port}`, renderer, errors, stop };
}
