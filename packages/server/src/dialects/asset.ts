import { matchAt } from "../../../shared/src/start-tag.ts";
import type { Dialect } from "./define.ts";
import { readObject, setMember, spansOf } from "./json-object.ts";

const HEAD = /\[\[asset:(\w+):(\d+)\s*/y;
const UP_TO_END = /(?:(?!\[\[asset:|\n\s*\n|<\/)[\s\S])*?\]\]/y;

/** Drupal 7's Asset module: `[[asset:image:42 {"mode":"small"}]]`. The type and id are arguments `type` and `id`. */
export const assetDialect: Dialect = {
  name: "asset",

  patterns: () => ({ opener: "\\[\\[asset:", complete: "\\[\\[asset:\\w+:\\d+(?:\\s*\\{[^]*?\\})?\\]\\]" }),

  parse(source, start) {
    const name = "asset";
    const [head = "", type, id] = matchAt(HEAD, source, start) ?? [];
    const from = start + head.length;
    const object = head ? readObject(source, from) : undefined;
    if (object?.value && source.startsWith("]]", object.end)) {
      const args = { ...object.value, type, id };
      return { kind: "single", name, end: object.end + 2, args, spans: spansOf(source, object) };
    }
    const afterName = start + "[[asset:".length;
    const rest = matchAt(UP_TO_END, source, afterName)?.[0];
    const end = afterName + (rest?.length ?? 0);
    if (!rest) return { kind: "malformed", name, end, problem: 'The asset has no closing "]]".' };
    if (!head)
      return {
        kind: "malformed",
        name,
        end,
        problem: "An asset is written [[asset:TYPE:ID {…}]], with a number as its id.",
      };
    const problem = end === from + 2 ? undefined : "The asset's options are not valid JSON, so the defaults are used.";
    return { kind: "single", name, end, args: { type, id }, problem };
  },

  print(_macro, { type, id, ...options }, original = "") {
    const [head = "", oldType = "image", oldId = "0"] = matchAt(HEAD, original, 0) ?? [];
    const kept = readObject(original, head.length)?.value ? original.slice(head.length) : "{}]]";
    const start = `[[asset:${type ?? oldType}:${id ?? oldId}${/\s+$/.exec(head)?.[0] ?? " "}`;
    return start + Object.entries(options).reduce((json, [key, value]) => setMember(json, 0, key, value), kept);
  },
};
