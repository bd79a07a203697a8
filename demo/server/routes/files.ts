import { fileURLToPath } from "node:url";
import { serveStatic } from "@hono/node-server/serve-static";
import { type Context, Hono } from "hono";
import { etag } from "hono/etag";
import { found } from "../refusal.ts";
import type { Site } from "../site.ts";

/** Players ask for a range of bytes when they seek. */
function sendRange(c: Context, content: Buffer<ArrayBuffer>): Response {
  const [, first, last] = /^bytes=(\d+)-(\d*)$/.exec(c.req.header("range") ?? "") ?? [];
  if (!first) return c.body(content, 200, { "accept-ranges": "bytes" });
  const [start, end] = [Number(first), Math.min(last ? Number(last) + 1 : content.length, content.length)];
  if (start >= end) return c.body(null, 416, { "content-range": `bytes */${content.length}` });
  return c.body(content.subarray(start, end), 206, { "content-range": `bytes ${start}-${end - 1}/${content.length}` });
}

export function fileRoutes(site: Site, scripts: Promise<Map<string, string>>): Hono {
  return new Hono()
    .get("/js/:file", etag(), async (c) => {
      const code = found((await scripts).get(c.req.param("file")), "script");
      return c.body(code, 200, { "content-type": "text/javascript; charset=utf-8", "cache-control": "no-cache" });
    })
    .get("/files/:file", (c) => {
      const { mimeType, content } = found(site.assets.file(c.req.param("file").replace(/\.\w+$/, "")), "file");
      c.header("content-type", mimeType);
      c.header("cache-control", "max-age=31536000, immutable");
      return sendRange(c, content);
    })
    .get("*", serveStatic({ root: fileURLToPath(new URL("../../public", import.meta.url)) }));
}
