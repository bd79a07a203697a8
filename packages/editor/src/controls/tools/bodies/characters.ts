import { button, h, rove } from "../../../base/dom.ts";
import { addStyles } from "../../../overlay/styles.ts";
import type { Editor } from "../../api.ts";

const COLUMNS = 10;
const STYLES = `.mb-ui:not(#_) .mb-characters { display: grid; grid-template-columns: repeat(${COLUMNS}, minmax(24px, 32px)); max-block-size: 340px; overflow: auto;
  button { height: 32px; min-width: 0; font-size: 17px; } }`;

/** Whole rows of punctuation, signs and money, mathematics, arrows, Latin letters and Greek ones. */
const CHARACTERS = `–—…‘’“”„«» ‹›‚•·¡¿§¶\u00a0 ©®™°†‡‰№′″ €£¥¢₹₽₩₺₪₴ ×÷±−≈≠≤≥∞√ ½⅓⅔¼¾¹²³∑µ ←→↑↓↔⇒⇔✓✗★
  àáâãäåæāąç ćčďðèéêëēę ěğìíîïıłñń ňòóôõöøőœř śşšßťþùúûü ůűýÿźżžÀÁÂ ÃÄÅÆÇČÈÉÊË ÍÎİŁÑÓÔÖØŒ ŚŞŠÚÜŻŽΔΣΩ αβγδεθλπσω`.replace(
  /[ \n]/g,
  "",
);

export function openCharacters(editor: Editor, opener: HTMLElement | undefined): void {
  const { view, strings } = editor;
  addStyles(STYLES);
  const choices = [...CHARACTERS].map((character) => {
    const insert = (): void => {
      close();
      view.dispatch(view.state.tr.insertText(character).scrollIntoView());
    };
    // Dashes and quotes are hard to tell apart.
    const code = `U+${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}`;
    const name = character === "\u00a0" && strings.noBreakSpace;
    return button(name ? "⍽" : character, insert, { class: "mb-tool", title: name || code, "aria-label": name });
  });
  const grid = h("div", { class: "mb-characters" }, ...choices);
  rove(grid, () => COLUMNS);
  const close = editor.openPanel(strings.specialCharacters, h("div", {}, grid), opener);
}
