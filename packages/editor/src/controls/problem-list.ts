import type { Node } from "prosemirror-model";
import { NodeSelection, Selection } from "prosemirror-state";
import { Decoration, DecorationSet } from "prosemirror-view";
import { nameSet } from "../../../shared/src/elements.ts";
import type { Diagnostic } from "../../../shared/src/protocol.ts";
import { fill } from "../base/strings.ts";
import type { Controller } from "../controller/controller.ts";
import type { Tool } from "./api.ts";

/** The server's diagnostics as marks in the text and as the items of a menu. It loads when there first are some. */

const MOST_LISTED = 100;
const MOST_MARKED = 300;
/** With these, readers miss something that the author wrote, or see it otherwise than it was meant. */
const CHANGES_PAGE = /^(?:macro|asset|embed|gallery|filter|element|limit)-/;
const CHANGES_LOOKS = nameSet("attribute-not-allowed markup-unclosed markup-misnested markup-misplaced markup-broken");

function rankOf({ severity, code }: Diagnostic): number {
  if (severity !== "warning") return severity === "error" ? 0 : 4;
  return CHANGES_PAGE.test(code) ? 1 : CHANGES_LOOKS.has(code) ? 2 : 3;
}

type Group = [first: Diagnostic, ...repeats: Diagnostic[]];

const grouped = new WeakMap<Diagnostic[], Group[]>();

/** Those with one message are one group. What changes the page comes first; the rest of the order is the text's. */
export function groupProblems(diagnostics: Diagnostic[]): Group[] {
  const known = grouped.get(diagnostics);
  if (known) return known;
  const byMessage = new Map<string, Group>();
  for (const diagnostic of diagnostics) {
    if (!byMessage.get(diagnostic.message)?.push(diagnostic)) byMessage.set(diagnostic.message, [diagnostic]);
  }
  const groups = [...byMessage.values()].sort(([a], [b]) => rankOf(a) - rankOf(b));
  grouped.set(diagnostics, groups);
  return groups;
}

function decorate(doc: Node, from: number, to: number, diagnostic: Diagnostic): Decoration[] {
  const node = doc.nodeAt(from);
  const attrs = { "data-mb-problem": diagnostic.severity, title: diagnostic.message };
  const spec = { diagnostic };
  if (node && !node.isText) return [Decoration.node(from, from + node.nodeSize, attrs, spec)];
  // A start tag has no width of its own, so the text after it is marked.
  const $from = doc.resolve(from);
  const end = to > from ? Math.min(to, $from.end()) : from + ($from.nodeAfter?.nodeSize ?? 0);
  if (end > from) return [Decoration.inline(from, end, attrs, spec)];
  return $from.depth > 0 ? [Decoration.node($from.before(), $from.after(), attrs, spec)] : [];
}

export function markProblems(controller: Controller): DecorationSet {
  const { doc } = controller.view.state;
  const locate = controller.locator();
  const at = (offset: number): number => Math.min(doc.content.size, locate(offset));
  const groups = groupProblems(controller.diagnostics).slice(0, MOST_LISTED);
  const marked = [...groups.map(([first]) => first), ...groups.flatMap((group) => group.slice(1))];
  const decorations = marked
    .slice(0, MOST_MARKED)
    .flatMap((problem) => decorate(doc, at(problem.offset), at(problem.offset + problem.length), problem));
  return DecorationSet.create(doc, decorations);
}

/** Goes to the next place of a problem after the selection, so that choosing it again visits them all. */
function jumpTo({ view, context }: Controller, set: DecorationSet | undefined, { message }: Diagnostic): void {
  const { doc, tr, selection } = view.state;
  const marks = set?.find(undefined, undefined, ({ diagnostic }) => diagnostic.message === message) ?? [];
  const mark = marks.sort((a, b) => a.from - b.from).find(({ from }) => from > selection.from) ?? marks[0];
  if (!mark) return;
  const node = doc.nodeAt(mark.from);
  const isWhole = node && !node.isText && (node.isLeaf || node.type.spec.macro);
  tr.setSelection(isWhole ? NodeSelection.create(doc, mark.from) : Selection.near(doc.resolve(mark.from)));
  view.dispatch(tr.scrollIntoView());
  context.overlay.announce(message);
}

export const problemItems = (controller: Controller, marks: () => DecorationSet | undefined): Tool[] =>
  groupProblems(controller.diagnostics)
    .slice(0, MOST_LISTED)
    .map(([first, ...repeats]) => ({
      name: first.code,
      label: repeats.length > 0 ? `${first.message} (×${repeats.length + 1})` : first.message,
      text: ({ strings }) => fill(strings.line, { line: first.line }),
      whenReadOnly: true,
      run: () => jumpTo(controller, marks(), first),
    }));
