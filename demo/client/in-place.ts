import type { Editor } from "macrobridge/editor";
import { byId, ENDPOINT, loadEditor } from "./page.ts";
import { clearToast, tell, warn } from "./toast.ts";
import { Work, type Writing } from "./work.ts";

/** The Edit button turns the published text itself into the editor. */
export function startInPlaceEditing(article: HTMLElement): void {
  const text = article.querySelector(".prose") as HTMLElement;
  const edit = byId("edit");
  let open: { editor: Editor; title: string; format: string } | undefined;
  let opening = false;

  const work = new Work(article.dataset.editInPlace ?? "", {
    read: () => open && { title: open.title, format: open.format, source: open.editor.getSource() },
    restore: startEditing,
    settled: () => open?.editor.settled(),
    onSaved({ html, title }) {
      stopEditing();
      text.innerHTML = html;
      document.dispatchEvent(new Event("site:rendered"));
      article.querySelector("h1")?.replaceChildren(title);
      edit.focus({ preventScroll: true });
      tell("Saved.");
    },
  });

  function showControls(): void {
    for (const control of document.querySelectorAll<HTMLElement>(".action-bar [data-while]")) {
      control.hidden = control.dataset.while !== (open ? "editing" : "reading");
    }
  }

  async function startEditing({ title, format, source }: Writing): Promise<void> {
    if (opening) return;
    opening = true;
    stopEditing();
    try {
      const { createEditor } = await loadEditor();
      const editor = await createEditor(text, {
        endpoint: ENDPOINT,
        format,
        source,
        inPlace: true,
        contentClass: "prose",
        toolbar: byId("tools"),
        label: "Article text",
        draft: work.draft(title),
        onChange: work.changed,
      });
      open = { editor, title, format };
      showControls();
      editor.view.focus();
    } catch (error) {
      warn(error);
    } finally {
      opening = false;
    }
  }

  function stopEditing(): void {
    open?.editor.destroy();
    open = undefined;
    showControls();
  }

  edit.addEventListener("click", () => {
    clearToast();
    void startEditing(work.published);
  });
  byId("save").addEventListener("click", () => work.save());
  byId("cancel").addEventListener("click", () => {
    const unsaved = work.unsaved();
    stopEditing();
    work.discard();
    edit.focus({ preventScroll: true });
    if (unsaved) tell("Your changes were discarded.", { "Bring them back": () => work.resume(unsaved) });
    else clearToast();
  });
  // Fetched ahead, so that Edit answers at once. A failure is reported when it is pressed.
  if (!work.recover()) loadEditor().catch(() => {});
}
