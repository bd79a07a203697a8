import { type EditorState, Plugin } from "prosemirror-state";
import type { MacroEntry } from "../../../shared/src/protocol.ts";
import { marksInSelection } from "../commands/marks.ts";
import type { Controller } from "../controller/controller.ts";
import { isAuthorsEdit } from "../document/changes.ts";
import { ancestor, isLiteral } from "../document/queries.ts";
import { caretBox } from "../overlay/placement.ts";
import type { EntryList } from "./entry-list.ts";
import type { Panels } from "./on-use.ts";
import { PANELS } from "./on-use.ts";

const NAME = /[\p{L}\p{N}:_./-]*$/u;

/** An opener, and what could be the start of a name after it. A space ends that: the rest is arguments, or prose. */
function queryAt({ selection: { $from, empty } }: EditorState, prefix = "(?!)"): string | undefined {
  const { parent, parentOffset } = $from;
  if (!empty || !parent.inlineContent || parent.type.spec.code || ancestor($from, isLiteral)) return undefined;
  const before = parent.textBetween(Math.max(0, parentOffset - 60), parentOffset, "", "\ufffc");
  const opener = new RegExp(`(?:(?<!\\[)\\[|${prefix})$`).exec(before.replace(NAME, ""));
  return opener ? before.slice(opener.index) : undefined;
}

/** Tells `{{<`, `{{` and `{%` apart. A bracket lists all that starts with none of them. */
const familyOf = (source: string): string | undefined => /^\{(?:\{<|.)/.exec(source.replace("{{%", "{{<"))?.[0];

/** The list that opens on typing `[` or another dialect's opener. Its state is the text from there on, for as long as the author types on. */
export function suggestions(controller: Controller): Plugin {
  const { context } = controller;
  let list: EntryList | undefined;
  const plugin: Plugin<string | undefined> = new Plugin<string | undefined>({
    state: {
      init: () => undefined,
      apply(tr, query, before, state) {
        if (tr.getMeta(plugin)) return undefined;
        if (!tr.docChanged && before.selection.eq(state.selection)) return query;
        const typed =
          isAuthorsEdit(tr) && !tr.getMeta("paste")
            ? queryAt(state, context.session.catalog?.syntax.prefix)
            : undefined;
        const opens =
          !!typed &&
          !NAME.exec(typed)?.[0] &&
          state.selection.from > before.selection.from &&
          marksInSelection(state, "code").length === 0;
        return query !== undefined || opens ? typed : undefined;
      },
    },
    props: {
      handleKeyDown(view, event) {
        if (!list && plugin.getState(view.state) !== undefined) return context.holdUntilListed(event);
        if (!list || list.dom.hidden) return false;
        if (event.key !== "Escape") return list.handleKey(event);
        event.stopPropagation();
        view.dispatch(view.state.tr.setMeta(plugin, true));
        return true;
      },
      handleDOMEvents: {
        blur(view) {
          if (plugin.getState(view.state) !== undefined) view.dispatch(view.state.tr.setMeta(plugin, true));
        },
      },
    },
    view(view) {
      let shown: string | undefined;
      let stopFloating: (() => void) | undefined;
      const bracket = (): number => view.state.selection.from - (shown?.length ?? 0);
      const close = (): void => {
        list?.show([]);
        stopFloating?.();
        list = stopFloating = shown = undefined;
      };
      const show = (entries: MacroEntry[], { EntryList, searchEntries, insertEntry }: Panels): void => {
        if (shown === undefined) return;
        const pick = (entry: MacroEntry): void =>
          insertEntry(controller, entry, view.state.tr.delete(bracket(), view.state.selection.from));
        list ??= new EntryList(context, view.dom, pick);
        const family = familyOf(shown);
        const listed = entries.filter(({ source }) => familyOf(source) === family);
        list.show(searchEntries(listed, NAME.exec(shown)?.[0] ?? ""));
        stopFloating ??= context.overlay.float(list.dom, () => caretBox(view, bracket()));
      };
      return {
        update() {
          const query = plugin.getState(view.state);
          if (query === undefined) close();
          else if (query !== shown)
            context.listEntries().then(
              (entries) => context.overlay.withPart(PANELS, (panels) => show(entries, panels)),
              () => {},
            );
          shown = query;
        },
        destroy: close,
      };
    },
  });
  return plugin;
}
