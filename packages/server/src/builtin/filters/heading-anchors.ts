import { defineFilter } from "../../api/filter.ts";

const slugOf = (title: string): string =>
  title
    .toLowerCase()
    .replace(/['’]/g, "")
    .replace(/[^\p{L}\p{M}\p{N}]+/gu, "-")
    .replace(/^-|-$/g, "") || "section";

export const headingAnchors = defineFilter({
  name: "heading_anchors",
  label: "Heading anchors",
  description: "Gives each heading an id made from its text, and a link to itself.",
  help: "Each heading gets an anchor that readers can link to.",
  stage: "dom",
  local: true,
  pure: true,
  // Elements with an id are selected too, so that a new id never repeats one of theirs.
  select: "h1, h2, h3, h4, h5, h6, [id]",
  settings: {
    prefix: { type: "text", default: "", help: "Put before each new id." },
    link: { type: "boolean", default: true, label: "Add a link" },
    symbol: { type: "text", default: "#", help: "The link's text." },
  },
  run(heading, { settings, document, state }) {
    if (!/^h[1-6]$/.test(heading.localName)) return;
    if (state.size === 0) for (const { id } of document.querySelectorAll("[id]")) state.set(id, 1);
    const title = heading.textContent.trim();
    if (!heading.id) {
      const slug = settings.prefix + slugOf(title);
      let count = Number(state.get(slug) ?? 0);
      let id = slug;
      while (state.has(id)) id = `${slug}-${++count}`;
      state.set(id, 1).set(slug, Math.max(count, 1));
      heading.id = id;
    }
    if (!settings.link || heading.closest("a")) return;
    const link = document.createElement("a");
    link.className = "heading-anchor";
    link.setAttribute("href", `#${heading.id}`);
    link.setAttribute("aria-label", title || heading.id);
    link.textContent = settings.symbol;
    heading.append(link);
  },
});
