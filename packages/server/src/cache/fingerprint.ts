import { hash } from "node:crypto";
import { Html, piecesOf } from "../html.ts";
import type { Engine } from "../pipeline/job.ts";

/** The package's version, which a test holds it to. Another release may render the same text differently. */
export const RELEASE = "0.1.0";

/** Spells out any value, functions by their code. Getters are not called: they may answer differently for each user. */
export function spell(value: unknown, around: unknown[] = []): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value !== "object" || value === null || value instanceof RegExp || value instanceof URL) {
    return String(value);
  }
  if (value instanceof Date) return `date ${value.getTime()}`;
  if (around.includes(value)) return `cycle ${around.indexOf(value)}`;
  const inner = (item: unknown): string => spell(item, [...around, value]);
  if (value instanceof Html) return `html ${inner(piecesOf(value))}`;
  if (Array.isArray(value) || value instanceof Map || value instanceof Set) return `[${Array.from(value, inner)}]`;
  const properties = Object.entries(Object.getOwnPropertyDescriptors(value));
  return `{${properties.map(([name, property]) => `${JSON.stringify(name)}:${inner(property.get ?? property.value)}`)}}`;
}

/** UTF-8 spells every lone surrogate alike, so a text with one is hashed as JSON, which escapes them. */
export function digest(text: string): string {
  const wellFormed = (text as string & { isWellFormed(): boolean }).isWellFormed();
  return wellFormed ? hash("sha256", text, "base64url") : `~${hash("sha256", JSON.stringify(text), "base64url")}`;
}

/**
 * Tells one set-up from another. It covers every format, since a macro can render text in any of them. A `version`
 * that is a function is asked at each render.
 */
export function fingerprintOf(engine: Engine, sitePolicy: unknown): () => string {
  const formats = [...engine.formats.values()];
  const macros = [...new Set(formats.flatMap((format) => format.macros))];
  const filters = [...new Set(formats.flatMap((format) => format.filters.map(({ filter }) => filter)))];
  const settings = formats.map(({ name, settings }) => [name, settings]);
  const fixed = digest(spell([RELEASE, engine.limits, sitePolicy, settings, macros, filters]));
  const versions = [...macros, ...filters].flatMap((part) =>
    "version" in part && typeof part.version === "function" ? (part.version as () => unknown) : [],
  );
  return versions.length === 0 ? () => fixed : () => fixed + spell(versions.map((version) => version()));
}
