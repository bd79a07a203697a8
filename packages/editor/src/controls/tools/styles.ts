import type { Tool } from "../api.ts";
import { controllerOf } from "../internals.ts";
import { PANELS } from "../on-use.ts";
import { askBody } from "./on-use.ts";

export const styles: Tool = {
  name: "styles",
  visualOnly: true,
  isOffered: ({ catalog }) => !!catalog?.styles.length && catalog.editability !== "source",
  items: ({ catalog }) =>
    (catalog?.styles ?? []).map(
      (style): Tool => ({
        name: style.class,
        label: style.label,
        isEnabled: askBody(({ toggleStyle }, { view }) => toggleStyle(style)(view.state)),
        isActive: ({ view }) => !!PANELS.loaded?.hasStyle(view.state, style),
        run: (editor) =>
          controllerOf(editor).context.overlay.withPart(PANELS, ({ toggleStyle }) =>
            toggleStyle(style)(editor.view.state, editor.view.dispatch),
          ),
      }),
    ),
};
