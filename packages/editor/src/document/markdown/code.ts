import type { Node } from "prosemirror-model";
import { withoutLineNotes } from "../../../../shared/src/markdown.ts";
import type { MarkdownSpelling } from "../../../../shared/src/node-attrs.ts";
import { attrsOf, marks } from "../schema.ts";
import { editedEscape, openTag } from "../source-output.ts";
import type { InlinePart } from "./escapes.ts";
import { attributesIn, type Context, spellingOf } from "./output.ts";

/** Text in code, where neither backslashes nor entities are read. Only a dialect's own escapes are. */
export function codeText(
  node: Node,
  start: number,
  { syntax, lineEnd, literal }: Context,
  { careful, inCell }: { careful: boolean; inCell?: boolean },
): InlinePart[] {
  const typed = node.text ?? "";
  const spelling = marks.spelling.isInSet(node.marks);
  const { text = "", raw = "" } = spelling ? attrsOf(spelling) : {};
  const isSpelled = !!spelling && (!careful || !/^(?:\\.|&#?\w+;?)$/.test(raw) || (inCell && raw === "\\|"));
  const edited = isSpelled && text.length > 2 && !typed.includes(text) && editedEscape(typed, text, raw);
  if (edited) return [{ raw: edited, pos: start, length: typed.length, kind: raw === text ? "code" : "macro" }];
  const parts: InlinePart[] = [];
  let pos = start;
  const add = (written: string, length: number, kind: InlinePart["kind"]): void => {
    if (written) parts.push({ raw: written, pos, length, kind });
    pos += length;
  };
  (isSpelled ? typed.split(text) : [typed]).forEach((piece, index) => {
    if (index > 0)
      add(raw, text.length, text === " " && /[\r\n]/.test(raw) ? "codeLine" : text.length > 2 ? "macro" : "code");
    for (const line of piece.split(/(\n)/)) {
      const literals = careful && !literal ? (syntax.patterns.literals ?? []) : [];
      const written = literals.reduce(
        (done, { pattern, replacement }) => done.replace(new RegExp(pattern, "g"), replacement),
        line,
      );
      add(line === "\n" && careful ? lineEnd : written, line.length, "code");
    }
  });
  return parts;
}

/** The backticks around a code span: a run that it does not hold, and spaces where its own edges would be misread. */
export function codeSpanEdges(code: string, spelling: MarkdownSpelling | undefined): [string, string] {
  const runs = new Set(code.match(/`+/g));
  let ticks = /`+/.exec(spelling?.open ?? "")?.[0] ?? "`";
  const padding = /^`|`$|^[ \n][\s\S]*\S[\s\S]*[ \n]$/.test(code) || spelling?.close.startsWith(" ") ? " " : "";
  if (spelling && !runs.has(ticks) && (!padding || /^\s/.test(spelling.close))) return [spelling.open, spelling.close];
  while (runs.has(ticks)) ticks += "`";
  return [ticks + padding, padding + ticks];
}

export const languageOf = (block: Node): string =>
  /(?:^|\s)language-(\S+)/.exec(attributesIn(openTag(block).replace(/^<pre>/, "")).class ?? "")?.[1] ?? "";

/** The lines around a code block: a fence longer than any in it. An unclosed one stays so only where it `endsAll`. */
export function fenceEdges(
  block: Node,
  code: string,
  { habits, lineEnd }: Context,
  endsAll: boolean,
): [string, string] {
  const { markdown } = attrsOf(block);
  const spelling = spellingOf(block);
  const [, written = habits.fence, space = "", info = "", rest = ""] =
    /^(`{3,}|~{3,})([\t ]*)([^\s{]*)([\s\S]*)/.exec(markdown?.open ?? "") ?? [];
  const language = spelling ? info : languageOf(block);
  let fence = language.includes("`") ? written.replaceAll("`", "~") : written;
  for (const [, run = ""] of withoutLineNotes(code).matchAll(/^ {0,3}(`{3,}|~{3,})[\t ]*$/gm))
    if (run.startsWith(fence)) fence = run + run[0];
  const open = fence + space + language + rest + (code && !/[\r\n]/.test(rest) ? lineEnd : "");
  const close = spelling?.open ? spelling.close : "";
  const isClosed = withoutLineNotes(close).trim().startsWith(fence) || (!!spelling?.open && !close && endsAll);
  return [open, isClosed ? close : lineEnd + fence];
}
