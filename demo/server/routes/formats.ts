import { type Context, Hono } from "hono";
import { parseFormats } from "macrobridge/server";
import { readFormatForm } from "../format-form.ts";
import { siteTokens } from "../macros.ts";
import { formatPage, verdict } from "../pages/format.ts";
import { formatsPage } from "../pages/formats.ts";
import { helpPage } from "../pages/help.ts";
import { found, Refusal } from "../refusal.ts";
import { requireAdministrator, roleOf } from "../roles.ts";
import { contextOf, type Site } from "../site.ts";
import { readForm } from "./body.ts";

const NAME = /^[a-z][a-z\d_]{0,39}$/;

export function formatRoutes(site: Site): Hono {
  const formatNamed = (name = "") => found(site.format(name), "format");
  const builtIn = site
    .rendererFor({})
    .describe()
    .formats.map(({ name }) => name);

  function screen(c: Context, name: string, isNew: boolean) {
    const { formats, reserved } = site.formats.read();
    const origin = !Object.hasOwn(formats, name) ? "built-in" : builtIn.includes(name) ? "changed" : "own";
    const { setup } = site.current();
    return formatPage(c, {
      setup,
      format: formatNamed(name),
      reserved: reserved.includes(name),
      origin: isNew ? "new" : origin,
    });
  }

  /** All the site's formats, as they would be with the one in the form. */
  function withForm(name: string, form: FormData) {
    const { formats, reserved } = site.formats.read();
    return {
      formats: { ...formats, [name]: readFormatForm(form, site.current().setup) },
      reserved: [...reserved.filter((other) => other !== name), ...(form.has("reserved") ? [name] : [])],
    };
  }

  function save(c: Context, name: string, form: FormData) {
    site.changeFormats(withForm(name, form));
    return c.json({ location: `/formats/${encodeURIComponent(name)}?saved` });
  }

  return new Hono()
    .get("/formats", (c) =>
      formatsPage(c, {
        formats: site.current().setup.formats,
        reserved: site.formats.reserved(),
        json: site.formats.json(),
      }),
    )
    .get("/formats.json", (c) => c.body(site.formats.json(), 200, { "content-type": "application/json" }))
    .get("/formats/:name", (c) => screen(c, c.req.param("name"), false))
    .get("/formats/:name/copy", (c) => {
      requireAdministrator(roleOf(c.req.raw));
      return screen(c, c.req.param("name"), true);
    })
    .get("/help", async (c) => {
      const format = formatNamed(c.req.query("format") ?? "classic");
      const inFormat = siteTokens.filter((tokens) => format.macros.some(({ name }) => name === tokens.name));
      const suggestions = await Promise.all(inFormat.map((tokens) => tokens.suggest?.(contextOf(c.req.raw)) ?? []));
      return helpPage(c, site.current().setup.formats, format, suggestions.flat());
    })
    .use("/api/formats/*", (c, next) => {
      requireAdministrator(roleOf(c.req.raw));
      return next();
    })
    .post("/api/formats", async (c) => {
      const form = await readForm(c);
      const name = String(form.get("name") ?? "");
      if (!NAME.test(name)) {
        throw new Refusal(400, "The machine name must start with a small letter and have up to 40 of a-z, 0-9 and _.");
      }
      if (site.format(name)) throw new Refusal(409, `There is a format named ${name} already.`);
      return save(c, name, form);
    })
    .post("/api/formats/:name", async (c) => save(c, formatNamed(c.req.param("name")).name, await readForm(c)))
    .post("/api/formats/:name/check", async (c) => {
      const { name } = formatNamed(c.req.param("name"));
      const settings = readFormatForm(await readForm(c), site.current().setup);
      const tried = site.rendererFor({ [name]: settings }).describe().formats;
      return c.json({
        html: String(
          verdict(
            found(
              tried.find((format) => format.name === name),
              "format",
            ),
          ),
        ),
      });
    })
    .delete("/api/formats/:name", (c) => {
      const { formats, reserved } = site.formats.read();
      const { [formatNamed(c.req.param("name")).name]: _, ...others } = formats;
      site.changeFormats({ formats: others, reserved });
      return c.json({ location: "/formats?saved" });
    })
    .put("/api/formats", async (c) => {
      const formats = parseFormats(String((await readForm(c)).get("json") ?? ""));
      site.changeFormats({ formats, reserved: site.formats.reserved() });
      return c.json({ location: "/formats?saved" });
    });
}
