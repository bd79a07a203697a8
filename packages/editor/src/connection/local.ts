/* Hands the editor's requests to a renderer in the page or a Worker, in the place of `fetch`. */

import {
  handlerOf,
  type LocalRenderer,
  type MessageTarget,
  post,
  type WorkerReply,
} from "../../../shared/src/worker-protocol.ts";

const greetings = new WeakMap<MessageTarget, Promise<void>>();

function greet(worker: MessageTarget): Promise<void> {
  const listening = new AbortController();
  const greeting = new Promise<void>((resolve, reject) => {
    const onMessage = (event: Event): unknown => (event as MessageEvent).data?.macrobridge === "ready" && resolve();
    worker.addEventListener("message", onMessage, listening);
    worker.addEventListener("error", reject, listening);
    worker.start?.();
    post(worker, { macrobridge: "hello" });
  }).finally(() => listening.abort());
  greetings.set(worker, greeting);
  return greeting;
}

async function askWorker(worker: MessageTarget, url: string, { headers, body }: RequestInit): Promise<Response> {
  await (greetings.get(worker) ?? greet(worker));
  const { port1, port2 } = new MessageChannel();
  const { status, text } = await new Promise<WorkerReply>((resolve) => {
    port1.onmessage = ({ data }) => resolve(data);
    const request = { url, headers: headers as Record<string, string>, body: body as string | Blob };
    post(worker, { macrobridge: "request", ...request }, port2);
  });
  port1.close();
  return new Response(text, { status });
}

export function askRenderer(
  renderer: LocalRenderer | MessageTarget,
  path: string,
  init: RequestInit,
): Promise<Response> {
  // Nothing is sent there. A `Request` needs a whole address, which a page from a file or an iframe may not have.
  const url = new URL(path, "https://macrobridge.invalid").href;
  return new Promise((resolve, reject) => {
    init.signal?.throwIfAborted();
    init.signal?.addEventListener("abort", reject);
    const reply =
      "postMessage" in renderer ? askWorker(renderer, url, init) : handlerOf(renderer)(new Request(url, init));
    reply.then(resolve, reject);
  });
}
