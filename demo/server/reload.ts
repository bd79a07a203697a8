import { Hono } from "hono";

const PATH = "/restarts";

/** The browser connects again by itself once the server is back. */
export const RELOAD_SCRIPT = `
new EventSource("${PATH}").addEventListener("open", ({ target }) => {
  target.onopen = () => location.reload();
}, { once: true });
`;

/** For `npm run dev`: an event stream that says nothing, and ends when the server does. */
export function withReloading(app: Hono): Hono {
  const retry = new TextEncoder().encode("retry: 300\n\n");
  return new Hono()
    .get(PATH, (c) => {
      const stream = new ReadableStream({ start: (controller) => controller.enqueue(retry) });
      return c.body(stream, 200, { "content-type": "text/event-stream", "cache-control": "no-store" });
    })
    .all("*", (c) => app.fetch(c.req.raw, c.env));
}
