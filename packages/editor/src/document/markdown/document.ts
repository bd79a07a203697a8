import type { Node } from "prosemirror-model";
import { FRONT_MATTER, labelKey, withOwnLines } from "../../../../shared/src/markdown.ts";
import { attrsOf } from "../schema.ts";
import type { CompiledSyntax, Trace } from "../source-output.ts";
import { BlockWriter } from "./blocks.ts";
import { isEmpty } from "./forms.ts";
import { isFootnote } from "./lists.ts";
import { type Context, join } from "./output.ts";

/** What lasts from one writing of an editor's text to the next. */
interface Memory extends Pick<Context, "labels" | "cache"> {
  cases: Set<string>;
}

const memories = new WeakMap<CompiledSyntax, Memory>();
const definedLabels = new WeakMap<Node, string[]>();

function labelsIn(node: Node): string[] {
  let labels = definedLabels.get(node);
  if (!labels) {
    const { markdown, reason } = attrsOf(node);
    const own = markdown?.label !== undefined && (reason || isFootnote(node)) ? [labelKey(markdown.label)] : [];
    labels = node.inlineContent ? own : own.concat(node.children.flatMap(labelsIn));
    definedLabels.set(node, labels);
  }
  return labels;
}

function contextOf(doc: Node, syntax: CompiledSyntax, isLearning = false): Context {
  const memory = memories.get(syntax) ?? { cases: new Set(), labels: new Set(), cache: new WeakMap() };
  memories.set(syntax, memory);
  const labels = new Set(labelsIn(doc));
  if ([...labels].join() !== [...memory.labels].join()) Object.assign(memory, { labels, cache: new WeakMap() });
  const { cases, cache } = memory;
  const wasRead = (key: string): boolean => (isLearning ? cases.add(key) : cases).has(key);
  return { syntax, habits: doc.attrs.habits, lineEnd: doc.attrs.lineEnd, prefix: "", labels, cache, wasRead };
}

function write(doc: Node, context: Context, trace?: Trace): string {
  const { lead, trail, frontMatter, lineEnd } = attrsOf(doc);
  // In a text that was empty, the line end after the front matter is at the other end.
  const needsLine = frontMatter.length > 1 && !/[\r\n]/.test(lead) && !doc.children.every(isEmpty);
  const writer = new BlockWriter();
  writer.parts.push({ raw: withOwnLines(frontMatter), pos: 0 });
  writer.addChildren(doc, 0, context, "markdown", { lead: needsLine ? lineEnd + lineEnd : lead, trail });
  // Two rules with a line like `key: value` between them would be front matter.
  const opensLikeIt = !frontMatter && /^(?:---|\+\+\+)/.test(writer.parts.find(({ raw }) => raw)?.raw ?? "");
  if (opensLikeIt && doc.attrs.habits.github && new RegExp(FRONT_MATTER).test(join(writer.parts)))
    writer.parts.unshift({ raw: lineEnd, pos: 0 });
  return join(writer.parts, trace);
}

export const writeMarkdown = (doc: Node, syntax: CompiledSyntax, trace?: Trace): string =>
  write(doc, contextOf(doc, syntax), trace);

/** Notes the cases that come up in a document that the server has just read. See `Context.wasRead`. */
export const learn = (doc: Node, syntax: CompiledSyntax): void => void write(doc, contextOf(doc, syntax, true));

/** The source of one macro of `doc`. */
export function writeMarkdownMacro(macro: Node, doc: Node, syntax: CompiledSyntax): string {
  const writer = new BlockWriter();
  writer.addMacro(macro, 0, { ...contextOf(doc, syntax), prefix: attrsOf(macro).markdown?.prefix ?? "" });
  return join(writer.parts);
}
