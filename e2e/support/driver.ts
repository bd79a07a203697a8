import { findSelection } from "../../packages/editor/test/find-selection.ts";

/** Drives one editor on a test page. It uses only what Playwright's and Puppeteer's pages have in common. */
export class Driver {
  constructor(page, id = "first") {
    this.page = page;
    this.id = id;
  }

  async open(source, format = "full_html", options = {}) {
    await this.page.evaluate(
      async ({ id, ...options }) => {
        window.editors ??= {};
        window.editors[id]?.destroy();
        window.changes = 0;
        const onChange = () => window.changes++;
        window.editors[id] = await window.macrobridge.createEditor(document.getElementById(id), {
          endpoint: "/macrobridge",
          onChange,
          ...options,
        });
      },
      { id: this.id, source, format, ...options },
    );
    return this;
  }

  /** Runs `action(editor, argument)` in the page. */
  run(action, argument) {
    return this.page.evaluate(`(${action})(window.editors[${JSON.stringify(this.id)}], ${JSON.stringify(argument)})`);
  }

  source() {
    return this.run(async (editor) => {
      await editor.settled();
      return editor.getSource();
    });
  }

  /** Puts the caret at the `|` in some of the document's text, or selects from one `|` to another. */
  select(pattern) {
    return this.run(
      `({ view }, pattern) => {
        const range = (${findSelection})(view.state.doc, pattern.replaceAll("\\ufffc", "@"));
        view.focus();
        view.dispatch(view.state.tr.setSelection(pm.TextSelection.create(view.state.doc, ...range)));
      }`,
      pattern,
    );
  }

  type(text) {
    return this.page.keyboard.type(text);
  }

  /** After each key it waits until the editor has seen where the browser put the caret. */
  async press(...keys) {
    for (const combination of keys) {
      const [key, ...modifiers] = combination.split("+").reverse();
      for (const modifier of modifiers) await this.page.keyboard.down(modifier);
      await this.page.keyboard.press(key);
      for (const modifier of modifiers) await this.page.keyboard.up(modifier);
      await this.page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve, 25))));
    }
  }

  paste(data) {
    return this.run(({ view }, data) => {
      const clipboardData = new DataTransfer();
      for (const [type, value] of Object.entries(data)) clipboardData.setData(type, value);
      view.dom.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
    }, data);
  }

  /** Playwright only. */
  get content() {
    return this.page.locator(`#${this.id} .ProseMirror, #${this.id}.ProseMirror`);
  }

  macro(start = "") {
    return this.content.locator(start ? `[data-macro^=${JSON.stringify(start)}]` : "[data-macro]");
  }

  get form() {
    return this.page.getByRole("dialog");
  }

  async apply() {
    await this.form.getByRole("button", { name: "Apply" }).click();
    await this.form.waitFor({ state: "detached" });
  }
}
