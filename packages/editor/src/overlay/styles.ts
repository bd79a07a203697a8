import { CONTENT_STYLES } from "./content-styles.ts";
import { CONTROL_STYLES } from "./control-styles.ts";

let sheet: CSSStyleSheet | undefined;

/** A constructed sheet needs no stylesheet link, and a strict Content-Security-Policy allows it. */
export function adoptStyles(element: Element): void {
  if (!sheet) {
    sheet = new CSSStyleSheet();
    sheet.replaceSync(CONTROL_STYLES + CONTENT_STYLES);
  }
  const found = element.getRootNode();
  // A shadow root inherits the colours from the document, where the host may have set its own.
  for (const root of found instanceof ShadowRoot ? [document, found] : [document]) {
    if (!root.adoptedStyleSheets.includes(sheet)) root.adoptedStyleSheets = [sheet, ...root.adoptedStyleSheets];
  }
}
