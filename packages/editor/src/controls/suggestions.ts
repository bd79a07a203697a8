import { type EditorState, Plugin } from "prosemirror-state";
import type { MacroEntry } from "../../../shared/src/protocol.ts";
import { marksInSelection } from "../commands/marks.ts";
import type { Controller } from "../controller/controller.ts";
import { isAuthorsEdit } from "../document/changes.ts";
import { caretBox } from "../overlay/placement.ts";
import type { EntryList } from "./entry-list.ts";
import type { Panels } from "./on-use.ts";
import { PANELS } from "./on-use.ts";

/** What could be the start of a name after one bracket. A space ends it: the rest is arguments, or prose. */
function queryAt({ selection: { $from, empty } }: EditorState): string | undefined {
  const { parent, parentOffset } = $from;
  if (!empty || !parent.inlineContent || parent.type.spec.code) return undefined;
  const before = parent.textBetween(Math.max(0, parentOffset - 60), parentOffset, "", "\ufffc");
  return /(?<!\[)\[([\p{L}\p{N}:_-]*)$/u.exec(before)?.[1];
}

/** The list that opens on typing `[`. Its state is the text after that bracket, for as long as the author types on. */
export function suggestions(controller: Controller): Plugin {
  const { context } = controller;
  let list: EntryList | undefined;
  const plugin: Plugin<string | undefined> = new Plugin<string | undefined>({
    state: {
      init: () => undefined,
      apply(tr, query, before, state) {
        if (tr.getMeta(plugin)) return undefined;
        if (!tr.docChanged && before.selection.eq(state.selection)) return query;
        const typed = isAuthorsEdit(tr) && !tr.getMeta("paste") ? queryAt(state) : undefined;
        const opens =
          typed === "" && state.selection.from > before.selection.from && marksInSelection(state, "code").length === 0;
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
      const bracket = (): number => view.state.selection.from - (shown?.length ?? 0) - 1;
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
        list.show(searchEntries(entries, shown));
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
