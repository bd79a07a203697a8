import { dropCursor } from "prosemirror-dropcursor";
import { gapCursor } from "prosemirror-gapcursor";
import { history } from "prosemirror-history";
import type { Node } from "prosemirror-model";
import { EditorState, type Plugin, Selection, type Transaction } from "prosemirror-state";
import { StepMap } from "prosemirror-transform";
import type { EditorProps, EditorView, NodeViewConstructor } from "prosemirror-view";
import type { Effect, OpenReply, SyntaxPatterns } from "../../../shared/src/protocol.ts";
import { crossingSelection } from "../commands/crossing-selection.ts";
import { editingKeys } from "../commands/keys.ts";
import { fitDroppedSlices } from "../commands/open-slices.ts";
import { markAsLoad } from "../document/changes.ts";
import { nodes, schema } from "../document/schema.ts";
import { type CompiledSyntax, compileSyntax, Trace } from "../document/source-output.ts";
import { writeAsRead, writeMacro, writeSource } from "../document/write-source.ts";
import type { MacroContext } from "../macros/context.ts";
import { createMacroPlugin } from "../macros/macro-plugin.ts";
import { blankLines } from "../plugins/blank-lines.ts";
import { caretPlugin } from "../plugins/caret.ts";
import { type CopyReader, clipboardPlugin } from "../plugins/clipboard/clipboard.ts";
import { comeAlivePlugin } from "../plugins/come-alive.ts";
import { joinLists } from "../plugins/join-lists.ts";
import { keptSourcePlugin } from "../plugins/kept-source.ts";
import { keepSentences, loneMacrosPlugin } from "../plugins/lone-macros.ts";
import { MARKDOWN } from "../plugins/markdown/on-use.ts";

import { fittingEmbeds, nativeElements } from "../plugins/native-elements.ts";
import { splitHalves } from "../plugins/split-halves.ts";
import { tidyStructure } from "../plugins/tidy-structure.ts";
import { blockPairsOnUse } from "../plugins/wordpress/on-use.ts";
import { Effects } from "../view/effects.ts";
import { ElementView } from "../view/element-view.ts";
import { keptView } from "../view/kept-view.ts";

/** The state in which the text is edited as it is published: its plugins, its node views and its way to the source. */
export class VisualEditing {
  readonly #effects = new Effects();
  #syntax: CompiledSyntax = compileSyntax({ opener: "(?!)", openerInCode: "(?!)" });

  constructor(
    private readonly context: MacroContext,
    /** Has the server read the text again, after a change to source that is kept whole. */
    private readonly reopen: () => void,
    private readonly readCopy: CopyReader,
  ) {}

  /** What the writer knows of a text `lasts` when that is read again, since undo can go back to before. */
  setSyntax(syntax: SyntaxPatterns, lasts: boolean): void {
    if (lasts && this.#syntax.markdown) return;
    this.#syntax = compileSyntax(syntax, MARKDOWN.loaded);
  }

  write(doc: Node): string {
    return writeSource(doc, this.#syntax);
  }

  writeMacro(macro: Node, doc: Node): string {
    return writeMacro(macro, doc, this.#syntax);
  }

  trace(doc: Node): Trace {
    const trace = new Trace();
    writeSource(doc, this.#syntax, trace);
    return trace;
  }

  /** The document in a reply. As a last line of defence, there is none if it would not be saved as `source`. */
  readDocument(reply: OpenReply, source: string): Node | undefined {
    const doc = reply.document && schema.nodeFromJSON(reply.document);
    if (!doc || writeAsRead(doc, this.#syntax) === source) return doc;
    const { options, strings } = this.context.session;
    options.onError?.(new Error(strings.unmappable));
    return undefined;
  }

  views(): EditorProps {
    const elementView: NodeViewConstructor = (node, _view, _getPos, decorations) => new ElementView(node, decorations);
    const kept: NodeViewConstructor = (node) => keptView(node, this.context.session.strings);
    const elements = Object.values(nodes).filter(({ spec }) => spec.attrs?.tag);
    return {
      nodeViews: { ...Object.fromEntries(elements.map(({ name }) => [name, elementView])), kept, kept_block: kept },
      markViews: { element: this.#effects.markView() },
    };
  }

  /** `added` plugins come before the built-in keys. */
  createState(doc: Node, { catalog, effects }: OpenReply, added: Plugin[]): EditorState {
    const { context } = this;
    this.#effects.prepare(doc, effects, effects.length > 0 ? this.trace(doc) : undefined);
    const plugins = [
      caretPlugin,
      crossingSelection,
      ...added,

      keptSourcePlugin(context, this.reopen),
      createMacroPlugin(context),
      editingKeys(catalog),
      nativeElements,
      fittingEmbeds,
      clipboardPlugin(context, catalog, this.readCopy),
      fitDroppedSlices,
      comeAlivePlugin(catalog),
      tidyStructure(catalog.syntax.opener === catalog.syntax.openerInCode ? undefined : context.sourceOf),
      joinLists,
      splitHalves,
      blankLines(),
      loneMacrosPlugin(context),
      keepSentences,
      blockPairsOnUse,
      this.#effects.plugin,
      history(),
      gapCursor(),
      dropCursor({ color: "var(--mb-accent)", width: 2 }),
    ];
    return EditorState.create({ doc, plugins });
  }

  showEffects(view: EditorView, effects: Effect[]): void {
    this.#effects.show(view, effects, effects.length > 0 ? this.trace(view.state.doc) : undefined);
  }
}

/** Puts `doc` in the place of a state's document, so that undo can go back to that. If it `isSameText`, what has changed is before the selection. */
export function loadDocument(state: EditorState, doc: Node, isSameText = false): Transaction {
  const tr = markAsLoad(state.tr.replaceWith(0, state.doc.content.size, doc.content));
  for (const [name, value] of Object.entries(doc.attrs)) tr.setDocAttribute(name, value);
  const growth = doc.content.size - state.doc.content.size;
  if (isSameText && state.selection.empty)
    return tr.setSelection(state.selection.getBookmark().map(StepMap.offset(growth)).resolve(tr.doc));
  return tr.setSelection(Selection.near(tr.doc.resolve(Math.min(state.selection.from, tr.doc.content.size))));
}
