import { redo, undo } from "prosemirror-history";
import { type Command, type EditorState, NodeSelection } from "prosemirror-state";
import type { Catalog } from "../../../shared/src/protocol.ts";
import { fill, type Strings } from "../base/strings.ts";
import { addRule, isInFreeBlock, setBlock, toggleQuote } from "../commands/blocks.ts";
import { selectedImage } from "../commands/elements.ts";
import { liftItem, listAround, sinkItem, toggleList } from "../commands/lists.ts";
import { clearFormatting, marksInSelection, toggleMark } from "../commands/marks.ts";
import type { Controller } from "../controller/controller.ts";
import { ancestor } from "../document/queries.ts";
import { nodes } from "../document/schema.ts";
import { PANELS } from "./on-use.ts";

/** Something an author can do from the toolbar or by a key. `enabled` and `active` run at every keystroke. */
export interface Tool {
  name: keyof Strings;
  label: string;
  /** In prosemirror-keymap's notation. */
  key?: string;
  run: Command;
  enabled(state: EditorState): boolean;
  active?(state: EditorState): boolean;
}

type Test = (state: EditorState) => boolean;

const inText: Test = ({ selection }) =>
  selection instanceof NodeSelection
    ? selection.node.isInline
    : !selection.empty || (selection.$from.parent.inlineContent && !selection.$from.parent.type.spec.code);
const listTag = ({ selection }: EditorState): string | undefined => listAround(selection.$from)?.node.attrs.tag;
const inList: Test = (state) => listTag(state) !== undefined;

/** Runs a tool, and tells a screen reader what it did. */
export function runTool({ view, context, session: { strings } }: Controller, tool: Tool): boolean {
  if (!view.editable || !tool.enabled(view.state) || !tool.run(view.state, view.dispatch, view)) return false;
  const active = tool.active?.(view.state);
  const message = active === undefined ? "{name}" : active ? strings.turnedOn : strings.turnedOff;
  if (!context.overlay.popover) context.overlay.announce(fill(message, { name: tool.label }));
  return true;
}

/** The tools that the format allows, in the toolbar's groups. */
export function toolsFor(controller: Controller, catalog: Catalog | undefined) {
  const { strings } = controller.session;
  const elements = catalog?.editability === "source" ? undefined : catalog?.elements;
  /** A tool that needs one of `tags`, or none where the format has none of them. */
  const tool = (
    name: keyof Strings,
    tags: string,
    key: string | undefined,
    make: (tag: string) => [run: Command, enabled: Test, active?: Test],
  ): Tool[] => {
    const tag = tags.split(" ").find((candidate) => elements?.[candidate]);
    if (!tag) return [];
    const [run, enabled, active] = make(tag);
    const visual =
      (test: Test): Test =>
      (state) =>
        !controller.showsSource && test(state);
    const label = fill(strings[name], { level: tag[1] });
    return [{ name, label, key, run, enabled: visual(enabled), active: active && visual(active) }];
  };
  const hasMark =
    (tag: string): Test =>
    (state) =>
      inText(state) && marksInSelection(state, tag).length > 0;
  const mark = (name: keyof Strings, tags: string, key?: string): Tool[] =>
    tool(name, tags, key, (tag) => [toggleMark(tag), inText, hasMark(tag)]);
  const block = (name: keyof Strings, tag: string, key: string): Tool[] =>
    tool(name, tag, `Mod-Alt-${key}`, () => [
      setBlock(tag),
      isInFreeBlock,
      ({ selection: { $from } }) => ($from.parent.type === nodes.run ? "p" : $from.parent.attrs.tag) === tag,
    ]);
  const list = (name: keyof Strings, tag: "ul" | "ol", key: string): Tool[] =>
    tool(name, elements?.li ? tag : "", key, () => [toggleList(tag), isInFreeBlock, (state) => listTag(state) === tag]);
  const form = (name: "editLink" | "editImage" | "insertTable") => () =>
    controller.context.overlay.withPart(PANELS, (panels) => panels[name](controller));
  const history = (name: "undo" | "redo", run: Command, key: string): Tool => ({
    name,
    label: strings[name],
    key,
    run,
    enabled: (state) => run(state),
  });
  const insertRule: Command = (state, dispatch) => {
    dispatch?.(addRule(state.tr));
    return true;
  };

  return {
    history: [history("undo", undo, "Mod-z"), history("redo", redo, "Mod-Shift-z")],
    blocks: [
      block("paragraph", "p", "0"),
      ...[..."123456"].map((level) => block("heading", `h${level}`, level)),
      block("codeBlock", "pre", "c"),
    ].flat(),
    marks: [
      mark("bold", "strong b", "Mod-b"),
      mark("italic", "em i", "Mod-i"),
      mark("code", "code", "Mod-e"),
      tool("link", "a", "Mod-k", () => [form("editLink"), inText, hasMark("a")]),
    ].flat(),
    more: [
      mark("underline", "u", "Mod-u"),
      mark("strike", "s del", "Mod-Shift-x"),
      mark("subscript", "sub", "Mod-,"),
      mark("superscript", "sup", "Mod-."),
      mark("highlight", "mark"),
      tool("clear", "strong b em i code", "Mod-\\", () => [clearFormatting, inText]),
      tool("indent", "li", "Tab", () => [sinkItem, inList]),
      tool("outdent", "li", "Shift-Tab", () => [liftItem, inList]),
    ].flat(),
    structure: [
      list("bulletList", "ul", "Mod-Shift-8"),
      list("numberedList", "ol", "Mod-Shift-7"),
      tool("quote", "blockquote", "Mod-Shift-9", (tag) => [
        toggleQuote,
        isInFreeBlock,
        ({ selection }) => !!ancestor(selection.$from, ({ attrs }) => attrs.tag === tag),
      ]),
    ].flat(),
    objects: [
      tool("image", "img", undefined, () => [
        form("editImage"),
        ({ selection }) => !!selectedImage(selection) || !selection.$from.parent.type.spec.code,
      ]),
      tool("table", elements?.tr && elements.td ? "table" : "", undefined, () => [form("insertTable"), isInFreeBlock]),
      tool("rule", "hr", undefined, () => [insertRule, isInFreeBlock]),
    ].flat(),
  };
}
