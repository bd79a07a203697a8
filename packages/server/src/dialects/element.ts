import { decodeHTMLAttribute } from "entities";
import { matchAt, readStartTag, type StartTag, setAttribute } from "../../../shared/src/start-tag.ts";
import { type ArgumentSpan, anyCase, type Dialect } from "./define.ts";

/** The attributes of a start tag, as a macro's arguments. */
export function readAttributeArguments(tag: StartTag): {
  args: Record<string, string>;
  spans: Record<string, ArgumentSpan>;
} {
  const args: Record<string, string> = Object.create(null);
  const spans: Record<string, ArgumentSpan> = Object.create(null);
  for (const { name, rawValue, quote, valueStart, end } of tag.attributes) {
    if (name in args) continue;
    args[name] = decodeHTMLAttribute(rawValue);
    const escapes = { "&": "&amp;", "<": "&lt;", ">": "&gt;", [quote]: quote === '"' ? "&quot;" : "&#39;" };
    if (quote) spans[name] = { start: valueStart, end: end - 1, escapes };
  }
  return { args, spans };
}

export function setAttributeArguments(markup: string, args: Readonly<Record<string, unknown>>): string {
  return Object.entries(args).reduce(
    (tag, [name, value]) => setAttribute(tag, name, value === null || value === undefined ? null : String(value)),
    markup,
  );
}

/** An image, and the link directly around it if there is one. */
export function readLinkedImage(
  source: string,
  start: number,
): { link?: StartTag; image: StartTag; imageStart: number; end: number } | undefined {
  const first = readStartTag(source, start);
  if (first?.name === "img") return { image: first, imageStart: start, end: first.end };
  if (first?.name !== "a") return undefined;
  const imageStart = first.end + (matchAt(/\s*/y, source, first.end)?.[0].length ?? 0);
  const image = readStartTag(source, imageStart);
  const close = image?.name === "img" ? matchAt(/\s*<\/a\s*>/iy, source, image.end)?.[0] : undefined;
  return image && close ? { link: first, image, imageStart, end: image.end + close.length } : undefined;
}

/**
 * `<img data-caption="…">`, with its link. Reading it as a macro lets its caption be typed in place.
 * The image's attributes are the arguments, `link` is the link's address and `markup` is all but the caption.
 */
export const captionedImageDialect: Dialect = {
  name: "caption",

  patterns: () => ({ opener: `<(?:${anyCase("a")}|${anyCase("img")})\\s`, hint: anyCase("data-caption") }),

  parse(source, start) {
    const found = readLinkedImage(source, start);
    if (!found) return undefined;
    const { args, spans } = readAttributeArguments(found.image);
    if (args["data-caption"] === undefined) return undefined;
    const link = found.link && readAttributeArguments(found.link).args.href;
    const image = setAttributeArguments(source.slice(found.imageStart, found.image.end), {
      "data-caption": null,
      "data-align": null,
    });
    const markup = source.slice(start, found.imageStart) + image + source.slice(found.image.end, found.end);
    return { kind: "single", name: "image", end: found.end, args: { ...args, link, markup }, spans };
  },

  print(_macro, { link, ...attributes }, original = '<img data-caption="">') {
    const found = readLinkedImage(original, 0);
    if (!found) return original;
    // Without the attribute it would stop being a macro while its form is open.
    const changes = attributes["data-caption"] === null ? { ...attributes, "data-caption": "" } : attributes;
    const image = setAttributeArguments(original.slice(found.imageStart, found.image.end), changes);
    if (link === null || link === "") return image;
    const whole = original.slice(0, found.imageStart) + image + original.slice(found.image.end);
    return link === undefined ? whole : setAttribute(found.link ? whole : `<a>${image}</a>`, "href", String(link));
  },
};
