import { assets, createRenderer, tokens } from "macrobridge/server";

const rules = [{ pattern: "'''(.+?)'''", replacement: "<b>$1</b>" }];
const image = ({ id }) => ({ id, type: "image", url: `/img/${id}.png`, alt: "" });

const renderer = createRenderer({
  macros: [tokens({ site: { name: "Harbour Post" } }), assets({ load: async (refs) => refs.map(image) })],
  formats: {
    textile: { extends: "full_html", filters: ["textile"] },
    bbcode: { extends: "full_html", filters: ["bbcode"] },
    wiki: { extends: "classic", filters: [{ name: "rules", settings: { sets: [{ rules }] } }, "typography"] },
    small: { extends: "plain_text", limits: { sourceBytes: 5 } },
  },
});

/** Takes and gives JSON, so that each runtime needs only a line of its own. */
export async function renderAll(json) {
  const results = [];
  for (const { source, format } of JSON.parse(json)) {
    const { html, diagnostics } = await renderer.render(source, { format });
    results.push({ html, diagnostics });
  }
  return JSON.stringify(results);
}
