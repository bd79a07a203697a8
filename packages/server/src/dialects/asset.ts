import { matchAt } from "../../../shared/src/start-tag.ts";
import { decodePercents, toUtf8 } from "../base/platform.ts";
import type { ArgumentSpan, Dialect, MacroTag } from "./define.ts";
import { findBrokenEnd, JSON_SPACE, readObject, setMember, spanOf } from "./json-object.ts";

const name = "asset";
export const ASSET_OPENER = "[[asset:";
// Drupal's ids are digits. A host's may be anything, with all but these characters percent-encoded.
const HEAD = new RegExp(`\\[\\[asset:([\\w-]+):([\\w.%-]+)(${JSON_SPACE}{0,200})`, "y");
const CLOSER = /\s*\]\]/y;

const printId = (id: unknown): string =>
  String(id).replace(/[^\w.-]/gu, (character) =>
    Array.from(toUtf8(character), (byte) => `%${byte.toString(16).padStart(2, "0")}`).join(""),
  );

/** Drupal leaves id 0 as typed. Here it stands for an asset that is not chosen yet. */
function readId(written: string): string | undefined {
  if (written === "0") return undefined;
  return decodePercents(written);
}

function readBroken(source: string, start: number, head: string, args: Record<string, unknown>): MacroTag {
  const end = findBrokenEnd(source, start + ASSET_OPENER.length);
  if (end === undefined) {
    return { kind: "malformed", name, end: start + ASSET_OPENER.length, problem: 'The asset has no closing "]]".' };
  }
  if (!head) return { kind: "malformed", name, end, problem: "An asset is written [[asset:TYPE:ID {…}]]." };
  const problem = "The asset's options are not valid JSON, so the defaults are used.";
  return { kind: "single", name, end, args, problem };
}

/** Drupal 7's Asset module: `[[asset:image:42 {"mode":"small"}]]`. The type and id are arguments `type` and `id`. */
export const assetDialect: Dialect = {
  name,

  patterns: () => ({
    opener: "\\[\\[asset:",
    complete: "\\[\\[asset:[\\w-]+:[\\w.%-]+(?:\\s*\\{(?:(?!\\[\\[asset:)[^])*?\\})?\\]\\]",
  }),

  parse(source, start) {
    const [head = "", type, id = "0"] = matchAt(HEAD, source, start) ?? [];
    const object = readObject(source, start + head.length);
    const args = { ...object?.value, type, id: readId(id) };
    const closerStart = object?.end ?? start + head.length;
    const closer = matchAt(CLOSER, source, closerStart)?.[0];
    if (!closer) return readBroken(source, start, head, { type, id: args.id });
    const spans: Record<string, ArgumentSpan> = Object.create(null);
    for (const member of object?.members ?? []) {
      const span = member.key === "type" || member.key === "id" ? undefined : spanOf(source, member);
      if (span) spans[member.key] = span;
      else delete spans[member.key];
    }
    return { kind: "single", name, end: closerStart + closer.length, args, spans };
  },

  print(_macro, { type, id, ...options }, original = "") {
    const [head = "", oldType = "image", oldId = "0", space] = matchAt(HEAD, original, 0) ?? [];
    const changes = Object.entries(options);
    const rest = original.slice(head.length);
    const isKept = head && (changes.length === 0 || readObject(rest, 0));
    const tail = changes.reduce((json, [key, value]) => setMember(json, 0, [key], value), isKept ? rest : "{}]]");
    const newType = type ? String(type).replace(/[^\w-]/g, "_") : oldType;
    const newId = id === undefined ? oldId : printId(id ?? "") || "0";
    return `${ASSET_OPENER}${newType}:${newId}${isKept ? space : space || " "}${tail}`;
  },
};
