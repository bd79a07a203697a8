/* This folder reads and changes the macros in stored text, without running them. */

import type { Macro } from "../api/macro.ts";
import type { Range } from "../base/diagnostics.ts";
import type { AssetRef } from "../builtin/macros/assets/options.ts";
import type { Call, Passage } from "../render/macros/call.ts";
import { liftDocument, liftMacros } from "../render/macros/lift.ts";
import type { RenderRequest } from "../render/request.ts";

/** One use of a macro in stored text. */
export interface FoundMacro {
  name: string;
  /** The name of its dialect, such as `shortcode` or `token`. */
  dialect: string;
  /** As written, with no defaults. Unnamed values are `0`, `1` and so on, and also have the name that they fill. */
  args: Record<string, unknown>;
  /** The text between its tags, if it has two. */
  body?: string;
  /** The assets that its arguments name. */
  assets: AssetRef[];
  source: string;
  /** Where it stands in the text. One in another macro's argument has the place of that macro. */
  offset: number;
  length: number;
}

export type MacroUse = Call & { macro: Macro };

/** The macros of a passage and of their bodies, in the order in which they start. */
export const usesIn = ({ calls }: Passage): MacroUse[] =>
  calls.flatMap((call) => [
    ...(call.macro && !call.standIn?.closes ? [call as MacroUse] : []),
    ...(call.body ? usesIn(call.body) : []),
  ]);

/** The name under which a declared argument is found. Shortcodes have theirs in lower case. */
const keyOf = ({ rawArgs }: Call, name: string): string => (rawArgs[name] === undefined ? name.toLowerCase() : name);

/** The arguments that can hold macros of their own, by name. */
export function richArguments(use: MacroUse, request: RenderRequest): [string, Passage][] {
  const { format, placeholders } = use.passage;
  return Object.entries(use.macro.args).flatMap(([name, { type }]) => {
    const key = keyOf(use, name);
    const value = use.rawArgs[key];
    if (type !== "richText" || typeof value !== "string") return [];
    return [[key, liftMacros(value, request, { format, placeholders, kind: "argument", inline: true }).passage]];
  });
}

function assetsOf(use: MacroUse): AssetRef[] {
  return Object.entries(use.macro.args).flatMap(([name, field]): AssetRef[] => {
    if (field.type !== "asset" && field.type !== "assets") return [];
    const written = String(use.rawArgs[keyOf(use, name)] ?? "");
    const key = (field.type === "asset" && field.assetKey) || "id";
    const values = field.type === "assets" ? written.split(",") : [written];
    return values.flatMap((value): AssetRef[] => (value.trim() ? [{ [key]: value.trim() }] : []));
  });
}

export function describeUse(use: MacroUse, { start, end }: Range): FoundMacro {
  const { macro, rawArgs, passage, openEnd, closeStart } = use;
  return {
    name: macro.name,
    dialect: macro.dialect.name,
    args: structuredClone(Object.fromEntries(Object.entries(rawArgs).filter(([, value]) => value !== undefined))),
    ...(closeStart !== undefined && { body: passage.source.slice(openEnd, closeStart) }),
    assets: assetsOf(use),
    source: use.source,
    offset: start,
    length: end - start,
  };
}

/** `request` is in edit mode, in which no guarded text is withheld. */
export function findMacros(source: string, request: RenderRequest): FoundMacro[] {
  const find = (passage: Passage, outer?: Range): FoundMacro[] =>
    usesIn(passage).flatMap((use) => [
      describeUse(use, outer ?? use),
      ...richArguments(use, request).flatMap(([, argument]) => find(argument, outer ?? use)),
    ]);
  return find(liftDocument(source, request, { everyTag: true }).passage);
}
