import {
  handlerOf,
  type LocalRenderer,
  type MessageTarget,
  post,
  type WorkerMessage,
  type WorkerReply,
} from "../../../shared/src/worker-protocol.ts";

/**
 * Call this in a Worker, to answer the editors that were given that Worker as their `renderer`. It takes a renderer, or
 * a handler. In a SharedWorker, pass each connection's `port` too.
 *
 * @example
 * serveInWorker(createRenderer({ macros }));
 */
export function serveInWorker(renderer: LocalRenderer, port = globalThis as unknown as MessageTarget): void {
  if (typeof renderer !== "function" && typeof renderer?.handler !== "function")
    throw new TypeError("serveInWorker takes a renderer, or the result of renderer.handler.");
  if (typeof port.postMessage !== "function") throw new TypeError("Call serveInWorker in a Worker, or give it a port.");
  const handler = handlerOf(renderer);
  port.addEventListener("message", async (event) => {
    const { data, ports } = event as MessageEvent<WorkerMessage | undefined>;
    if (data?.macrobridge === "hello") post(port, { macrobridge: "ready" });
    if (data?.macrobridge !== "request") return;
    const response = await handler(new Request(data.url, { method: "POST", headers: data.headers, body: data.body }));
    ports[0]?.postMessage({ status: response.status, text: await response.text() } satisfies WorkerReply);
  });
  port.start?.();
  post(port, { macrobridge: "ready" });
}
