import { createEditor } from "macrobridge/editor";

/** Each button's `value` is the name of a tool. */
export async function openWithButtons(element: HTMLElement, buttons: HTMLButtonElement[]) {
  const editor = await createEditor(element, {
    endpoint: "/macrobridge",
    toolbar: false,
    onSelectionChange(editor) {
      for (const button of buttons) button.ariaPressed = String(editor.isActive(button.value));
    },
  });
  for (const button of buttons) {
    button.onclick = () => {
      editor.view.focus();
      editor.run(button.value);
    };
  }
  return editor;
}
