import type { Mark, Node } from "prosemirror-model";
import { type EditorState, Plugin, PluginKey, Selection } from "prosemirror-state";
import { Decoration, DecorationSet, type EditorView, type MarkViewConstructor } from "prosemirror-view";
import type { Effect, Shape, ShapeElement } from "../../../shared/src/protocol.ts";
import { h } from "../base/dom.ts";
import { buildInert } from "../base/shape-dom.ts";
import { nestingOrder, nodes } from "../document/schema.ts";
import type { Trace } from "../document/source-output.ts";
import { ShapedElement } from "./element-view.ts";

/** Shows what the server's DOM filters did, as decorations, so that none of it can reach the saved text. */

const key = new PluginKey<DecorationSet>("macrobridge-effects");

const markKey = ({ attrs }: Mark): string => String(attrs.id ?? JSON.stringify(attrs));

function widgets(pos: number, view: Shape[], side: number, spec: object = {}): Decoration[] {
  return view.map((shape, index) =>
    Decoration.widget(pos, () => buildInert(shape), {
      key: `${JSON.stringify(shape)}${index}`,
      side,
      ignoreSelection: true,
      ...spec,
    }),
  );
}

/** Stands for an element that a filter replaced or removed. A click brings out the author's own text. */
function standIn(from: number, view: Shape[]): Decoration {
  const build = (editor: EditorView, getPos: () => number | undefined): HTMLElement => {
    const marker = view.length === 0 && h("mb-marker", { "data-label": "…" });
    const dom = h("mb-content", { "data-mb-stand-in": true }, marker, ...view.map(buildInert));
    dom.onmousedown = (event) => {
      event.preventDefault();
      const { doc, tr } = editor.state;
      editor.dispatch(tr.setSelection(Selection.near(doc.resolve(Math.min(doc.content.size, (getPos() ?? 0) + 1)))));
      editor.focus();
    };
    return dom;
  };
  return Decoration.widget(from, build, { key: JSON.stringify(view), side: -1, replaces: true, ignoreSelection: true });
}

function insertPosition(side: string, { from, to, node }: { from: number; to: number; node?: Node }): number {
  if (side === "before" || side === "after" || !node) return side === "before" || side === "start" ? from : to;
  // What is put at the start of `<li>text</li>` belongs on the text's line.
  if (side === "start") return from + (node.firstChild?.type === nodes.run ? 2 : 1);
  return to - (node.lastChild?.type === nodes.run ? 2 : 1);
}

export class Effects {
  #markShapes = new Map<string, ShapeElement>();
  readonly #markViews = new Map<ShapedElement, Mark>();
  #initial = DecorationSet.empty;

  readonly plugin: Plugin<DecorationSet> = new Plugin<DecorationSet>({
    key,
    state: {
      init: () => this.#initial,
      apply: (tr, set) => tr.getMeta(key) ?? set.map(tr.mapping, tr.doc),
    },
    props: { decorations: revealSelected },
  });

  /** A new function each time: giving it to the view makes ProseMirror draw the marks again. */
  markView(): MarkViewConstructor {
    return (mark) => {
      const shaped = new ShapedElement(mark, this.#markShapes.get(markKey(mark)));
      this.#markViews.set(shaped, mark);
      return Object.assign(shaped, { destroy: () => this.#markViews.delete(shaped) });
    };
  }

  #toDecorations(doc: Node, effects: Effect[], trace: Trace | undefined): DecorationSet {
    this.#markShapes = new Map();
    const decorations = effects.flatMap((effect): Decoration | Decoration[] => {
      if (!trace) return [];
      if (effect.kind === "insert-in-text") return widgets(trace.positionAt(effect.at), effect.view, 1);
      if (effect.kind === "wrap-text") {
        // ProseMirror sets `style` through the CSSOM, and handlers never pass the server.
        return Decoration.inline(trace.positionAt(effect.from), trace.positionAt(effect.to), {
          ...effect.attributes,
          nodeName: effect.tag,
        });
      }
      const place = trace.places.get(`${effect.at} ${effect.tag}`);
      if (!place) return [];
      const { from, to, mark } = place;
      if (effect.kind === "insert") {
        const { side, view } = effect;
        const inside = side === "start" || side === "end";
        const marks =
          mark &&
          doc
            .nodeAt(from)
            ?.marks.filter((other) => nestingOrder(other) < nestingOrder(mark) || (inside && other.eq(mark)));
        return widgets(insertPosition(side, place), view, side === "start" || side === "after" ? -1 : 1, { marks });
      }
      if (effect.kind === "replace") {
        return [
          standIn(from, effect.view),
          (mark ? Decoration.inline : Decoration.node)(from, to, { class: "mb-replaced" }, { replaced: true }),
        ];
      }
      if (!mark) return Decoration.node(from, to, {}, { shape: JSON.stringify(effect.shape) });
      this.#markShapes.set(markKey(mark), effect.shape);
      return [];
    });
    return DecorationSet.create(doc, decorations);
  }

  /** Sets the effects that a state made after this starts with. */
  prepare(doc: Node, effects: Effect[], trace: Trace | undefined): void {
    this.#initial = this.#toDecorations(doc, effects, trace);
  }

  show(view: EditorView, effects: Effect[], trace: Trace | undefined): void {
    const set = this.#toDecorations(view.state.doc, effects, trace);
    const redraws = [...this.#markViews].filter(
      ([shaped, mark]) => !shaped.reshape(mark, this.#markShapes.get(markKey(mark))),
    );
    if (redraws.length > 0) view.setProps({ markViews: { element: this.markView() } });
    if (set !== key.getState(view.state)) view.dispatch(view.state.tr.setMeta(key, set));
  }
}

function revealSelected(state: EditorState): DecorationSet | undefined {
  const set = key.getState(state);
  const { from, to } = state.selection;
  const selected = set
    ?.find(from, to, (spec) => spec.replaced)
    .filter((found) => found.from <= from && to <= found.to && from > 1);
  if (!set || !selected?.length) return set;
  return set.remove(selected.flatMap((found) => [found, ...set.find(found.from, found.from, (spec) => spec.replaces)]));
}
