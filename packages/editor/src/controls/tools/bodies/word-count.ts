import type { Node } from "prosemirror-model";
import type { PluginView } from "prosemirror-state";
import { h } from "../../../base/dom.ts";
import { fill } from "../../../base/strings.ts";
import { sourceSchema } from "../../../document/source-text.ts";
import type { Editor } from "../../api.ts";
import { controllerOf } from "../../internals.ts";

/** Counts what the author has typed, in macros' bodies too, and not what macros make of it. */

/** These are written without spaces, so only a dictionary finds their words. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;
const TAG = /<[!/a-z][^<>]*>|\[\/?[\w:-]+(\s[^[\]]*)?\](?!\()|(?<=\])\([^()]*\)/gi;

function wordsIn(text: string): number {
  if (UNSPACED.test(text) && Intl.Segmenter)
    return [...new Intl.Segmenter(undefined, { granularity: "word" }).segment(text)].filter((part) => part.isWordLike)
      .length;
  return text.split(/[\s—]+/).filter((word) => /[\p{L}\p{N}]/u.test(word)).length;
}

function textOf(node: Node, from = 0, to = node.content.size): string {
  const text = node.textBetween(from, to, "\n", (leaf) => (leaf.attrs.tag === "br" ? "\n" : ""));
  return node.type.schema === sourceSchema ? text.replace(TAG, " ") : text;
}

/** Nodes are immutable, so only the block that has changed is counted again. */
const counted = new WeakMap<Node, number>();

export function countWords(node: Node): number {
  let count = counted.get(node);
  count ??= node.inlineContent
    ? wordsIn(textOf(node))
    : node.children.reduce((sum, child) => sum + countWords(child), 0);
  counted.set(node, count);
  return count;
}

/** A toolbar that shows the count has waited for this code. */
export function showCount(editor: Editor): PluginView {
  controllerOf(editor).notify();
  return {};
}

export function openCounts(editor: Editor, opener: HTMLElement | undefined): void {
  const { strings, view } = editor;
  const { doc, selection } = view.state;
  const describe = (text: string): string => {
    const characters = [...text.replaceAll("\n", "")].length;
    return `${fill(strings.words, { count: wordsIn(text) })}, ${fill(strings.characters, { count: characters })}`;
  };
  const selected = selection.ranges.map(({ $from, $to }) => textOf(doc, $from.pos, $to.pos)).join("\n");
  const content = h(
    "div",
    { tabindex: -1 },
    h("p", { class: "mb-item" }, describe(textOf(doc))),
    selected && h("p", { class: "mb-item" }, fill(strings.selected, { counts: describe(selected) })),
  );
  editor.openPanel(strings.wordCount, content, opener);
  content.focus();
}
