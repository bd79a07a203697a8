import { Slice } from "prosemirror-model";
import { AllSelection, type EditorState, Plugin, Selection, type Transaction } from "prosemirror-state";
import type { EditorView } from "prosemirror-view";
import type { Catalog } from "../../../../shared/src/protocol.ts";
import { copiedSlice } from "../../commands/copied-slice.ts";
import { placeSlice } from "../../commands/place-slice.ts";
import { marks, nodes, schema } from "../../document/schema.ts";
import type { MacroContext } from "../../macros/context.ts";
import { type Copy, withFreshIds } from "./carried-nodes.ts";
import { createSerializer, parseText, plainText } from "./clipboard-formats.ts";
import { disarmStyles } from "./foreign-html.ts";
import { createClipboardParser } from "./parse-rules.ts";
import type { readAgain } from "./read-again.ts";

/**
 * HTML cannot carry a node's source, and nothing on the clipboard can be trusted. So the page remembers its last
 * copy, and pastes that when the clipboard holds its key. For other pages the nodes go on the clipboard too, and the
 * server reads them before they are shown.
 */
let lastCopy: (Copy & { key: string; endpoint: unknown; editor: object }) | undefined;

/** `readAgain`, whose code comes with the forms. A file of its own would split the code that loads at the start. */
export type CopyReader = typeof readAgain;

const NODES_TYPE = "application/x-macrobridge+json";
/** Holds the last copy's key, so that the site's other pages can tell it from a forgery. */
const STORAGE_KEY = "macrobridge-copy";

/** Storage can be switched off, and the clipboard can hold anything. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

function writeNodes(event: Event): void {
  const data = (event as ClipboardEvent).clipboardData ?? (event as DragEvent).dataTransfer;
  if (!lastCopy || !data?.getData("text/html").includes(lastCopy.key)) return;
  const { key, slice, format, attrs, isAll } = lastCopy;
  data.setData(NODES_TYPE, JSON.stringify({ key, slice, format, attrs, isAll }));
  attempt(() => localStorage.setItem(STORAGE_KEY, key));
}

function readNodes(data: DataTransfer | null): (Copy & { key: string }) | undefined {
  if (lastCopy && data?.getData("text/html").includes(lastCopy.key)) return lastCopy;
  return attempt(() => {
    const copy = JSON.parse(data?.getData(NODES_TYPE) ?? "");
    return { ...copy, attrs: nodes.doc.create(copy.attrs).attrs, slice: Slice.fromJSON(schema, copy.slice) };
  });
}

const replacesAll = ({ doc, selection }: EditorState): boolean =>
  selection instanceof AllSelection || (doc.content.size === 2 && !!doc.firstChild?.isTextblock);

/** Where each paste that waits for the server will go. */
type Places = Map<object, number>;

