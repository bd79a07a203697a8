import { assetDialect } from "../../dialects/asset.ts";
import { defineMacro } from "../../macros/define.ts";
import { ALIGN_FIELD } from "../figure.ts";
import type { AssetLibrary, AssetMacro } from "./library.ts";
import { renderAsset } from "./markup.ts";

export function assetMacro(library: AssetLibrary): AssetMacro {
  const macro = defineMacro({
    name: "asset",
    description: "An image or file from the library.",
    dialect: assetDialect,
    args: {
      id: { type: "asset", label: "Asset", required: true },
      mode: library.modeField,
      align: ALIGN_FIELD,
      alt: { type: "text", label: "Alternative text" },
      title: { type: "text" },
      caption: { type: "richText" },
      link: { type: "url" },
    },
    async render(call) {
      const asset = await library.require(call, { id: call.args.id }, "id");
      return asset ? renderAsset(asset, { ...call.args, overrides: call.rawArgs }, library, call.context) : "";
    },
  });
  return { ...macro, library, argsFor: ({ type, id }) => ({ type, id, mode: library.defaultMode }) };
}
