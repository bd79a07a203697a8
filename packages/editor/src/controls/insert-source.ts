import { closeHistory } from "prosemirror-history";
import { Fragment, type Node, Slice } from "prosemirror-model";
import { placeSlice } from "../commands/place-slice.ts";
import type { Controller } from "../controller/controller.ts";
import { insertLines } from "../controller/source-editing.ts";
import { isMacro } from "../document/macro-nodes.ts";
import { standsAlone } from "../document/queries.ts";
import { marks, nodes, schema } from "../document/schema.ts";
import { withFreshIds } from "../plugins/clipboard/carried-nodes.ts";
import { readAgain } from "../plugins/clipboard/read-again.ts";
import { openText } from "../plugins/open-text.ts";

/** What `doc` holds, if that is part of a sentence rather than blocks. */
function inlineContent({ context }: Controller, doc: Node): readonly Node[] | undefined {
  const only = doc.childCount === 1 ? doc.firstChild : null;
  if (!only || only.attrs.fences) return undefined;
  if (!isMacro(only))
    return (only as Node).isTextblock && !(only as Node).attrs.open ? (only as Node).children : undefined;
  const source = context.sourceOf(only);
  const isBlock = only.attrs.before || context.previews.get({ source, alone: only.attrs.alone })?.block;
  return isBlock ? undefined : [nodes.macro.create({ source })];
}

async function read({ session, context }: Controller, source: string): Promise<Node> {
  const reply = await openText(session, source);
  if (!reply.document) throw new Error(`macrobridge: ${session.strings.unmappable}`);
  context.previews.add(reply.previews);
  return schema.nodeFromJSON(reply.document);
}

/** On its own an image, a comment or a macro may be a block. A letter at each side shows what it is in a sentence. */
async function asPartOfSentence(
  controller: Controller,
  source: string,
  alone: Node,
): Promise<readonly Node[] | undefined> {
  const only = alone.childCount === 1 ? alone.firstChild : null;
  if (!only || !(only.isLeaf || isMacro(only)) || standsAlone(controller.view.state.selection)) return undefined;
  const doc = await read(controller, `x${source}x`);
  const line = doc.childCount === 1 && doc.firstChild?.isTextblock ? doc.firstChild : undefined;
  const content = line?.content.cut(1, line.content.size - 1).content;
  // An address is an embed only on a line of its own.
  return content?.some((node) => !node.isText) ? content : undefined;
}

/** Has the server read stored text, and puts the result in the selection's place, as one undo step. */
export async function insertSource(controller: Controller, source: string): Promise<void> {
  const { view, session, context } = controller;
  const doc = await read(controller, source.trim());
  const inline = inlineContent(controller, doc) ?? (await asPartOfSentence(controller, source.trim(), doc));
  let slice = doc.slice(0);
  const { attrs } = view.state.doc;
  if (inline) {
    const space = (edge: RegExp): Node[] => (edge.test(source) ? [schema.text(" ")] : []);
    const parts = Fragment.fromArray([...space(/^\s/), ...inline, ...space(/\S\s+$/)]);
    const { selection } = view.state;
    const alone = parts.childCount === 1 && standsAlone(selection);
    const around = selection.$from.marks().filter(({ type }) => type === marks.element);
    const placed = withFreshIds(new Slice(parts, 0, 0)).content.content.map((node) => {
      const own = node.type.spec.macro ? node.type.create({ ...node.attrs, alone }, node.content, node.marks) : node;
      // Like typed text, it takes on the formatting at the caret. A macro in code would not run.
      const kept = around.filter(
        ({ attrs: { tag } }) => (own.isText || tag !== "code") && !own.marks.some((mark) => mark.attrs.tag === tag),
      );
      return own.mark([...kept, ...own.marks]);
    });
    slice = new Slice(Fragment.fromArray(placed), 0, 0);
  } else if (doc.attrs.paragraphs === attrs.paragraphs || !doc.attrs.paragraphs) slice = withFreshIds(slice);
  else ({ slice } = await readAgain({ slice, format: session.format, attrs: doc.attrs, isAll: true }, attrs, context));
  if (view.isDestroyed) return;
  if (controller.showsSource) insertLines(source)(view.state, view.dispatch);
  else view.dispatch(placeSlice(closeHistory(view.state.tr), slice).scrollIntoView());
}
