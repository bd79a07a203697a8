import { anyCase, type Dialect } from "./define.ts";
import { type LinkedElement, printLinked, readAttributes, readLinked, setAttributes } from "./element.ts";

const readImage = (source: string, start: number): LinkedElement | undefined =>
  readLinked(source, start, (tag) => (tag.name === "img" ? tag.end : undefined));

/**
 * `<img data-caption="…">`, with its link. Reading it as a macro lets its caption be typed in place.
 * The image's attributes are the arguments, `link` is the link's address and `markup` is all but the caption.
 */
export const captionedImageDialect: Dialect = {
  name: "caption",

  patterns: () => ({ opener: `<(?:${anyCase("a")}|${anyCase("img")})\\s`, hint: anyCase("data-caption") }),

  parse(source, start) {
    const found = readImage(source, start);
    if (!found) return undefined;
    const { args, spans } = readAttributes(found.tag);
    if (args["data-caption"] === undefined) return undefined;
    const link = found.link && readAttributes(found.link).args.href;
    delete spans.link;
    const { elementStart, elementEnd, end } = found;
    const image = setAttributes(source.slice(elementStart, elementEnd), { "data-caption": null, "data-align": null });
    const markup = source.slice(start, elementStart) + image + source.slice(elementEnd, end);
    return { kind: "single", name: "image", end, args: { ...args, link, markup }, spans };
  },

  print(_macro, { link, ...attributes }, original = '<img data-caption="">') {
    const found = readImage(original, 0);
    if (!found) return original;
    // Without the attribute it would stop being a macro while its form is open.
    const changes = attributes["data-caption"] === null ? { ...attributes, "data-caption": "" } : attributes;
    return printLinked(
      original,
      found,
      setAttributes(original.slice(found.elementStart, found.elementEnd), changes),
      link,
    );
  },
};
