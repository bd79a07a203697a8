import { defineFilter } from "../filters/define.ts";

export const caption = defineFilter({
  name: "caption",
  label: "Captions",
  description: "Puts an element that has data-caption into a figure with that caption.",
  help: 'Caption an image, video or quote with data-caption="Text".',
  stage: "dom",
  select: "[data-caption]",
  after: ["align"],
  run(element, { document, sanitize }) {
    const written = element.getAttribute("data-caption") ?? "";
    element.removeAttribute("data-caption");
    if (written === "") return;
    const parent = element.parentElement;
    const content = parent?.localName === "a" && parent.children.length === 1 ? parent : element;
    const figure = document.createElement("figure");
    const figcaption = document.createElement("figcaption");
    figure.className = `caption ${element.className}`.trim();
    element.removeAttribute("class");
    figcaption.innerHTML = sanitize(written.trim());
    content.replaceWith(figure);
    figure.append(content, figcaption);
  },
});
