import { Hono } from "hono";
import { assetPage, libraryPage } from "../pages/assets.ts";
import { found, Refusal, singleLine } from "../refusal.ts";
import { requireWriter, roleOf } from "../roles.ts";
import type { Site } from "../site.ts";
import { storeUpload } from "../uploads.ts";
import { readForm } from "./body.ts";

const PAGE_SIZE = 24;

export function assetRoutes(site: Site): Hono {
  return new Hono()
    .get("/assets", (c) => {
      const { query, type, cursor } = c.req.query();
      const search = { query, type, cursor, limit: PAGE_SIZE };
      return libraryPage(c, search, site.assets.search(search));
    })
    .get("/assets/:id", (c) => assetPage(c, found(site.assets.find(c.req.param("id")), "asset")))
    .post("/api/assets", async (c) => {
      requireWriter(roleOf(c.req.raw));
      const file = (await readForm(c)).get("file");
      if (!file || typeof file === "string") throw new Refusal(400, "Choose a file.");
      const { id } = await storeUpload(site.assets, file);
      // A text may have named this id while it was still missing.
      await site.assetChanged(id);
      return c.json({ location: `/assets/${id}?saved` }, 201);
    })
    .post("/api/assets/:id", async (c) => {
      requireWriter(roleOf(c.req.raw));
      const { id } = found(site.assets.find(c.req.param("id")), "asset");
      const form = await readForm(c);
      const alt = singleLine(form.get("alt"), "alternative text", { required: false });
      site.assets.describe(id, singleLine(form.get("title"), "title"), alt);
      await site.assetChanged(id);
      return c.json({ location: `/assets/${id}?saved` });
    });
}
