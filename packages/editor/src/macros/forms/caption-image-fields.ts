import { readStartTag, setAttribute } from "../../../../shared/src/start-tag.ts";
import { fill } from "../../base/strings.ts";
import { decodeEntities, isOutdatedByAddress } from "../../commands/elements.ts";
import { isAllowedUrl } from "../../document/allowed.ts";
import type { MacroContext } from "../context.ts";
import { type FieldRow, fieldRow } from "./fields.ts";

/** Fields for the image that starts the body of a `[caption]`. They report the whole new body. */
export function captionImageFields(
  body: string,
  onChange: (body: string) => void,
  context: MacroContext,
): { rows: FieldRow[]; isValid(): boolean } | undefined {
  const { strings, catalog } = context.session;
  const start = body.search(/<img\s/i);
  const tag = start < 0 ? undefined : readStartTag(body, start);
  if (!tag || !catalog) return undefined;
  const written = (name: string): string =>
    decodeEntities(tag.attributes.find((attribute) => attribute.name === name)?.rawValue ?? "");
  const values = { src: written("src"), alt: written("alt") };
  const problem = (): string | undefined => {
    if (values.src === written("src")) return undefined;
    if (!values.src) return strings.required;
    return isAllowedUrl(values.src, catalog)
      ? undefined
      : fill(strings.badAddress, { schemes: catalog.schemes.join(", ") });
  };
  const change = (name: "src" | "alt") => (value: unknown) => {
    values[name] = String(value ?? "");
    address.setError(problem());
    if (problem()) return;
    let image = body.slice(start, tag.end);
    for (const [attribute, text] of Object.entries(values)) {
      if (text === written(attribute)) continue;
      // A closing tag in the text would end the macro.
      image = setAttribute(image, attribute, text).replaceAll("[/", "&#91;/");
      for (const { name: old } of attribute === "src" ? tag.attributes : [])
        if (isOutdatedByAddress(old)) image = setAttribute(image, old, null);
    }
    onChange(body.slice(0, start) + image + body.slice(tag.end));
  };
  const address = fieldRow(
    { name: "src", type: "url", label: strings.address, required: true },
    values.src,
    change("src"),
    context,
  );
  const alt = fieldRow(
    { name: "alt", type: "text", label: strings.alt, help: strings.altHelp },
    values.alt,
    change("alt"),
    context,
  );
  return { rows: [address, alt], isValid: () => !problem() };
}
