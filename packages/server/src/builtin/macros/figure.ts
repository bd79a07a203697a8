import { type Html, html, htmlAttributes } from "../../api/html.ts";
import { alignmentClass } from "../filters/align.ts";

export const ALIGN_FIELD = {
  type: "choice",
  label: "Alignment",
  input: "align",
  options: { none: "None", left: "Left", center: "Centre", right: "Right" },
} as const;

export const classList = (...names: unknown[]): string | undefined => names.filter(Boolean).join(" ") || undefined;

/** The same markup as the `caption` filter makes. */
export function figure(
  content: Html,
  caption: Html,
  align: unknown,
  own: Record<string, string | undefined> = {},
): Html {
  const attributes = htmlAttributes({ ...own, class: classList("caption", own.class, alignmentClass(align)) });
  return html`<figure${attributes}>${content}<figcaption>${caption}</figcaption></figure>`;
}
