import type { Node } from "prosemirror-model";
import type { Transaction } from "prosemirror-state";
import { marks } from "../document/schema.ts";

/** Finds and replaces in the text that authors type, in macros' bodies too. Tags and arguments are not part of it. */

export interface Match {
  from: number;
  to: number;
}

export interface Query {
  text: string;
  matchCase?: boolean;
  wholeWords?: boolean;
}

const NO_TEXT = "\ufffc";
const LETTER = String.raw`[\p{L}\p{N}\p{M}_]`;

/** A block's text with one character for each position, so that no match crosses a macro's edge or an image. */
export const textByPosition = (parent: Node): string =>
  parent.children
    .map((child) => child.text ?? (child.isLeaf ? NO_TEXT : NO_TEXT + textByPosition(child) + NO_TEXT))
    .join("");

export function findText(doc: Node, { text, matchCase, wholeWords }: Query): Match[] {
  if (!text || text.includes(NO_TEXT)) return [];
  // An author cannot tell a space from one that does not break, nor type the quotes that a word processor made.
  const literal = text
    .replace(/[$()*+./?[\\\]^{|}]/g, "\\$&")
    .replaceAll(" ", "[ \\u00a0]")
    .replaceAll("'", "['‘’]")
    .replaceAll('"', '["“”]');
  const pattern = new RegExp(wholeWords ? `(?<!${LETTER})${literal}(?!${LETTER})` : literal, matchCase ? "gu" : "giu");
  const matches: Match[] = [];
  doc.descendants((node, pos) => {
    if (!node.isTextblock) return true;
    for (const { index, 0: found } of textByPosition(node).matchAll(pattern))
      matches.push({ from: pos + 1 + index, to: pos + 1 + index + found.length });
    return false;
  });
  return matches;
}

/** Only the characters that differ are replaced, so the rest keep their formatting and their spelling. */
export function replaceMatches(tr: Transaction, matches: Match[], replacement: string): Transaction {
  const wanted = [...replacement];
  for (const match of matches.toReversed()) {
    const old = [...tr.doc.textBetween(match.from, match.to)];
    const most = Math.min(old.length, wanted.length);
    let [head, tail] = [0, 0];
    while (head < most && old[head] === wanted[head]) head++;
    while (head + tail < most && old.at(-1 - tail) === wanted.at(-1 - tail)) tail++;
    const from = match.from + old.slice(0, head).join("").length;
    const to = match.to - old.slice(old.length - tail).join("").length;
    const text = wanted.slice(head, wanted.length - tail).join("");
    const model = tr.doc.nodeAt(from === to && head > 0 ? from - 1 : from);
    const kept = model?.marks.filter(({ type }) => type !== marks.spelling);
    if (text || from < to) tr.replaceWith(from, to, text ? tr.doc.type.schema.text(text, kept) : []);
  }
  return tr;
}
