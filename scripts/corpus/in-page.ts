import type { Editor } from "macrobridge/editor";
import { openVisually, publish, select } from "./playground.ts";

/** The half of the corpus check that runs in the demo's playground. */

export interface Opened {
  unchanged: boolean;
  /** Characters other than white space: on the page, and in text that can be typed in. */
  visible: number;
  editable: number;
  /** The first word that is more than a pixel from its place on the page. */
  moved?: string;
}

interface Word {
  /** How many characters other than white space come before it. */
  index: number;
  text: string;
  x: number;
  y: number;
}

let editor: Editor;

async function imagesSettled(root: Element): Promise<void> {
  for (const image of root.querySelectorAll("img")) image.loading = "eager";
  await Promise.all(
    Array.from(root.querySelectorAll("img[src]"), (image) => (image as HTMLImageElement).decode().catch(() => {})),
  );
  // A player changes its size when it finds that it has nothing to play.
  const players = [...root.querySelectorAll<HTMLMediaElement>("audio, video")];
  const isLoading = (player: HTMLMediaElement): boolean => player.networkState === player.NETWORK_LOADING;
  for (let tries = 0; tries < 50 && players.some(isLoading); tries++)
    await new Promise((resolve) => setTimeout(resolve, 10));
}

/** Measures each word's first letter. The editor may cut a word in two, so it is told where the page's words start. */
function measureWords(root: Element, starts?: Set<number>): { words: Word[]; characters: number } {
  const origin = root.getBoundingClientRect();
  const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
  const range = document.createRange();
  const words: Word[] = [];
  let index = 0;
  for (let node = walker.nextNode(); node; node = walker.nextNode()) {
    if (node.parentElement?.closest("mb-placeholder, audio, video")) continue;
    const text = node.nodeValue ?? "";
    for (const { index: at } of text.matchAll(/\S/g)) {
      if (starts ? starts.has(index) : !/\S/.test(text.charAt(at - 1))) {
        range.setStart(node, at);
        range.setEnd(node, at + 1);
        const { left, top, height } = range.getBoundingClientRect();
        const [x, y] = height === 0 ? [0, 0] : [left - origin.left, top - origin.top];
        words.push({ index, text: text.slice(at, at + 30), x, y });
      }
      index++;
    }
  }
  return { words, characters: index };
}

/** Lays the published HTML out in the editor's own place, under the same classes. */
async function measurePublished(html: string): Promise<ReturnType<typeof measureWords>> {
  const { dom } = editor.view;
  const page = document.createElement("div");
  page.className = [...dom.classList].filter((name) => !/^(ProseMirror|mb-)/.test(name)).join(" ");
  const { padding, border, width, boxSizing } = getComputedStyle(dom);
  Object.assign(page.style, { padding, border, width, boxSizing, position: "absolute" });
  page.innerHTML = html;
  dom.after(page);
  await imagesSettled(page);
  const measured = measureWords(page);
  page.remove();
  return measured;
}

function charactersOfMacros(root: Element): number {
  const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
  let count = 0;
  for (let node = walker.nextNode(); node; node = walker.nextNode()) {
    const holder = node.parentElement?.closest("[data-macro], [data-mb-body], mb-placeholder");
    if (holder?.matches("[data-macro]:not([data-mb-body])")) count += node.nodeValue?.match(/\S/g)?.length ?? 0;
  }
  return count;
}

async function open(source: string, format: string): Promise<Opened> {
  const html = await publish(source, format);
  editor = await openVisually(source, format);
  const { dom, state } = editor.view;

  const published = await measurePublished(html);
  await imagesSettled(dom);
  const { words } = measureWords(dom, new Set(published.words.map(({ index }) => index)));
  const offsets = published.words.map(({ text, x, y }, index) => ({
    text,
    dx: (words[index]?.x ?? Number.NaN) - x,
    dy: (words[index]?.y ?? Number.NaN) - y,
  }));
  const moved = offsets.find(({ dx, dy }) => !(Math.abs(dx) <= 1 && Math.abs(dy) <= 1));

  // What a macro shows is edited in its form, so in Markdown, whose pages are full of them, it is not counted.
  const { habits } = state.doc.attrs;
  const fixed = habits ? charactersOfMacros(dom) : 0;
  let editable = 0;
  state.doc.descendants(({ text }) => {
    editable += text?.replace(/\s/g, "").length ?? 0;
  });
  return {
    unchanged: editor.getSource() === source,
    visible: published.characters - fixed,
    editable: Math.min(editable, published.characters - fixed),
    moved: moved && `${JSON.stringify(moved.text)} moves by ${moved.dx.toFixed(1)}, ${moved.dy.toFixed(1)}`,
  };
}

/** Puts the caret a share of the way through the text. False where there is no place to type. */
function placeCaret(share: number): boolean {
  const { view } = editor;
  const places: number[] = [];
  view.state.doc.descendants(({ text = "" }, pos) => {
    for (const { 0: character, index } of text.matchAll(/./gsu))
      places.push(pos + index, pos + index + character.length);
  });
  view.state.doc.descendants((node, pos) => {
    if (places.length === 0 && node.inlineContent) places.push(pos + 1);
  });
  const pos = places[Math.round(share * (places.length - 1))];
  if (pos === undefined) return false;
  select(editor, { type: "text", anchor: pos, head: pos });
  return true;
}

const blockStart = (index: number): number => editor.view.state.doc.resolve(0).posAtIndex(index);

/** Puts the caret before a block, or after the last: in the text there, or else in the gap. */
function placeCaretBefore(index: number): void {
  const pos = blockStart(index);
  const { nodeBefore, nodeAfter } = editor.view.state.doc.resolve(pos);
  const hasText = (node: typeof nodeAfter): boolean =>
    /^(paragraph|heading)$/.test(node?.type.name ?? "") && !!node?.content.size;
  const inText = hasText(nodeAfter) ? pos + 1 : hasText(nodeBefore) && pos - 1;
  select(editor, inText ? { type: "text", anchor: inText, head: inText } : { type: "gapcursor", pos });
}

const corpus = {
  open,
  placeCaret,
  placeCaretBefore,
  /** Footnotes stay at the end. */
  countBlocks: (): number =>
    editor.view.state.doc.children.filter(({ attrs }) => attrs.attributes?.class !== "footnotes").length,
  selectBlock: (index: number): void => select(editor, { type: "node", anchor: blockStart(index) }),
  source: (): Promise<string> => editor.settled().then(() => editor.getSource()),
};
export type Corpus = typeof corpus;
Object.assign(window, { corpus });
