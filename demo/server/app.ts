import { Hono } from "hono";
import { bodyLimit } from "hono/body-limit";
import { setCookie } from "hono/cookie";
import { ConfigError, LimitError } from "macrobridge/server";
import { errorPage } from "./pages/layout.ts";
import { Refusal } from "./refusal.ts";
import { isRole, ROLE_COOKIE } from "./roles.ts";
import { articleRoutes } from "./routes/articles.ts";
import { assetRoutes } from "./routes/assets.ts";
import { feedRoutes } from "./routes/feed.ts";
import { fileRoutes } from "./routes/files.ts";
import { formatRoutes } from "./routes/formats.ts";
import { playgroundRoutes } from "./routes/playground.ts";
import { refuseCrossSiteWrites, securityHeaders } from "./security.ts";
import type { Site } from "./site.ts";
import { UPLOAD_BYTES, UPLOAD_LIMIT } from "./uploads.ts";

/** For what a form sends around a file. */
const ENVELOPE_BYTES = 10_000;

function asRefusal(error: Error): Refusal {
  if (error instanceof Refusal) return error;
  if (error instanceof ConfigError) return new Refusal(400, error.message);
  if (error instanceof LimitError) return new Refusal(413, error.message);
  console.error(error);
  return new Refusal(500, "Something went wrong on the server.");
}

export function createApp(site: Site, scripts: Promise<Map<string, string>>): Hono {
  const limit = bodyLimit({
    maxSize: UPLOAD_BYTES + ENVELOPE_BYTES,
    onError() {
      throw new Refusal(413, `What was sent is larger than ${UPLOAD_LIMIT}.`);
    },
  });
  return new Hono()
    .use(securityHeaders, refuseCrossSiteWrites)
    .all("/macrobridge/*", (c) => site.current().handler(c.req.raw))
    .use(limit)
    .post("/role", async (c) => {
      const { role, back } = await c.req.parseBody();
      if (!isRole(role)) throw new Refusal(400, "There is no such role.");
      setCookie(c, ROLE_COOKIE, role, { httpOnly: true, sameSite: "Lax" });
      const isOwnPath = typeof back === "string" && /^\/(?![/\\])[!-~]*$/.test(back);
      return c.redirect(isOwnPath ? back : "/", 303);
    })
    .route("/", articleRoutes(site))
    .route("/", assetRoutes(site))
    .route("/", formatRoutes(site))
    .route("/", playgroundRoutes(site))
    .route("/", feedRoutes(site))
    .route("/", fileRoutes(site, scripts))
    .notFound(() => {
      throw new Refusal(404, "There is no such page.");
    })
    .onError((error, c) => {
      const { status, message } = asRefusal(error);
      if (/^\/(api|macrobridge)\//.test(c.req.path)) return c.json({ error: { message } }, status);
      c.status(status);
      return errorPage(c, status, message);
    });
}
