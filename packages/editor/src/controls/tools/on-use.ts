import { Plugin, type PluginView } from "prosemirror-state";
import type { DecorationSet } from "prosemirror-view";
import type { Editor, Tool } from "../api.ts";
import { PANELS, type Panels } from "../on-use.ts";

// The tools' bodies are in one file with the forms, since each further file would add to the code that loads at the start.

/** A tool's `load`. */
export const body =
  (run: (panels: Panels, editor: Editor, opener?: HTMLElement) => unknown): Tool["load"] =>
  () =>
    PANELS.load().then((panels) => ({ run: (editor, opener) => run(panels, editor, opener) }));

/** A test that needs a tool's body. Until that has come it passes, and the body decides when it runs. */
export const askBody =
  (test: (panels: Panels, editor: Editor) => boolean) =>
  (editor: Editor): boolean =>
    !PANELS.loaded || test(PANELS.loaded, editor);

/** A tool's `plugins`, for what it draws in or over the text once its code has come. */
export const drawn =
  (
    attach: (panels: Panels, editor: Editor) => PluginView,
    decorate?: (panels: Panels, editor: Editor) => DecorationSet | undefined,
  ): Tool["plugins"] =>
  (editor) => [
    new Plugin({
      props: { decorations: () => PANELS.loaded && decorate?.(PANELS.loaded, editor) },
      view() {
        let attached: PluginView | undefined;
        let isGone = false;
        void PANELS.arrival.then((panels) => {
          if (!isGone) attached = attach(panels, editor);
        });
        return {
          update: (view, old) => attached?.update?.(view, old),
          destroy() {
            isGone = true;
            attached?.destroy?.();
          },
        };
      },
    }),
  ];
