/*
 * This folder writes Markdown. A node that was read from Markdown is written as it was spelled, for as long as that is
 * read the same way where it now stands. Only a Markdown text loads this code.
 */

import type { Mark, Node } from "prosemirror-model";
import { LINE_NOTE, withoutLineNotes } from "../../../../shared/src/markdown.ts";
import type { Habits, MarkdownSpelling } from "../../../../shared/src/node-attrs.ts";
import { readStartTag } from "../../../../shared/src/start-tag.ts";
import { attrsOf } from "../schema.ts";
import { type CompiledSyntax, openTag, type Trace } from "../source-output.ts";

/** Some source, without the marks that quotes and list items put before its lines. */
export interface Part {
  raw: string;
  pos: number;
  /** Set on text: how many characters of the document it stands for. */
  length?: number;
  starts?: { node?: Node; mark?: Mark; to: number };
  /** Set inside a macro's body, whose lines have marks of their own. */
  prefix?: string;
}

/** What the source of a node depends on, besides the node. */
export interface Context {
  syntax: CompiledSyntax;
  habits: Habits;
  lineEnd: string;
  /** Those of the links and footnotes that the text defines. */
  labels: ReadonlySet<string>;
  /** What each line starts with. */
  prefix: string;
  /** The footnotes by their labels, which are written where their marks stand. */
  notes: ReadonlyMap<string, { node: Node; pos: number }>;
  /** The positions of those that have been written. */
  writtenNotes: Set<number>;
  cache: WeakMap<Node, { key: string; parts: Part[] }>;
  /** Inside a macro whose body is read for no tags: the pattern of the one that would end it. */
  literal?: string | null;
  /**
   * The writer errs on the safe side. So it would change some odd source that the server has read just as the document
   * has it. This says whether `key`, which sums up such a case, came up when the text was opened.
   */
  wasRead(key: string): boolean;
}

/** `safe`, unless that would have replaced `written` already when the text was opened. */
export const unlessRead = ({ wasRead }: Context, { attrs }: Node, written: string | null, safe: string): string =>
  written !== null && (written === safe || wasRead(`${attrs.id} ${written}\0${safe}`)) ? written : safe;

/** An element's Markdown as it was read, unless its tag or attributes have changed since. */
export function spellingOf(owner: Node | Mark): MarkdownSpelling | undefined {
  const { markdown, open } = attrsOf(owner);
  return markdown && markdown.tags === open ? markdown : undefined;
}

export const sourceOf = (parts: readonly Part[]): string => withoutLineNotes(parts.map(({ raw }) => raw).join(""));

/** The parts of some content, at the position and among the lines of what holds it. */
export const placed = (parts: readonly Part[], start: number, prefix: string): Part[] =>
  parts.map(({ raw, pos, length, starts, prefix: own }) => ({
    raw,
    pos: start + pos,
    length,
    starts: starts && { ...starts, to: start + starts.to },
    prefix: own ?? prefix,
  }));

export const isEmpty = (node: Node): boolean =>
  node.isTextblock && node.children.every(({ text }) => text?.trim() === "" && !text.includes("\u00a0"));

export const hasLineEnd = (source: string): boolean => /[\r\n]/.test(source);

const BLANK_LINE = /(?:\r\n|\r(?!\n)|\n)[\t ]*[\r\n]/;
export const hasBlankLine = (gap: string): boolean => BLANK_LINE.test(withoutLineNotes(gap));

const ENTITIES: Record<string, string> = { amp: "&", quot: '"', "#39": "'", lt: "<", gt: ">" };

/** The attributes in a start tag. Entities that mean the same in Markdown stay. */
export const attributesIn = (tag: string): Record<string, string> =>
  Object.fromEntries(
    (readStartTag(tag)?.attributes ?? []).map(({ name, rawValue }) => [
      name,
      rawValue.replace(/&(amp(?!;#?\w+;)|quot|#39|lt|gt);/g, (_, entity: string) => ENTITIES[entity] as string),
    ]),
  );

/** Whether an element is to be Markdown, which can say only some attributes. HTML in the source stays HTML. */
export function isMarkdown(owner: Node | Mark, attributes: readonly string[] = []): boolean {
  const { markdown, open } = attrsOf(owner);
  if (spellingOf(owner)) return true;
  return (!open || !!markdown) && Object.keys(attributesIn(openTag(owner))).every((name) => attributes.includes(name));
}

/** A macro's body keeps its own indentation, if that still fits the quotes and items around the macro. */
export function bodyContext(macro: Node, outer: Context): Context {
  const { markdown } = attrsOf(macro);
  const own = markdown?.prefix ?? null;
  const fits = own?.startsWith(outer.prefix) && !own.includes(">", outer.prefix.length);
  const prefix = unlessRead(outer, macro, own, own && fits ? own : outer.prefix);
  return { ...outer, prefix, literal: outer.literal ?? attrsOf(macro).literal };
}

const LINE_START = new RegExp(`(\\r\\n?|\\n)(?:${LINE_NOTE.source})?( *)`, "g");

/** Joins parts, and starts each line with its prefix. */
export function join(parts: readonly Part[], trace?: Trace): string {
  let source = "";
  parts.forEach(({ raw, pos, length = 0, starts, prefix = "" }, index) => {
    trace?.stops.push({ offset: source.length, pos, length });
    if (trace && starts) {
      const tag = starts.node?.type.spec.macro ? "#macro" : (starts.node ?? starts.mark)?.attrs.tag;
      trace.places.set(`${source.length} ${tag}`, { from: pos, ...starts });
    }
    source += raw.replace(LINE_START, (whole, lineEnd, usual, actual, margin, at) => {
      let next = raw[at + whole.length];
      for (let later = index + 1; !next && later < parts.length; later++) next = parts[later]?.raw[0];
      const isBlank = !margin && (next === "\n" || next === "\r");
      if (usual === "" || usual === prefix || (isBlank && usual === `${prefix}$`)) return lineEnd + actual + margin;
      return lineEnd + (usual === prefix + margin ? actual : isBlank ? prefix.trimEnd() : prefix + margin);
    });
  });
  return source;
}
