import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import { Html, partsOf } from "../api/html.ts";
import { nodeModule, toUtf8 } from "../base/platform.ts";
import type { Engine } from "../formats/compile.ts";

/** The package's version, which a test holds it to. Another release may render the same text differently. */
export const RELEASE = "0.1.0";

/** Writes any value as text, functions by their code. Getters are not called: they may answer differently for each user. */
function stringify(value: unknown, seen = new Map<object, number>()): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value !== "object" || value === null || value instanceof RegExp || value instanceof URL) {
    return String(value);
  }
  if (value instanceof Date) return `date ${value.getTime()}`;
  if (seen.has(value)) return `same ${seen.get(value)}`;
  seen.set(value, seen.size);
  if (value instanceof Html) return `html ${stringify(partsOf(value), seen)}`;
  let text = "";
  if (Array.isArray(value) || value instanceof Map || value instanceof Set) {
    for (const item of value) text += `${stringify(item, seen)},`;
    return `[${text}]`;
  }
  for (const name of Object.getOwnPropertyNames(value)) {
    const property = Object.getOwnPropertyDescriptor(value, name);
    text += `${name.length}:${name}=${stringify(property?.get ?? property?.value, seen)},`;
  }
  return `{${text}}`;
}

const nativeHash = nodeModule("crypto")?.hash;

/** The web's own hash is async, and absent from pages served over plain HTTP. */
const hash = (text: string): string => nativeHash?.("sha256", text, "hex") ?? bytesToHex(sha256(toUtf8(text)));

/** UTF-8 encodes every lone surrogate alike, so a text with one is hashed as JSON, which escapes them. */
export function digest(text: string): string {
  const wellFormed = (text as string & { isWellFormed(): boolean }).isWellFormed();
  return wellFormed ? hash(text) : `~${hash(JSON.stringify(text))}`;
}

/**
 * Tells one set-up from another. It covers every format, since a macro can render text in any of them. A `version`
 * that is a function is asked at each render.
 */
export function fingerprintOf(engine: Engine): () => string {
  const formats = [...engine.formats.values()];
  const macros = [...new Set(formats.flatMap((format) => format.macros))];
  const filters = [...new Set(formats.flatMap((format) => format.filters.map(({ filter }) => filter)))];
  const settings = formats.map(({ name, settings }) => [name, settings]);
  const fixed = digest(stringify([RELEASE, engine.limits, settings, macros, filters]));
  const versions = [...macros, ...filters].flatMap((part) =>
    "version" in part && typeof part.version === "function" ? (part.version as () => unknown) : [],
  );
  return versions.length === 0 ? () => fixed : () => fixed + stringify(versions.map((version) => version()));
}
