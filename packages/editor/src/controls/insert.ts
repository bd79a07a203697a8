import { GapCursor } from "prosemirror-gapcursor";
import { closeHistory } from "prosemirror-history";
import type { Node } from "prosemirror-model";
import { NodeSelection, Selection, TextSelection, type Transaction } from "prosemirror-state";
import type { AssetSummary, MacroEntry, PreviewResult } from "../../../shared/src/protocol.ts";
import { h } from "../base/dom.ts";
import { fill } from "../base/strings.ts";
import { insertBlock } from "../commands/blocks.ts";
import type { Controller } from "../controller/controller.ts";
import { standsAlone } from "../document/queries.ts";
import { marks, nodes } from "../document/schema.ts";
import { assetPicker } from "../macros/forms/asset-picker.ts";
import type { FormOptions } from "../macros/forms/form-popover.ts";
import { openMacroForm } from "../macros/forms/macro-form.ts";
import { nodeTarget } from "../macros/node-target.ts";
import { nodeFor } from "../macros/replace-macro.ts";
import { insertSource } from "./insert-source.ts";
import { openPanel } from "./panel.ts";

/** A caret, also where no text follows: the next keystroke would replace a macro that stayed selected. */
function caretAt(tr: Transaction, pos: number): Transaction {
  const $pos = tr.doc.resolve(pos);
  return tr.setSelection(
    $pos.parent.inlineContent || $pos.nodeAfter?.isTextblock ? Selection.near($pos) : new GapCursor($pos),
  );
}

/** Puts a macro at the selection, and the caret after it. One with a body goes around the selection. */
function place(tr: Transaction, macro: Node): number {
  const { selection } = tr;
  const { $from, $to, from, to, empty } = selection;
  const takesContent = !empty && !macro.isLeaf && !macro.attrs.argument;
  const range = $from.blockRange($to);
  let node = macro;
  let pos = to;
  if (macro.isBlock) {
    const blocks = range && tr.doc.slice(range.start, range.end).content;
    if (takesContent && range && blocks && macro.type.validContent(blocks)) {
      node = macro.copy(blocks);
      pos = range.start;
      tr.replaceWith(pos, range.end, node);
    } else pos = insertBlock(tr, node);
  } else if (!$to.parent.inlineContent) pos = insertBlock(tr, nodes.paragraph.create(null, node)) + 1;
  else {
    const replaces = $from.sameParent($to) && (takesContent || selection instanceof TextSelection);
    if (replaces) pos = from;
    if (replaces && takesContent) node = macro.copy(tr.doc.slice(from, to).content);
    else node = macro.mark($to.marks().filter(({ type, attrs }) => type === marks.element && attrs.tag !== "code"));
    tr.replaceWith(pos, to, node);
  }
  caretAt(tr, pos + node.nodeSize);
  return pos;
}

/** Adds a macro that needs nothing more from the author. The server then gives it its shape. */
function addSource({ showsSource }: Controller, tr: Transaction, source: string, mayStandAlone = true): Transaction {
  if (showsSource) return tr.insertText(source);
  place(tr, nodes.macro.create({ source, alone: mayStandAlone && standsAlone(tr.selection) }));
  return tr;
}

function finish({ view, context, session }: Controller, tr: Transaction, name: string): void {
  view.dispatch(closeHistory(tr).scrollIntoView());
  context.overlay.announce(fill(session.strings.inserted, { name }));
}

/** Inserts assets at the selection, or at another place, in which case the caret stays where the author is typing. */
export function insertAssets(controller: Controller, assets: AssetSummary[], at?: Selection): void {
  const { view } = controller;
  if (assets.length === 0) return;
  const { tr, selection } = view.state;
  if (at) tr.setSelection(at);
  // A host may write its assets as plain markup, which the server has to read first.
  const macroStart = new RegExp(`^(?:${controller.session.catalog?.syntax.opener})`);
  if (!assets.every(({ source }) => macroStart.test(source))) {
    view.dispatch(tr);
    controller.context.overlay.holdKeys(insertSource(controller, assets.map(({ source }) => source).join("\n\n")));
    return;
  }
  for (const { source } of assets) addSource(controller, tr, source, assets.length === 1);
  if (at && !at.eq(selection)) tr.setSelection(selection.map(tr.doc, tr.mapping));
  finish(controller, tr, assets.map(({ title }) => title).join(", "));
}

