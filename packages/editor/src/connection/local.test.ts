import { createRenderer, defineMacro, serveInWorker } from "macrobridge/server";
import { expect, onTestFinished, test } from "vitest";
import { Session } from "./session.ts";

const renderer = createRenderer({
  macros: [defineMacro({ name: "who", render: ({ context }) => context ?? "nobody" })],
});
const handler = renderer.handler({ authorize: (_, { draft }) => ({ formats: ["full_html"], context: draft.user }) });
const render = (options) => new Session(options).post("render", { source: "[who]" });

test("a renderer or its handler stands in for an endpoint", async () => {
  expect(await render({ renderer })).toMatchObject({ html: "nobody" });
  expect(await render({ renderer: handler, draft: { user: "Ann" } })).toMatchObject({ html: "Ann" });
  await expect(render({ renderer: handler, format: "markdown" })).rejects.toMatchObject({ status: 403 });
  expect(() => render({ renderer: Promise.resolve(renderer) })).toThrow('"renderer"');
});

test("a Worker that misses the first messages still answers, also with a refusal", async () => {
  const { port1, port2 } = new MessageChannel();
  onTestFinished(() => port1.close());
  const reply = render({ renderer: port1, draft: { user: "Ann" } });
  await new Promise((resolve) => port2.addEventListener("message", resolve, { once: true }));
  serveInWorker(handler, port2);
  expect(await reply).toMatchObject({ html: "Ann" });
  await expect(render({ renderer: port1, format: "markdown" })).rejects.toThrow("not allowed");
});
