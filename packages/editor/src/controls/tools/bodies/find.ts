import { closeHistory } from "prosemirror-history";
import type { Node } from "prosemirror-model";
import { TextSelection } from "prosemirror-state";
import { Decoration, DecorationSet } from "prosemirror-view";
import { button, h, iconButton, setAttributes } from "../../../base/dom.ts";
import { fill } from "../../../base/strings.ts";
import { findText, type Match, type Query, replaceMatches } from "../../../commands/find-text.ts";
import { boxOf, GAP, overlap, viewport } from "../../../overlay/placement.ts";
import { addStyles } from "../../../overlay/styles.ts";
import type { Editor } from "../../api.ts";
import { controllerOf } from "../../internals.ts";

const STYLES = `
.mb-found { background: color-mix(in srgb, #ffd400 45%, transparent); }
.mb-found.mb-found-current { color: #000; background: #ffb020; outline: 1.5px solid #8f5400; }
.mb-ui:not(#_) .mb-find { display: grid; grid-template-columns: minmax(0, 1fr); gap: 6px; width: 400px; padding: 10px;
  label { display: flex; align-items: center; gap: 4px; min-height: 24px; margin-inline-end: 8px; }
  small { margin-inline-start: auto; } }`;
/** Marking many thousands would slow each keystroke. */
const MARKED_AROUND = 300;

/** The marks of each editor's open search, and the document that they are for. */
const marked = new WeakMap<Editor, { doc: Node; set: DecorationSet }>();
/** What was last searched for, to offer it again. */
const lastQueries = new WeakMap<Editor, Query>();

export function foundMarks(editor: Editor): DecorationSet | undefined {
  const marks = marked.get(editor);
  return marks?.doc === editor.view.state.doc ? marks.set : undefined;
}

/** The matches of one query, and which of them is current. The current one is also selected. */
class Search {
  matches: Match[] = [];
  index = 0;

  constructor(
    private readonly editor: Editor,
    readonly query: Query,
  ) {}

  /** Goes to the first match from `pos` on. */
  find(pos = this.editor.view.state.selection.from): void {
    this.matches = findText(this.editor.view.state.doc, this.query);
    this.show(
      Math.max(
        0,
        this.matches.findIndex(({ from }) => from >= pos),
      ),
    );
  }

  show(index: number): void {
    const { view } = this.editor;
    const { doc, tr } = view.state;
    this.index = (index + this.matches.length) % this.matches.length || 0;
    const current = this.matches[this.index];
    const marks = this.matches
      .slice(Math.max(0, this.index - MARKED_AROUND), this.index + MARKED_AROUND)
      .map((match) =>
        Decoration.inline(match.from, match.to, { class: `mb-found${match === current ? " mb-found-current" : ""}` }),
      );
    marked.set(this.editor, { doc, set: DecorationSet.create(doc, marks) });
    view.dispatch(current ? tr.setSelection(TextSelection.create(doc, current.from, current.to)) : tr);
  }

  replace(matches: Match[], text: string): void {
    const { view } = this.editor;
    const last = matches.at(-1);
    if (!last) return;
    const { doc } = view.state;
    view.dispatch(replaceMatches(closeHistory(view.state.tr), matches, text));
    this.find(last.to + view.state.doc.content.size - doc.content.size);
  }
}