export function clipboardPlugin(context: MacroContext, catalog: Catalog, readCopy: CopyReader): Plugin {
  const { session } = context;
  const endpoint = session.options.renderer ?? session.options.endpoint;
  /** Stands for this editor in a copy, which outlives it. */
  const identity = {};
  /** The copy whose nodes are being pasted as they are. */
  let remembered: typeof lastCopy;
  let isAsText = false;

  /** A text that is replaced whole takes on the line ends and the kind of paragraphs of what replaces it. */
  function attrsAfter(state: EditorState, copy: Copy | undefined): Copy["attrs"] {
    if (copy?.format !== catalog.format || !replacesAll(state)) return state.doc.attrs;
    const { attrs } = state.doc;
    const frontMatter = attrs.frontMatter || copy.attrs.frontMatter;
    return copy.isAll ? { ...copy.attrs, frontMatter } : { ...attrs, paragraphs: copy.attrs.paragraphs };
  }

  function paste(tr: Transaction, slice: Slice, attrs: Copy["attrs"]): Transaction {
    for (const [name, value] of Object.entries(attrs))
      if (value !== tr.doc.attrs[name]) tr.setDocAttribute(name, value);
    return placeSlice(tr, slice).setMeta("paste", true).setMeta("uiEvent", "paste").scrollIntoView();
  }

  /** `parsed` is what the copy's HTML gave. It is used if the server is out of reach, or the format forbids the nodes. */
  async function pasteThroughServer(
    view: EditorView,
    start: Transaction,
    copy: Copy & { key: string },
    parsed: Slice,
  ): Promise<void> {
    const attrs = attrsAfter(view.state, copy);
    const place = {};
    view.dispatch(start.deleteSelection().setMeta(plugin, [place, start.selection.from]));
    const read = await readCopy(copy, attrs, context).catch(() => undefined);
    const pos = view.isDestroyed ? undefined : plugin.getState(view.state)?.get(place);
    if (pos === undefined) return;
    const isOwn = copy === lastCopy || copy.key === attempt(() => localStorage.getItem(STORAGE_KEY));
    const exact = read && (!read.hasForbidden || (isOwn && copy.format === catalog.format)) ? read : undefined;
    const { tr, selection, doc } = view.state;
    const $pos = doc.resolve(pos);
    const hasMoved = selection.from !== pos;
    if (hasMoved) tr.setSelection(Selection.near($pos));
    const paragraphs = attrs.paragraphs && exact?.paragraphs;
    paste(tr, exact?.slice ?? parsed, exact ? { ...attrs, paragraphs } : {});
    if (hasMoved) tr.setSelection(selection.map(tr.doc, tr.mapping));
    view.dispatch(tr.setMeta(plugin, [place]));
    if (!exact) context.overlay.note(session.strings.pasteSimplified);
  }

  /** Returns false where the content is not nodes from another kind of text. */
  function receive(view: EditorView, data: DataTransfer | null, parsed: Slice, tr: Transaction): boolean {
    const copy = remembered || isAsText ? undefined : readNodes(data);
    const first = copy?.slice.content.firstChild;
    // Cells are left to the table that they are pasted into.
    if (!copy || !first || !(first.isInline || first.type.isInGroup("block"))) return false;
    session.track(pasteThroughServer(view, tr, copy, parsed));
    return true;
  }

  const plugin: Plugin<Places> = new Plugin<Places>({
    state: {
      init: () => new Map(),
      apply(tr, old) {
        const [place, pos] = tr.getMeta(plugin) ?? [];
        if (!place && old.size === 0) return old;
        const places = new Map([...old].map(([other, at]) => [other, tr.mapping.map(at, -1)]));
        if (pos === undefined) places.delete(place);
        else places.set(place, pos);
        return places;
      },
    },
    view(view) {
      const { dom } = view;
      const listening = new AbortController();
      // These run after ProseMirror's own listeners, which clear the data.
      for (const type of ["copy", "cut", "dragstart"])
        dom.addEventListener(type, writeNodes, { signal: listening.signal });
      // Chrome sends these to the body when what is selected takes no space, as a comment does.
      const forward = (event: Event): void => {
        if (!view.hasFocus() || event.composedPath().includes(dom)) return;
        view.dispatchEvent(event);
        if (event.type !== "paste") writeNodes(event);
      };
      for (const type of ["copy", "cut", "paste"])
        dom.ownerDocument.addEventListener(type, forward, { signal: listening.signal });
      return { destroy: () => listening.abort() };
    },
    props: {
      clipboardSerializer: createSerializer(context, () => lastCopy?.key ?? ""),
      handleDOMEvents: {
        // A field outside the editor takes only the text, and the browser would then delete all that was dragged.
        beforeinput(_, event) {
          if (event.inputType === "deleteByDrag") event.preventDefault();
        },
      },
      clipboardParser: createClipboardParser(catalog),
      clipboardTextSerializer: ({ content }) => plainText(content, context),
      clipboardTextParser(text, $context) {
        const inCode = $context.marks().some((mark) => mark.type === marks.element && mark.attrs.tag === "code");
        return parseText(text, inCode ? "(?!)" : catalog.syntax.complete);
      },
      transformCopied(copied, { state: { selection, doc } }) {
        // A node that is dragged need not be selected.
        const isSelected = copied.eq(selection.content());
        const slice = isSelected ? copiedSlice(selection) : copied;
        const key = crypto.getRandomValues(new Uint32Array(3)).join("-");
        const isAll = slice.size === doc.content.size;
        lastCopy = { key, slice, format: catalog.format, attrs: doc.attrs, isAll, endpoint, editor: identity };
        return slice;
      },
      transformPastedText(text) {
        [remembered, isAsText] = [undefined, true];
        return text;
      },
      transformPastedHTML(markup, { state }) {
        const { paragraphs, parts } = attrsAfter(state, lastCopy);
        const isOfThisKind =
          lastCopy?.format === catalog.format &&
          lastCopy.endpoint === endpoint &&
          lastCopy.attrs.paragraphs === paragraphs &&
          (!parts || lastCopy.attrs.parts || lastCopy.editor === identity);
        remembered = isOfThisKind && markup.includes(`data-mb-copy="${lastCopy?.key}"`) ? lastCopy : undefined;
        isAsText = false;
        // ProseMirror would make nodes from the attributes that this lists, unchecked.
        return disarmStyles(markup).replace(/data-pm-slice(?:="(\d+ \d+(?: -\d+)?) [^"]*")?/gi, (_, depths) =>
          depths ? `data-pm-slice="${depths} []"` : "data-slice",
        );
      },
      transformPasted(parsed, view) {
        if (!remembered || view.dragging) return parsed;
        return remembered.editor === identity ? remembered.slice : withFreshIds(remembered.slice);
      },
      handlePaste(view, { clipboardData }, slice) {
        const { state } = view;
        if (receive(view, clipboardData, slice, state.tr)) return true;
        if (slice.size > 0) view.dispatch(paste(state.tr, slice, attrsAfter(state, remembered)));
        return true;
      },
      handleDrop(view, { dataTransfer, clientX, clientY }, slice) {
        const { doc, tr } = view.state;
        const at = view.dragging ? null : view.posAtCoords({ left: clientX, top: clientY });
        return !!at && receive(view, dataTransfer, slice, tr.setSelection(Selection.near(doc.resolve(at.pos))));
      },
    },
  });
  return plugin;
}
