import type { Plugin } from "prosemirror-state";
import type { ConnectionOptions } from "../connection/options.ts";
import { Session } from "../connection/session.ts";
import { MacroContext } from "../macros/context.ts";
import { createMacroPlugin } from "../macros/macro-plugin.ts";

/**
 * Shows the server's output for the `macroNodes` of your own schema, and opens a macro's form on a click or Enter.
 * Put it before your keymaps. Make one for each view.
 */
export function macroPlugin(options: ConnectionOptions): Plugin {
  const context = new MacroContext(new Session(options));
  context.previews.onlyAtoms = true;
  return createMacroPlugin(context, (view) => {
    context.overlay.attach(view.dom);
    return () => {
      context.overlay.detach();
      // ProseMirror also ends a plugin's view when other plugins are added; the node views then live on.
      queueMicrotask(() => view.isDestroyed && context.previews.destroy());
    };
  });
}
