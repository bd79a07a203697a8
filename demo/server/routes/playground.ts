import { Hono } from "hono";
import { playgroundPage } from "../pages/playground.ts";
import { contextOf, type Site } from "../site.ts";
import { readSample } from "../store/samples.ts";
import { readJson, requireText } from "./body.ts";

export function playgroundRoutes(site: Site): Hono {
  const welcome = readSample("playground.html");
  return new Hono()
    .get("/playground", (c) =>
      playgroundPage(c, {
        formats: site.current().setup.formats,
        format: site.format(c.req.query("format") ?? "")?.name ?? "full_html",
        source: welcome,
        articles: site.articles.list(),
      }),
    )
    .post("/api/inspect", async (c) => {
      const body = await readJson(c);
      const options = { format: requireText(body, "format"), context: contextOf(c.req.raw) };
      return c.json(await site.current().renderer.inspect(requireText(body, "source"), options));
    });
}
