import { defineFilter } from "../../api/filter.ts";

/** The class for an alignment, which may be written in WordPress's way (`alignleft`). */
export function alignmentClass(align: unknown): string | undefined {
  const side = /^(?:align)?(left|center|right)$/.exec(String(align))?.[1];
  return side && `align-${side}`;
}

export const align = defineFilter({
  name: "align",
  label: "Alignment",
  description: "Turns data-align into the class align-left, align-center or align-right.",
  help: 'Align an image, video or quote with data-align="left", "center" or "right".',
  stage: "dom",
  local: true,
  pure: true,
  select: "[data-align]",
  run(element) {
    // WordPress's table block aligns a cell's text in this way. Drupal's classes would float the cell.
    if (/^t[dh]$/.test(element.localName)) return;
    const name = alignmentClass(element.getAttribute("data-align"));
    element.removeAttribute("data-align");
    if (name) element.classList.add(name);
  },
});