export function openLibrary(controller: Controller, opener?: HTMLElement): void {
  const picker = assetPicker(controller.context, undefined, (assets) => {
    close();
    insertAssets(controller, assets);
  });
  const close = openPanel(
    controller,
    opener,
    controller.session.strings.library,
    h("div", { class: "mb-library" }, picker),
  );
}

async function insertToFill(controller: Controller, { source, label }: MacroEntry): Promise<void> {
  const { view, context } = controller;
  const render = async (alone: boolean, body?: string): Promise<PreviewResult | undefined> =>
    (await context.previews.fetch([{ source, alone, body }]).catch(() => []))[0];
  let result = await render(standsAlone(view.state.selection) || /^\{.*\n/.test(source));
  // A template's tags around blocks need lines of their own.
  const needsLines = source[0] === "{" && result?.preview.body === "";
  if (result?.preview.block && (!result.preview.alone || needsLines))
    result = await render(true, needsLines ? view.state.doc.attrs.lineEnd : undefined);
  if (view.isDestroyed || !view.editable) return;
  if (!result || controller.showsSource) return finish(controller, addSource(controller, view.state.tr, source), label);

  const { preview } = result;
  const { tr } = view.state;
  const node = nodeFor(result, nodes.macro.create());
  const pos = place(tr, node);
  const { body, fields = [] } = context.describe(preview) ?? {};
  // The values in a language's own tag are only examples.
  const hasExamples = !!preview.description && Object.keys(preview.values).length > 0;
  const hasGaps = hasExamples || (body !== "none" && node.isLeaf) || fields.some(({ name }) => !preview.values[name]);
  const enterBody = (change: Transaction): Transaction => {
    const macro = change.doc.nodeAt(pos);
    const isEmpty = macro?.type.spec.macro && !macro.isLeaf && !macro.attrs.argument && !macro.textContent;
    return isEmpty ? change.setSelection(Selection.near(change.doc.resolve(pos + 1))) : change;
  };
  finish(controller, hasGaps ? tr.setSelection(NodeSelection.create(tr.doc, pos)) : enterBody(tr), label);
  if (!hasGaps) return;
  const target = nodeTarget(view, pos, context);
  const onCloseNew: FormOptions["onClose"] = (how) => {
    if (how === "outside" || how === "remove") return;
    // Without its required fields it would only be a broken macro.
    if (how === "escape" && preview.problem) return target.remove();
    const { tr: next, selection } = view.state;
    view.dispatch(enterBody(caretAt(next, selection.to)));
  };
  await openMacroForm(target, context, { onCloseNew });
}

/** Inserts an entry of the list, in place of what `tr` has deleted, and opens its form if there is something to fill in. */
export function insertEntry(controller: Controller, entry: MacroEntry, tr = controller.view.state.tr): void {
  const { session, view } = controller;
  const macro = session.catalog?.macros.find(({ id }) => id === entry.macro);
  const isComplete = /^(token|merge):/.test(entry.macro) || controller.showsSource;
  // The library knows how each of its assets is written.
  const picksAsset =
    /:(asset|media|drupal-\w+)$/.test(entry.macro) &&
    macro?.fields[0]?.type === "asset" &&
    session.catalog?.assets.search;
  if (!picksAsset && isComplete) finish(controller, addSource(controller, tr, entry.source), entry.label);
  else {
    view.dispatch(tr);
    if (picksAsset) openLibrary(controller);
    else controller.context.overlay.holdKeys(insertToFill(controller, entry));
  }
}
