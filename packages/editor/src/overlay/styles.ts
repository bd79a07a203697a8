import { CONTENT_STYLES } from "./content-styles.ts";
import { CONTROL_STYLES } from "./control-styles.ts";

let css = CONTROL_STYLES + CONTENT_STYLES;
/** A constructed sheet belongs to the document that made it, so an iframe has its own. */
const sheets = new WeakMap<Document, CSSStyleSheet>();

/** Adds to the page's styles, for code that loads on use. `text` is an element that may be in an iframe. */
export function addStyles(more: string, text?: Element): void {
  if (!css.includes(more)) {
    css += more;
    sheets.get(globalThis.document)?.replaceSync(css);
  }
  if (text && text.ownerDocument !== document) sheets.get(text.ownerDocument)?.replaceSync(css);
}

/** A constructed sheet needs no stylesheet link, and a strict Content-Security-Policy allows it. */
export function adoptStyles(element: Element): void {
  const page = element.ownerDocument.defaultView ? element.ownerDocument : document;
  let sheet = sheets.get(page);
  if (!sheet) {
    sheet = new (page.defaultView as typeof window).CSSStyleSheet();
    sheet.replaceSync(css);
    sheets.set(page, sheet);
  }
  const found = element.getRootNode();
  // A shadow root inherits the colours from the document, where the host may have set its own.
  for (const root of found instanceof ShadowRoot ? [page, found] : [page]) {
    if (!root.adoptedStyleSheets.includes(sheet)) root.adoptedStyleSheets = [sheet, ...root.adoptedStyleSheets];
  }
}
