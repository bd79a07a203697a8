import { anObjectWith, aRecordOf, aString, matching, satisfying } from "../base/checks.ts";
import type { Range } from "../base/diagnostics.ts";
import type { Passage } from "../render/macros/call.ts";
import { liftDocument } from "../render/macros/lift.ts";
import type { RenderRequest } from "../render/request.ts";
import { isSame, withArguments, withName } from "./change-tags.ts";
import { describeUse, type FoundMacro, type MacroUse, richArguments, usesIn } from "./find-macros.ts";

/** What `rewriteMacros` is to change in one macro. */
export interface MacroChange {
  name?: string;
  /** Arguments to set; `null` removes one. Those that are not named stay as they are written. */
  args?: Readonly<Record<string, unknown>>;
}

/** Gives nothing to leave the macro alone. */
export type MacroRewriter = (macro: FoundMacro) => MacroChange | undefined | Promise<MacroChange | undefined>;

const anyObject = satisfying((value) => typeof value === "object" && !Array.isArray(value), "an object");
const checkName = anObjectWith({ name: aString, args: anyObject });
const checkArguments = aRecordOf(
  satisfying(
    (value) => value === null || [value].flat().every((item) => typeof item !== "object" && typeof item !== "function"),
    "a single value, a list of them, or null",
  ),
  matching(/^[\w.-]+$/, "a name of letters, digits, - and _"),
);

/** The result may be the macro itself with some members replaced, as in `{ ...macro, name: "map" }`. */
function readChange(result: MacroChange | undefined, found: FoundMacro, use: MacroUse): Required<MacroChange> {
  anyObject(result ?? {}, "rewriteMacros.result");
  const given = Object.entries(result ?? {}).filter(
    ([key, value]) => key === "name" || key === "args" || !(key in found && isSame(value, found[key as "source"])),
  );
  checkName(Object.fromEntries(given), "rewriteMacros.result");
  const changed = Object.entries(result?.args ?? {}).filter(
    ([name, value]) => !isSame(value, use.rawArgs[name]) || use.macro.positional?.includes(name),
  );
  const args = Object.fromEntries(changed);
  checkArguments(args, "rewriteMacros.result.args");
  return { name: result?.name ?? use.macro.name, args };
}

/** Only tags change, so the edits of nested macros never overlap. `request` is in edit mode. */
export async function rewriteMacros(source: string, rewriter: MacroRewriter, request: RenderRequest): Promise<string> {
  async function rewrite(passage: Passage, outer?: Range): Promise<string> {
    const text = passage.source;
    const edits: (Range & { tag: string })[] = [];
    for (const use of usesIn(passage)) {
      const found = describeUse(use, outer ?? use);
      const { name, args } = readChange(await rewriter(found), found, use);
      const inner: Record<string, string> = {};
      for (const [key, argument] of richArguments(use, request)) inner[key] = await rewrite(argument, outer ?? use);
      const renamed = (tag: string): string => (name === use.macro.name ? tag : withName(use, tag, name));
      const { start, openEnd, closeStart, end } = use;
      const open = withArguments(use, text.slice(start, openEnd), { ...inner, ...args });
      edits.push({ start, end: openEnd, tag: renamed(open) });
      const close = closeStart === undefined ? use.standIn?.partner : { start: closeStart, end };
      if (close) edits.push({ ...close, tag: renamed(text.slice(close.start, close.end)) });
    }
    let copied = 0;
    let result = "";
    for (const { start, end, tag } of edits.sort((a, b) => a.start - b.start)) {
      result += text.slice(copied, start) + tag;
      copied = end;
    }
    return result + text.slice(copied);
  }
  return rewrite(liftDocument(source, request, { everyTag: true }).passage);
}
