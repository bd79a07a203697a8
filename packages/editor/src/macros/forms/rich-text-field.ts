import { history } from "prosemirror-history";
import { keymap } from "prosemirror-keymap";
import type { Mark, Node } from "prosemirror-model";
import { type Command, EditorState } from "prosemirror-state";
import { EditorView } from "prosemirror-view";
import { h, iconButton, keepFocus, setAttributes } from "../../base/dom.ts";
import { decodeEntities } from "../../commands/elements.ts";
import { HISTORY_KEYS } from "../../commands/keys.ts";
import { marksInSelection, toggleMark } from "../../commands/marks.ts";
import { insertBreak } from "../../commands/split.ts";
import type { FieldProps } from "../../connection/options.ts";
import { marks, nodes, schema } from "../../document/schema.ts";
import { writeAsTyped } from "../../document/write-source.ts";
import type { MacroContext } from "../context.ts";

const TEXT_TAG = /^<(\/?)(a|b|strong|i|em|u|s|code|cite|sub|sup|span|small|mark|br)(?=[\s/>])/i;

/** Reads simple inline markup, with no attribute shown. Anything else would not be written back as it came. */
function read(markup: string): Node | undefined {
  const content: Node[] = [];
  const open: Mark[] = [];
  for (const [id, raw] of markup.split(/(<[a-z/!][^>]*>|&#?\w+;|[&<>\u00a0])/i).entries()) {
    const [, closes, tag] = TEXT_TAG.exec(raw.toLowerCase()) ?? [];
    const text = decodeEntities(raw);
    if (tag === "br") content.push(nodes.hard_break.create({ open: raw }, null, open));
    else if (closes) open.pop();
    else if (tag) open.push(marks.element.create({ id, tag, open: raw }));
    else if (id % 2 === 1 && [...text].length > 1) return undefined;
    else if (raw) content.push(schema.text(text, id % 2 ? [...open, marks.spelling.create({ text, raw })] : open));
  }
  const doc = nodes.run.create(null, content);
  return writeAsTyped(doc) === markup ? doc : undefined;
}

/** One line of formatted text. Markup that it cannot show is edited as source. */
export function richTextField({ value, id, onChange }: FieldProps, { session }: MacroContext): HTMLElement {
  const { strings, catalog } = session;
  const source = h("textarea", { rows: 2, dir: "ltr", "aria-labelledby": `${id}-label` });
  source.value = String(value ?? "");
  source.oninput = () => onChange(source.value || null);
  const doc = read(String(value ?? ""));
  if (!doc) return Object.assign(source, { id });

  const keys: Record<string, Command> = { ...HISTORY_KEYS, "Shift-Enter": insertBreak, "Mod-u": () => true };
  keys.Enter = () => {
    source.form?.requestSubmit();
    return true;
  };
  const toggles = (["bold", "italic"] as const).flatMap((name) => {
    const tag = name === "bold" ? "strong" : "em";
    keys[`Mod-${name[0]}`] = catalog?.elements[tag] ? toggleMark(tag) : () => true;
    const toggle = iconButton(name, strings[name], () => {
      view.focus();
      toggleMark(tag)(view.state, view.dispatch);
    });
    return catalog?.elements[tag] ? { tag, toggle: keepFocus(toggle) } : [];
  });
  const stateOf = (content: Node): EditorState =>
    EditorState.create({ doc: content, plugins: [history(), keymap(keys)] });
  const view: EditorView = new EditorView(null, {
    state: stateOf(doc),
    attributes: { id, class: "mb-rich", role: "textbox", tabindex: "0", "aria-labelledby": `${id}-label` },
    handleDrop: () => true,
    handlePaste(_, { clipboardData }) {
      view.dispatch(view.state.tr.insertText(clipboardData?.getData("text/plain") ?? ""));
      return true;
    },
    // ProseMirror would take Escape, which closes the form.
    handleDOMEvents: { keydown: (_, { key }) => key === "Escape" },
    dispatchTransaction(tr) {
      view.updateState(view.state.apply(tr));
      showPressed();
      if (!tr.docChanged) return;
      source.value = writeAsTyped(view.state.doc);
      onChange(source.value || null);
    },
  });
  const sourceToggle = iconButton("source", strings.source, () => {
    const next = source.hidden ? undefined : read(source.value);
    if (next) view.updateState(stateOf(next));
    source.hidden = !!next;
    view.dom.hidden = !next;
    showPressed();
    (next ? view : source).focus();
  });
  function showPressed(): void {
    sourceToggle.ariaPressed = String(!source.hidden);
    for (const { tag, toggle } of toggles)
      setAttributes(toggle, {
        "aria-pressed": String(marksInSelection(view.state, tag).length > 0),
        disabled: !source.hidden,
      });
    // Only the control on show carries the label.
    setAttributes(source, { "aria-labelledby": !source.hidden && `${id}-label` });
  }
  source.hidden = true;
  showPressed();
  view.dom.addEventListener("mb-close", () => view.destroy());
  return h("div", { class: "mb-rich-field" }, view.dom, source, ...toggles.map(({ toggle }) => toggle), sourceToggle);
}
