import { fill } from "../../base/strings.ts";
import type { Editor, Tool } from "../api.ts";
import { PANELS } from "../on-use.ts";
import { body, drawn } from "./on-use.ts";

/** The box around the toolbar and the text. An editor in place has none. */
export const frameOf = ({ view: { dom } }: Editor): HTMLElement | null =>
  (dom.ownerDocument === document ? dom : dom.ownerDocument.defaultView?.frameElement)?.closest(".mb-editor") ?? null;

/** The tools that are about the whole text, in the visual editor and in the source alike. */
export const writingTools: Tool[] = [
  {
    name: "find",
    icon: "M13 13l4 4M3 8.5a5.5 5.5 0 1 0 11 0 5.5 5.5 0 0 0-11 0",
    key: "Mod-f",
    whenReadOnly: true,
    load: body(({ openFind }, editor) => openFind(editor)),
    plugins: drawn(
      () => ({}),
      ({ foundMarks }, editor) => foundMarks(editor),
    ),
  },
  {
    name: "frontMatter",
    icon: "M3 4h3m2.5 0h3M14 4h3M5 8h10M5 12h6M3 16h3m2.5 0h3m2.5 0h3",
    visualOnly: true,
    isOffered: ({ catalog }) => !!catalog?.markdown && catalog.filters.includes("gfm"),
    load: body(({ editFrontMatter }, editor, opener) => editFrontMatter(editor, opener)),
  },
  {
    name: "specialCharacters",
    icon: "M3 16h5v-2a5.5 5.5 0 1 1 4 0v2h5",
    hasPanel: true,
    load: body(({ openCharacters }, editor, opener) => openCharacters(editor, opener)),
  },
  {
    name: "wordCount",
    whenReadOnly: true,
    hasPanel: true,
    text: (editor) => fill(editor.strings.words, { count: PANELS.loaded?.countWords(editor.view.state.doc) ?? "…" }),
    load: body(({ openCounts }, editor, opener) => openCounts(editor, opener)),
    plugins: drawn(({ showCount }, editor) => showCount(editor)),
  },
  {
    name: "fullScreen",
    icon: "M3 7V3h4m6 0h4v4m0 6v4h-4m-6 0H3v-4",
    whenReadOnly: true,
    isOffered: (editor) => !!frameOf(editor),
    isActive: (editor) => !!frameOf(editor)?.popover,
    load: body(({ toggleFullScreen }, editor) => toggleFullScreen(editor)),
  },
];
