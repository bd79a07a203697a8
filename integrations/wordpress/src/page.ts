import type { Settings } from "./wordpress.ts";

/** Runs on each page that the reader may edit, so it loads the editor only when the link is followed. */
export function start(settings: Settings): void {
  let isEditing = false;
  document.addEventListener("click", async (event) => {
    if (!(event.target as Element).closest('a[href$="#macrobridge-edit"]')) return;
    event.preventDefault();
    if (isEditing) return;
    isEditing = true;
    await import("./in-place.ts")
      .then(({ editInPlace }) => editInPlace(settings))
      .catch(({ message }: Error) => alert(`${settings.words.notShown} ${message}`));
    isEditing = false;
  });
}
