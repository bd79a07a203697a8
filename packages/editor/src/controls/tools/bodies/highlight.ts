import type { Node } from "prosemirror-model";
import type { PluginView } from "prosemirror-state";
import { Decoration, DecorationSet } from "prosemirror-view";
import { addStyles } from "../../../overlay/styles.ts";
import { sourceTokens } from "../../../view/source-tokens.ts";
import type { Editor } from "../../api.ts";
import { isMarkdown } from "../source-view.ts";

/** Colours the part of the source that is on the screen, so that a long text costs few elements. */

const STYLES = `
.mb-source-tag, .mb-source-marker { color: var(--mb-accent); }
.mb-source-macro { color: light-dark(#8a2bb8, #d9a6ff); }
.mb-source-name { color: var(--mb-warning); }
.mb-source-value, .mb-source-code { color: light-dark(#17693a, #86d9a4); }
.mb-source-comment { color: var(--mb-muted); }
.mb-source-heading { color: var(--mb-accent); }
.mb-source-heading, .mb-source-strong { font-weight: 700; }
.mb-source-emphasis { font-style: italic; }`;
/** How many characters are coloured before and after the screen's. */
const MARGIN = 3000;

interface Colouring {
  from: number;
  to: number;
  made?: { doc: Node; set: DecorationSet };
}

const colourings = new WeakMap<Editor, Colouring>();

export function highlightSource(editor: Editor): DecorationSet | undefined {
  const colouring = colourings.get(editor);
  const { catalog, view } = editor;
  const { doc } = view.state;
  if (!colouring || !catalog || colouring.made?.doc === doc) return colouring?.made?.set;
  // The edge between two lines takes two positions, so with two characters for it, offsets are positions.
  const text = `\n${doc.children.map((line) => line.textContent).join("\n\n")}`;
  const language = {
    html: !catalog.filters.includes("escape_all"),
    markdown: isMarkdown(editor),
    opener: catalog.syntax.opener,
  };
  const marks = sourceTokens(text, language, colouring.from, colouring.to).map(({ kind, from, to }) =>
    Decoration.inline(from, to, { class: `mb-source-${kind}` }),
  );
  colouring.made = { doc, set: DecorationSet.create(doc, marks) };
  return colouring.made.set;
}

export function followViewport(editor: Editor): PluginView {
  const { view } = editor;
  const listening = new AbortController();
  const page = view.dom.ownerDocument.defaultView as Window;
  let frame = 0;

  /** The position of the first line that reaches below `y`, or of the end. */
  function lineAt(y: number, isEnd: boolean): number {
    const lines = view.dom.children;
    let [low, high] = [0, lines.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((lines[middle] as Element).getBoundingClientRect().bottom < y) low = middle + 1;
      else high = middle;
    }
    const { doc } = view.state;
    const { top, height } = (lines[low] as Element).getBoundingClientRect();
    // One line may be all of the text.
    const share = height > 0 ? Math.max(0, Math.min(1, (y - top) / height)) : Number(isEnd);
    return doc.resolve(0).posAtIndex(low) + share * (doc.maybeChild(low)?.nodeSize ?? 0);
  }

  function follow(): void {
    frame = 0;
    const [from, to] = [lineAt(0, false), lineAt(page.innerHeight, true)];
    const old = colourings.get(editor);
    if (view.composing || (old && old.from <= from && old.to >= to)) return;
    colourings.set(editor, { from: from - MARGIN, to: to + MARGIN });
    view.updateState(view.state);
  }

  const schedule = (): void => {
    frame ||= requestAnimationFrame(follow);
  };
  addStyles(STYLES, view.dom);
  for (const [target, type] of [
    [view.root, "scroll"],
    [page, "resize"],
  ] as const)
    target.addEventListener(type, schedule, { signal: listening.signal, capture: true, passive: true });
  schedule();
  return {
    update: schedule,
    destroy() {
      listening.abort();
      cancelAnimationFrame(frame);
    },
  };
}
