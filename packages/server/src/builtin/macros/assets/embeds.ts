import type { Html } from "../../../api/html.ts";
import { defineMacro, type MacroCall } from "../../../api/macro.ts";
import { decodePercents } from "../../../base/platform.ts";
import { assetDialect } from "../../../dialects/asset.ts";
import { drupalElementDialect } from "../../../dialects/drupal-element.ts";
import { mediaDialect } from "../../../dialects/media.ts";
import { fillTokens } from "../argument-tokens.ts";
import { ALIGN_FIELD } from "../figure.ts";
import type { AssetLibrary, AssetMacro } from "./library.ts";
import { type Display, renderAsset } from "./markup.ts";
import type { AssetRef } from "./options.ts";

/** The macros that show one asset. Each turns its dialect's arguments into a `Display`. */

type Written = Readonly<Record<string, unknown>>;

const description = "An image or file from the library.";
const recordOf = (value: unknown): Written => (typeof value === "object" && value !== null ? (value as Written) : {});

const fieldsOf = (library: AssetLibrary) =>
  ({
    mode: library.modeField,
    align: ALIGN_FIELD,
    alt: { type: "text", label: "Alternative text" },
    title: { type: "text" },
    caption: { type: "richText" },
    link: { type: "url" },
  }) as const;

async function show(
  call: Omit<MacroCall, "args">,
  library: AssetLibrary,
  ref: AssetRef,
  display: Display,
): Promise<Html | string> {
  const asset = await library.require(call, ref, call.name.startsWith("drupal-") ? "uuid" : "id");
  if (!asset) return "";
  const [alt, title, link] = await Promise.all(
    [display.alt, display.title, display.link].map((value) => fillTokens(call, value)),
  );
  return renderAsset(asset, { ...display, alt, title, link }, library, call);
}

/** In Drupal an empty text overrides nothing, and two quotes mark an image as decoration. */
const drupalAlt = (alt: string | undefined): string | undefined => (alt === '""' ? "" : alt || undefined);

export function assetMacro(library: AssetLibrary): AssetMacro {
  const macro = defineMacro({
    name: "asset",
    description,
    dialect: assetDialect,
    bodyPolicy: "harmless",
    args: { id: { type: "asset", label: "Asset", required: true }, ...fieldsOf(library) },
    render: (call) => show(call, library, { id: call.args.id }, { ...call.args, overrides: call.rawArgs }),
  });
  return { ...macro, library, argsFor: ({ type, id }) => ({ type, id, mode: library.defaultMode }) };
}

const singleValues = (written: Written): Written =>
  Object.fromEntries(Object.entries(written).filter(([, value]) => typeof value !== "object"));

function pixels(attributes: Written, side: "width" | "height"): number | undefined {
  const styled = new RegExp(`(?:^|;)\\s*${side}\\s*:\\s*(\\d+)px`, "i").exec(String(attributes.style))?.[1];
  const value = Number(styled ?? attributes[side]);
  return Number.isInteger(value) && value > 0 ? value : undefined;
}

/** Media's `fields`, as `{ field_x: value }`. A value that has a text format beside it is URL-encoded. */
function fieldOverrides(fields: Written): Written {
  return Object.fromEntries(
    Object.entries(fields).flatMap(([key, value]) => {
      const [, name, delta] = /^(\w+)(\[[\w-]+\]\[0\])\[value\]$/.exec(key) ?? [];
      if (!name || typeof value !== "string") return [];
      const isEncoded = `${name}${delta}[format]` in fields;
      return [[name, isEncoded ? decodePercents(value) : value]];
    }),
  );
}

export function mediaMacro(library: AssetLibrary): AssetMacro {
  const { caption: _, ...fields } = fieldsOf(library);
  const macro = defineMacro({
    name: "media",
    description,
    dialect: mediaDialect,
    args: { id: { type: "asset", label: "Asset" }, ...fields },
    render(call) {
      const { args, rawArgs } = call;
      const attributes = singleValues(recordOf(rawArgs.attributes));
      const display = {
        ...args,
        alt: drupalAlt(args.alt),
        align: args.align ?? /\bfloat\s*:\s*(left|right)/.exec(String(attributes.style))?.[1],
        width: pixels(attributes, "width"),
        height: pixels(attributes, "height"),
        attributes: call.allowedAttributes("img", { class: attributes.class }),
        overrides: { ...rawArgs, ...fieldOverrides(recordOf(rawArgs.fields)) },
      };
      return show(call, library, { id: args.id }, display);
    },
  });
  return { ...macro, library, argsFor: ({ id }) => ({ id, mode: library.defaultMode }) };
}

function refOf(uuid: string | undefined, attributes: Written): AssetRef {
  const type = attributes["data-entity-type"];
  const key = uuid ? { uuid } : { id: attributes["data-entity-id"] as string | undefined };
  return typeof type === "string" && !/^(media|file|)$/.test(type) ? { ...key, entityType: type } : key;
}

/** What an embed's element hands on to its output. The rest only says how to render it. */
const passedOn = (attributes: Written): Written =>
  Object.fromEntries(
    Object.entries(attributes).filter(([name]) =>
      /^(?:class|id|lang|dir|style|aria-.+|data-(?!entity-|embed-|view-mode|align|caption|langcode).+)$/.test(name),
    ),
  );

export function drupalMacro(name: "drupal-media" | "drupal-entity", library: AssetLibrary): AssetMacro {
  const macro = defineMacro({
    name,
    label: name === "drupal-media" ? "Media" : "Embedded entity",
    description,
    dialect: drupalElementDialect(name),
    display: "block",
    args: { uuid: { type: "asset", label: "Asset", assetKey: "uuid" }, ...fieldsOf(library) },
    render(call) {
      const { args, rawArgs } = call;
      const display = {
        ...args,
        // Core's own embeds take an empty text as it is.
        alt: name === "drupal-media" && args.alt === "" ? "" : drupalAlt(args.alt),
        block: true,
        attributes: call.allowedAttributes("div", passedOn(rawArgs)),
        linkAttributes: call.allowedAttributes("a", recordOf(rawArgs.linkAttributes)),
        overrides: { ...recordOf(rawArgs.settings), ...rawArgs },
      };
      return show(call, library, refOf(args.uuid, rawArgs), display);
    },
  });
  const mode = name === "drupal-entity" ? library.defaultMode : undefined;
  return { ...macro, library, argsFor: ({ uuid }) => (uuid ? { uuid, mode } : undefined) };
}
