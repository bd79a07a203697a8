import { once } from "node:events";
import { createServer } from "node:http";
import { createRenderer } from "macrobridge/server";
import { onTestFinished } from "vitest";

/** A renderer without a cache that keeps the errors which authors never see. */
export function rendererWith(macros, options = {}) {
  const errors = [];
  const renderer = createRenderer({ macros, cache: false, onError: (error) => errors.push(error), ...options });
  const page = async (source, renderOptions) => (await renderer.render(source, renderOptions)).html;
  const codes = async (source, renderOptions) =>
    (await renderer.render(source, renderOptions)).diagnostics.map(({ code }) => code);
  return { renderer, errors, page, codes, render: (...args) => renderer.render(...args) };
}

export const jsonRequest = (route, body, headers = {}) =>
  new Request(`http://localhost/macrobridge/${route}`, {
    method: "POST",
    headers: { "content-type": "application/json", ...headers },
    body: JSON.stringify({ format: "full_html", ...body }),
  });

export async function replyOf(response) {
  return { status: (await response).status, ...(await (await response).json()) };
}

/** Serves on loopback until the test ends, and gives the origin. */
export async function listen(listener) {
  const server = createServer(listener);
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return `http://127.0.0.1:${server.address().port}`;
}
