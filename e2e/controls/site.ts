import { assets, defineMacro, html, MacroError } from "macrobridge/server";
import { PIER } from "../support/site.ts";

/** Renderer options with 10,000 assets, uploads, and a macro that has a field of every type. */
export function withLibrary({ onUpload = async () => {} } = {}) {
  const all = Array.from({ length: 10_000 }, (_, index) => ({
    ...PIER,
    id: `${index + 1}`,
    uuid: undefined,
    title: `Photo ${index + 1}`,
  }));
  const library = assets({
    load: (refs) => refs.flatMap(({ id }) => all[id - 1] ?? []),
    modes: { thumbnail: { width: 100 }, medium: { width: 200 }, full: {} },
    maxUploadBytes: 2 ** 20,
    search({ query = "", cursor = 0, limit }) {
      const found = all.filter(({ title }) => title.includes(query));
      const end = Number(cursor) + limit;
      return { assets: found.slice(Number(cursor), end), next: end < found.length ? `${end}` : undefined };
    },
    async upload(file) {
      await onUpload();
      if (!file.name.endsWith(".png")) throw new MacroError("Only PNG files are accepted.");
      all.push({ ...all[0], id: `${all.length + 1}`, title: file.name });
      return all.at(-1);
    },
  });
  const card = defineMacro({
    name: "card",
    description: "A teaser for another page.",
    args: {
      title: { type: "text", required: true, help: "Keep it short." },
      stars: { type: "number", min: 1, max: 5 },
      wide: { type: "boolean" },
      tone: { type: "choice", options: ["calm", "loud"] },
      url: { type: "url", label: "Target" },
      note: { type: "richText" },
      colour: { type: "text", input: "swatch" },
    },
    render: ({ args }) => html`<span class="card">${args.title} ${args.note}</span>`,
  });
  return { macros: [library, card] };
}

export const tool = (page, name) => page.getByRole("toolbar", { name: "Formatting" }).getByRole("button", { name });
export const bar = (page) => page.getByRole("toolbar", { name: "At the caret" });

export async function choose(page, opener, name) {
  await opener.click();
  await page.getByRole("menu").getByText(name, { exact: true }).click();
}
