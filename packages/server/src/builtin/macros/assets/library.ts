import { warnOfUnknownKeys } from "../../../../../shared/src/unknown-keys.ts";
import { readable } from "../../../api/fields.ts";
import type { Macro, MacroCall } from "../../../api/macro.ts";
import { ConfigError, MacroError } from "../../../base/errors.ts";
import type { Asset, AssetMode, AssetOptions, AssetRef } from "./options.ts";

const KEYS = ["load", "maxAge", "modes", "search", "upload", "maxUploadBytes", "attached", "insertAs"];
const DEFAULT_UPLOAD_BYTES = 20 * 1024 * 1024;

/** Names that Drupal and WordPress store, and the mode that each means where the host has none of that name. */
const STORED_MODES = {
  default: "full",
  large: "full",
  media_original: "full",
  media_large: "full",
  media_small: "teaser",
  media_preview: "preview",
};

function keyOf({ id, uuid, entityType = "" }: AssetRef): string {
  return uuid ? `uuid ${uuid.toLowerCase()}` : `id ${entityType} ${id}`;
}

export const titleOf = ({ title, url, id }: Asset): string =>
  title || url?.split(/[?#]/, 1)[0]?.split("/").at(-1) || String(id);

function checkOptions(options: AssetOptions): void {
  if (typeof options?.load !== "function") throw new ConfigError("assets.load", "must be a function");
  for (const name of ["search", "upload", "attached"] as const) {
    if (options[name] !== undefined && typeof options[name] !== "function") {
      throw new ConfigError(`assets.${name}`, "must be a function");
    }
  }
  warnOfUnknownKeys(options, KEYS, "assets");
  const { modes, maxUploadBytes, maxAge = 0 } = options;
  if (typeof maxAge !== "number" || !(maxAge >= 0)) throw new ConfigError("assets.maxAge", "must be 0 or more seconds");
  if (modes !== undefined && (Array.isArray(modes) || Object.keys(modes).length === 0)) {
    throw new ConfigError("assets.modes", "must hold at least one mode by name, as in { full: {} }");
  }
  if (maxUploadBytes !== undefined && !(maxUploadBytes > 0)) {
    throw new ConfigError("assets.maxUploadBytes", "must be a number above 0");
  }
}

/** The host's assets, as all the macros and routes that show them share them. */
export class AssetLibrary {
  readonly modes: Readonly<Record<string, AssetMode>>;
  readonly defaultMode: string;
  readonly maxUploadBytes: number;
  /** The tags are ours, so they do not count as the host's opting in to caching. Only this does. */
  readonly maxAge: number;

  constructor(readonly options: AssetOptions) {
    checkOptions(options);
    this.modes = options.modes ?? { full: {} };
    this.defaultMode = this.modeOr("full", Object.keys(this.modes)[0]);
    this.maxAge = options.maxAge ?? 0;
    this.maxUploadBytes = options.maxUploadBytes ?? DEFAULT_UPLOAD_BYTES;
  }

  modeOr(name: string, fallback = this.defaultMode): string {
    return Object.hasOwn(this.modes, name) ? name : fallback;
  }

  get modeField() {
    const modes = Object.entries(this.modes);
    const stored = Object.entries(STORED_MODES).filter(([name]) => !Object.hasOwn(this.modes, name));
    return {
      type: "choice",
      options: Object.fromEntries(modes.map(([name, { label }]) => [name, label ?? readable(name)])),
      aliases: Object.fromEntries(stored.map(([name, meant]) => [name, this.modeOr(meant)])),
      default: this.defaultMode,
    } as const;
  }

  /** One function for every dialect, which is what puts their assets into one batch. */
  readonly loadInOrder = async (refs: AssetRef[], context: unknown): Promise<(Asset | undefined)[]> => {
    const found = new Map<string, Asset>();
    for (const asset of await this.options.load([...refs], context)) {
      if (!asset) continue;
      found.set(keyOf({ id: asset.id, entityType: asset.entityType ?? "" }), asset);
      if (asset.uuid) found.set(keyOf(asset), asset);
    }
    return refs.map((ref) => found.get(keyOf(ref)));
  };

  /** Loads an asset, and makes the result depend on it whether or not it exists. */
  async load({ load, dependsOn }: Pick<MacroCall, "load" | "dependsOn">, ref: AssetRef): Promise<Asset | undefined> {
    dependsOn({ tags: ref.uuid ? [] : [`asset:${ref.id}`], maxAge: this.maxAge });
    const asset = await load(this.loadInOrder, ref);
    // The id that a missing uuid will get is not known, so no tag could refresh it.
    if (ref.uuid) dependsOn(asset ? { tags: [`asset:${asset.id}`] } : { maxAge: 0 });
    return asset;
  }

  /** The asset that a macro shows, or undefined where the caller may not see it. */
  async require(
    call: Pick<MacroCall, "load" | "dependsOn" | "warn">,
    ref: AssetRef,
    argument: string,
  ): Promise<Asset | undefined> {
    const name = ref.uuid || ref.id;
    if (!name) throw new MacroError("Choose an asset.", { code: "macro-argument", argument });
    const asset = await this.load(call, ref);
    if (!asset) throw new MacroError(`There is no asset ${name}.`, { code: "asset-missing", argument });
    if (asset.denied) call.warn(`Access to asset ${name} is denied.`, "asset-denied");
    return asset.denied ? undefined : asset;
  }
}

/** A macro that shows assets. The handler finds the library through it. */
export interface AssetMacro extends Macro {
  library: AssetLibrary;
  /** The arguments that insert an asset, or undefined where this syntax cannot name it. */
  argsFor(asset: Asset): Record<string, unknown> | undefined;
}

/** The library behind a format's macros, and how that format writes a new asset. */
export function libraryOf(
  macros: readonly Macro[],
): { library: AssetLibrary; sourceFor(asset: Asset): string } | undefined {
  const showing = macros.filter((macro): macro is AssetMacro => "library" in macro);
  const library = showing[0]?.library;
  if (!library) return undefined;
  const { insertAs } = library.options;
  if (typeof insertAs === "function") return { library, sourceFor: insertAs };
  const preferred = showing.filter(({ name }) => name === insertAs);
  const sourceFor = (asset: Asset): string => {
    for (const macro of [...preferred, ...showing]) {
      const args = macro.argsFor(asset);
      if (args) return macro.dialect.print(macro, args);
    }
    return "";
  };
  return { library, sourceFor };
}
