import { TABLE_PARTS } from "../../../../shared/src/elements.ts";
import { defineFilter } from "../../api/filter.ts";

const PARTS = new Set([...TABLE_PARTS, "li", "dt", "dd"]);

const holdsOnly = (parent: Element, child: Element): boolean =>
  parent.children.length === 1 && parent.textContent.trim() === child.textContent.trim();

export const caption = defineFilter({
  name: "caption",
  label: "Captions",
  description: "Puts an element that has data-caption into a figure with that caption.",
  help: 'Caption an image, video or quote with data-caption="Text".',
  stage: "dom",
  local: true,
  pure: true,
  select: "[data-caption]",
  after: ["align"],
  run(element, { document, sanitize }) {
    const written = element.getAttribute("data-caption") ?? "";
    element.removeAttribute("data-caption");
    // A figure cannot stand in the place of an item or a cell.
    if (written === "" || PARTS.has(element.localName)) return;
    const parent = element.parentElement;
    const content = parent?.localName === "a" && holdsOnly(parent, element) ? parent : element;
    const figure = document.createElement("figure");
    const figcaption = document.createElement("figcaption");
    figure.className = `caption ${element.className}`.trim();
    element.removeAttribute("class");
    figcaption.innerHTML = sanitize(written.trim());
    content.replaceWith(figure);
    figure.append(content, figcaption);
  },
});
