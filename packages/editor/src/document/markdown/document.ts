import type { Node } from "prosemirror-model";
import { FRONT_MATTER, labelKey, withOwnLines } from "../../../../shared/src/markdown.ts";
import { attrsOf } from "../schema.ts";
import type { CompiledSyntax, Trace } from "../source-output.ts";
import { addChildren, addMacro } from "./blocks.ts";
import { isNoteMark, isNotes } from "./forms.ts";
import { isFootnote } from "./lists.ts";
import { type Context, isEmpty, join } from "./output.ts";
import { Sheet } from "./sheet.ts";

/** What lasts from one writing of an editor's text to the next. */
interface Memory extends Pick<Context, "labels" | "cache"> {
  cases: Set<string>;
}

const memories = new WeakMap<CompiledSyntax, Memory>();
const definitions = new WeakMap<Node, Node[]>();

/** The links' definitions and the footnotes in a node. */
function definitionsIn(node: Node): Node[] {
  let found = definitions.get(node);
  if (!found) {
    const own = (node.attrs.reason === "definition" && !isNoteMark(node)) || isFootnote(node) ? [node] : [];
    found = node.inlineContent ? own : own.concat(node.children.flatMap(definitionsIn));
    definitions.set(node, found);
  }
  return found;
}

const labelsOf = (node: Node): string[] => (attrsOf(node).markdown?.label ?? "").split("\0").map(labelKey);

function notesOf(doc: Node): Context["notes"] {
  const notes = new Map<string, { node: Node; pos: number }>();
  const section = doc.lastChild as Node;
  const start = doc.content.size - section.nodeSize + 2;
  if (isNotes(section))
    section.child(0).forEach((node, offset) => void notes.set(labelsOf(node).join(), { node, pos: start + offset }));
  return notes;
}

function contextOf(doc: Node, syntax: CompiledSyntax, isLearning = false): Context {
  const memory = memories.get(syntax) ?? { cases: new Set(), labels: new Set(), cache: new WeakMap() };
  memories.set(syntax, memory);
  const labels = new Set(definitionsIn(doc).flatMap(labelsOf));
  if ([...labels].join() !== [...memory.labels].join()) Object.assign(memory, { labels, cache: new WeakMap() });
  const { cases, cache } = memory;
  const wasRead = (key: string): boolean => (isLearning ? cases.add(key) : cases).has(key);
  return {
    syntax,
    habits: doc.attrs.habits,
    lineEnd: doc.attrs.lineEnd,
    prefix: "",
    labels,
    notes: notesOf(doc),
    writtenNotes: new Set(),
    cache,
    wasRead,
  };
}

function write(doc: Node, context: Context, trace?: Trace): string {
  const { lead, trail, frontMatter, lineEnd } = attrsOf(doc);
  // In a text that was empty, the line end after the front matter is at the other end.
  const needsLine = frontMatter.length > 1 && !/[\r\n]/.test(lead) && !doc.children.every(isEmpty);
  const sheet = new Sheet();
  sheet.parts.push({ raw: withOwnLines(frontMatter), pos: 0 });
  addChildren(sheet, doc, 0, context, { manner: "markdown", lead: needsLine ? lineEnd + lineEnd : lead, trail });
  // Two rules with a line like `key: value` between them would be front matter.
  const opensLikeIt = !frontMatter && /^(?:---|\+\+\+)/.test(sheet.parts.find(({ raw }) => raw)?.raw ?? "");
  if (opensLikeIt && doc.attrs.habits.github && new RegExp(FRONT_MATTER).test(join(sheet.parts)))
    sheet.parts.unshift({ raw: lineEnd, pos: 0 });
  return join(sheet.parts, trace);
}

export const writeMarkdown = (doc: Node, syntax: CompiledSyntax, trace?: Trace): string =>
  write(doc, contextOf(doc, syntax), trace);

/** Notes the cases that come up in a document that the server has just read. See `Context.wasRead`. */
export const learn = (doc: Node, syntax: CompiledSyntax): void => void write(doc, contextOf(doc, syntax, true));

/** The source of one macro of `doc`. */
export function writeMarkdownMacro(macro: Node, doc: Node, syntax: CompiledSyntax): string {
  const sheet = new Sheet();
  addMacro(sheet, macro, 0, { ...contextOf(doc, syntax), prefix: attrsOf(macro).markdown?.prefix ?? "" });
  return join(sheet.parts);
}