export function openFind(editor: Editor): void {
  const { view, strings } = editor;
  const { overlay } = controllerOf(editor).context;
  const { from, to, $from, $to } = view.state.selection;
  const selected = $from.sameParent($to) && $from.parent.inlineContent ? view.state.doc.textBetween(from, to) : "";
  const query = { text: "", ...lastQueries.get(editor), ...(selected && { text: selected }) };
  const search = new Search(editor, query);
  lastQueries.set(editor, query);
  addStyles(STYLES, view.dom);

  const field = (label: string) => h("input", { type: "text", dir: "auto", "aria-label": label, placeholder: label });
  const [wanted, replacement] = [field(strings.findText), field(strings.replaceWith)];
  const status = h("small", { role: "status" });
  const act = (action: () => unknown) => (): void => {
    // A macro's preview or the host may have changed the text meanwhile.
    if (!foundMarks(editor)) search.find();
    const message = action();
    const { matches, index } = search;
    const place =
      matches.length > 0
        ? fill(strings.matchOf, { index: index + 1, count: matches.length })
        : query.text && strings.noResults;
    status.textContent = typeof message === "string" ? message : place;
    for (const control of needMatches) setAttributes(control, { "aria-disabled": matches.length === 0 && "true" });
    reveal();
  };
  const step = (direction: number) => act(() => search.show(search.index + direction));
  const replaceOne = act(() => search.replace(search.matches.slice(search.index, search.index + 1), replacement.value));
  const replaceAll = act(() => {
    const count = search.matches.length;
    search.replace(search.matches, replacement.value);
    return count > 0 && fill(strings.replaced, { count });
  });
  const option = (name: "matchCase" | "wholeWords"): HTMLElement => {
    const box = h("input", { type: "checkbox", checked: query[name] });
    box.onchange = act(() => {
      query[name] = box.checked;
      search.find();
    });
    return h("label", {}, box, strings[name]);
  };
  const steps = [iconButton("up", strings.previousMatch, step(-1)), iconButton("down", strings.nextMatch, step(1))];
  const changes = [button(strings.replace, replaceOne), button(strings.replaceAll, replaceAll)];
  const needMatches = [...steps, ...changes];
  const row = (...children: HTMLElement[]): HTMLElement => h("div", { class: "mb-row" }, ...children);
  const content = h(
    "div",
    { class: "mb-find", role: "dialog", "aria-label": strings.find },
    row(
      wanted,
      ...steps,
      iconButton("remove", strings.close, () => overlay.closePopover()),
    ),
    view.editable && row(replacement, ...changes),
    row(option("matchCase"), option("wholeWords"), status),
  );

  /** Scrolls the current match into sight, and from under the panel. */
  function reveal(): void {
    const mark = view.dom.querySelector(".mb-found-current");
    if (!mark) return;
    for (let details = mark.closest("details"); details; details = details.parentElement?.closest("details") ?? null)
      details.open = true;
    const { top, bottom } = boxOf(mark);
    if (top < content.getBoundingClientRect().bottom || bottom > viewport().bottom)
      mark.scrollIntoView({ block: "center" });
    else mark.scrollIntoView({ block: "nearest" });
    isLow = overlap(boxOf(mark), corner());
  }

  /** The panel stands in the text's upper corner, and below that while the current match is there. */
  let isLow = false;
  const corner = (): DOMRect => {
    const [text, { offsetWidth, offsetHeight }] = [boxOf(view.dom), content];
    const top = Math.max(text.top, viewport().top + 32);
    return new DOMRect(Math.max(0, text.right - offsetWidth - GAP), top, offsetWidth, offsetHeight + GAP);
  };
  const anchor = (): DOMRect => {
    const { x, y, width, height } = corner();
    return new DOMRect(x, isLow ? y + height + 40 : y, width, 0);
  };

  wanted.value = query.text;
  wanted.oninput = act(() => {
    query.text = wanted.value;
    search.find();
  });
  content.onkeydown = (event) => {
    const isFindKey = event.key === "f" && (event.ctrlKey || event.metaKey);
    const isEnter = event.key === "Enter" && !event.isComposing;
    if (isFindKey) wanted.select();
    else if (isEnter && event.target === wanted) step(event.shiftKey ? -1 : 1)();
    else if (isEnter && event.target === replacement) replaceOne();
    else return;
    event.preventDefault();
  };
  const onClose = (): void => {
    marked.delete(editor);
    if (view.isDestroyed) return;
    view.updateState(view.state);
    view.focus();
  };
  overlay.openPopover({ content, anchor, onClose });
  wanted.focus();
  wanted.select();
  act(() => {})();
}
