import { ancestor } from "../../document/queries.ts";
import type { Editor, Tool } from "../api.ts";
import { askBody, body } from "./on-use.ts";

/** The style of the text at the selection, whichever attribute or rule of the site's it comes from. */
function styleAt({ view }: Editor): Partial<CSSStyleDeclaration> {
  const block = ancestor(view.state.selection.$from, (node) => node.isTextblock);
  return block ? getComputedStyle(view.nodeDOM(block.pos) as Element) : {};
}

function sideAt(editor: Editor): string | undefined {
  const { textAlign, direction } = styleAt(editor);
  const [start, end] = direction === "rtl" ? ["right", "left"] : ["left", "right"];
  return textAlign
    ?.replace(/^-\w+-/, "")
    .replace("start", start)
    .replace("end", end);
}

const canAlign = (editor: Editor): boolean =>
  editor.allows("p", "align") ||
  (editor.allows("p") && Object.values(editor.catalog?.looks ?? {}).some((tags) => tags.includes("p")));

const alignments = (["left", "center", "right", "justify"] as const).map(
  (side): Tool => ({
    name: `align${side.replace(/./, (first) => first.toUpperCase())}`,
    label: ({ strings }) => strings[side],
    visualOnly: true,
    isOffered: canAlign,
    isEnabled: askBody((panels, editor) => panels.canAlign(editor, side)),
    isActive: (editor) => sideAt(editor) === side,
    load: body((panels, editor) => panels.align(editor, side)),
  }),
);

const directions = (["ltr", "rtl"] as const).map(
  (name): Tool => ({
    name,
    visualOnly: true,
    isOffered: (editor) => editor.allows("p", "dir"),
    isEnabled: askBody((panels, editor) => panels.canTurn(editor, name)),
    isActive: (editor) => styleAt(editor).direction === name,
    load: body((panels, editor) => panels.turn(editor, name)),
  }),
);

export const layout: Tool = { name: "layout", icon: "M3 5h14M3 10h9m-9 5h14", items: [...alignments, ...directions] };
