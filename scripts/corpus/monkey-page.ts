import type { Editor } from "macrobridge/editor";
import type { Node as EditorNode } from "prosemirror-model";
import { openVisually, publish, select } from "./playground.ts";

/** The monkey's eyes, in the demo's playground. */

let editor: Editor;
let format: string;

/** How a macro, an image or a comment starts in the source. */
function identityOf({ type, attrs }: EditorNode): string | undefined {
  if (type.spec.macro) return /^\S{0,30}?(?=[\s\]]|$)/.exec((attrs.source ?? attrs.open).trim())?.[0];
  if (attrs.reason) return attrs.source;
  return /^leaf/.test(type.name) ? (/src=\S+?(?=[\s>])/.exec(attrs.open)?.[0] ?? `<${attrs.tag}`) : undefined;
}

function thingsBetween(from: number, to: number, onlyWhole = false): string[] {
  const things: string[] = [];
  editor.view.state.doc.nodesBetween(from, to, (node, pos) => {
    if (!onlyWhole || (pos >= from && pos + node.nodeSize <= to)) things.push(identityOf(node) ?? "");
  });
  return things.filter(Boolean);
}

const thingsIn = (node: EditorNode | null): string[] =>
  node ? [identityOf(node) ?? [], ...node.children.map(thingsIn)].flat() : [];

interface Sight {
  source: string;
  selection: string;
  all: string[];
  /** Selected at least in part, and selected whole. */
  selected: string[];
  whole?: string[];
  /** Within reach of a key that deletes. */
  beside: string[];
  inCode: boolean;
}

async function look(): Promise<Sight> {
  await editor.settled();
  const { doc, selection } = editor.view.state;
  const { $from, empty, ranges } = selection;
  const wholeFigure = /^(figure|a)$/.test($from.parent.attrs.tag) ? thingsBetween($from.start(), $from.end()) : [];
  return {
    source: editor.getSource(),
    selection: `${JSON.stringify(selection)} in ${$from.parent.type.name}`,
    all: thingsBetween(0, doc.content.size),
    selected: empty
      ? []
      : [...ranges.flatMap((range) => thingsBetween(range.$from.pos, range.$to.pos)), ...wholeFigure],
    whole: empty ? undefined : ranges.flatMap((range) => thingsBetween(range.$from.pos, range.$to.pos, true)),
    beside: empty && $from.parent.inlineContent ? [$from.nodeBefore, $from.nodeAfter].flatMap(thingsIn) : [],
    inCode: !!$from.parent.type.spec.code,
  };
}

/** Scrolls to a share of the way through the document, and says where that is on the screen. */
function pointAt(share: number): { x: number; y: number; bottom: number } {
  const { view } = editor;
  const pos = Math.floor(share * view.state.doc.content.size);
  const { node } = view.domAtPos(pos);
  (node instanceof Element ? node : node.parentElement)?.scrollIntoView({ block: "center", behavior: "instant" });
  window.scrollBy({ top: view.coordsAtPos(pos).top - innerHeight / 2, behavior: "instant" });
  const { left, top, bottom } = view.coordsAtPos(pos);
  const box = view.dom.getBoundingClientRect();
  return {
    x: Math.min(Math.max(left, box.left + 2), box.right - 2),
    bottom: box.bottom - 2,
    y: Math.max(top + Math.min(8, (bottom - top) / 2), box.top + 2),
  };
}

const MEANINGFUL = /^(h\d|[ou]l|li|blockquote|pre|table|t[dh]|figcaption|strong|em|b|i|a)$/;

/** Each character and image that a reader sees, with the elements that give it its meaning, and each start of a block. */
function reading(root: Element): string[] {
  const units: string[] = [];
  const visit = (node: Node, around: string[]): void => {
    const tags = [...new Set(around)].sort();
    if (node instanceof Text)
      for (const [character] of node.data.matchAll(/\S/g)) units.push(`${character} in ${tags}`);
    if (
      !(node instanceof Element) ||
      node.matches("mb-placeholder, .ProseMirror-separator, audio, video, .mb-replaced, li[hidden]")
    )
      return;
    // The label of a macro that shows nothing is no text of its paragraph.
    const labels = Array.from(node.querySelectorAll("mb-placeholder"), ({ textContent }) => textContent).join("");
    const hasText = (node.textContent ?? "").replace(/\s/g, "").length > labels.replace(/\s/g, "").length;
    if (node.matches("img, hr") || (node.matches("p, h1, h2, h3, h4, h5, h6") && hasText))
      units.push(`<${node.localName}>`);
    for (const child of node.childNodes)
      visit(child, MEANINGFUL.test(node.localName) ? [...around, node.localName] : around);
  };
  visit(root, []);
  return units;
}

/** Where the editor first differs from the published page, if it does. */
async function compare(): Promise<string | undefined> {
  await editor.settled();
  const published = reading(
    new DOMParser().parseFromString(await publish(editor.getSource(), format), "text/html").body,
  );
  let difference: string | undefined;
  // Previews and the filters' effects follow an edit after a pause.
  for (let waited = 0; waited < 5000; waited += 100) {
    const shown = reading(editor.view.dom);
    const at = (shown.length > published.length ? shown : published).findIndex(
      (_, index) => shown[index] !== published[index],
    );
    if (at < 0) return undefined;
    const context = shown
      .slice(Math.max(0, at - 20), at + 10)
      .map((unit) => unit.split(" ")[0])
      .join("");
    difference = `the editor has ${shown[at]} where the page has ${published[at]}, near ${context}`;
    await new Promise((resolve) => setTimeout(resolve, 100));
  }
  return difference;
}

const eyes = {
  look,
  pointAt,
  compare,
  async open(source: string, name: string): Promise<void> {
    format = name;
    editor = await openVisually(source, name);
    select(editor, editor.view.state.selection.toJSON());
  },
  /** Resolves once the editor has seen where the browser put the caret. */
  async rest(): Promise<boolean> {
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    await editor.settled();
    return editor.view.hasFocus();
  },
  run: (tool: string): boolean => editor.run(tool),
  selectImage(share: number): void {
    const images: number[] = [];
    editor.view.state.doc.descendants(({ attrs }, pos) => void (attrs.tag === "img" && images.push(pos)));
    const anchor = images[Math.floor(share * images.length)];
    if (anchor === undefined) return;
    select(editor, { type: "node", anchor });
    editor.view.dispatch(editor.view.state.tr.scrollIntoView());
  },
  focus: (): void => editor.view.focus(),
};
export type Eyes = typeof eyes;
Object.assign(window, { eyes });
