import { once } from "node:events";
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";
import { createRenderer, toNodeHandler } from "macrobridge/server";
import { bundleBrowser } from "../../scripts/bundle-browser.js";
import { test as base } from "../support/fixtures.ts";
import { testMacros } from "../support/site.ts";

export { expect } from "../support/fixtures.ts";

export const BUNDLE = "/assets/macrobridge.js";

const IMAGE = '<svg xmlns="http://www.w3.org/2000/svg" width="120" height="60"><rect width="120" height="60"/></svg>';
let bundle = null;

export const test = base.extend({
  /**
   * `host(body, options)` goes to an admin page with no build step: `body` is its markup, and the minified bundle is
   * under /assets. It gives the fields of the forms that were sent to /articles.
   */
  host: async ({ page, origins }, use) => {
    const server = createServer();
    await use(async (body, { headers, files, authorize = () => ({ formats: "all" }), endpoint } = {}) => {
      bundle ??= bundleBrowser();
      const scripts = new Map([...(await bundle), ...(files ?? [])]);
      const handle = endpoint ?? toNodeHandler(createRenderer({ macros: testMacros() }).handler({ authorize }));
      const submitted = [];
      server.on("request", async (request, response) => {
        const { url } = request;
        const send = (type, text) => response.writeHead(200, { "content-type": type, ...headers }).end(text);
        const sendPage = (markup) =>
          send("text/html; charset=utf-8", `<!doctype html><html lang="en"><title>Admin</title><main>${markup}</main>`);
        if (url.startsWith("/macrobridge/")) handle(request, response);
        else if (url.startsWith("/assets/")) send("text/javascript", scripts.get(url.slice("/assets/".length)));
        else if (url.startsWith("/img/")) send("image/svg+xml", IMAGE);
        else if (url === "/articles") {
          const fields = await new Response(await buffer(request), { headers: request.headers }).formData();
          submitted.push(Object.fromEntries(fields));
          sendPage("Saved");
        } else sendPage(body);
      });
      await once(server.listen(0, "127.0.0.1"), "listening");
      const origin = `http://127.0.0.1:${server.address().port}`;
      origins.add(origin);
      await page.goto(origin);
      return submitted;
    });
    server.closeAllConnections();
    server.close();
  },
});

export const content = (page) => page.locator(".ProseMirror[role=textbox]");

/** Keeps the requests to one of the handler's routes waiting, until the returned function is called. */
export async function hold(page, route) {
  let release = null;
  const released = new Promise((resolve) => {
    release = resolve;
  });
  await page.route(`**/macrobridge/${route}`, (request) => released.then(() => request.continue()));
  return release;
}

export async function typeAtEnd(page, text, editor = content(page)) {
  await editor.focus();
  await page.keyboard.press("Control+End");
  await page.keyboard.type(text);
}
