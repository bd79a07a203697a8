import type { Editor } from "macrobridge/editor";
import { byId, ENDPOINT, loadEditor } from "./page.ts";
import { warn } from "./toast.ts";
import { Work, type Writing } from "./work.ts";

/** An ordinary form, whose textarea is upgraded to an editor for the chosen format. */
export function startArticleForm(form: HTMLFormElement): void {
  const title = byId<HTMLInputElement>("title");
  const format = byId<HTMLSelectElement>("format");
  const textarea = byId<HTMLTextAreaElement>("source");
  let editor: Editor | undefined;
  let opened = Promise.resolve();
  let saved = false;

  // A textarea's value has lost its carriage returns; its default value has not.
  const source = (): string =>
    editor?.getSource() ??
    (textarea.value === textarea.defaultValue.replace(/\r\n?/g, "\n") ? textarea.defaultValue : textarea.value);

  const work = new Work(form.dataset.articleForm ?? "", {
    read: () => (saved ? undefined : { title: title.value.trim(), format: format.value, source: source() }),
    restore: fill,
    settled: () => opened.then(() => editor?.settled()),
    onSaved({ id }) {
      saved = true;
      location.assign(`/articles/${id}?saved`);
    },
  });

  function setText(text: string): void {
    editor?.destroy();
    editor = undefined;
    textarea.defaultValue = textarea.value = text;
  }

  /** One at a time, however quickly the format is changed. If the editor cannot open, the textarea stays. */
  function openEditor(text?: string): Promise<void> {
    opened = opened
      .then(async () => {
        await editor?.settled();
        setText(text ?? source());
        const { upgradeTextarea } = await loadEditor();
        editor = await upgradeTextarea(textarea, {
          endpoint: ENDPOINT,
          format: format.value,
          contentClass: "prose",
          draft: work.draft(title.value),
        });
      })
      .catch(warn);
    byId<HTMLAnchorElement>("format-help").search = new URLSearchParams({ format: format.value }).toString();
    return opened;
  }

  function fill(writing: Writing): Promise<void> {
    title.value = writing.title;
    format.value = writing.format;
    return openEditor(writing.source);
  }

  title.addEventListener("input", () => opened.then(() => editor?.setDraft(work.draft(title.value))));
  format.addEventListener("change", () => openEditor());
  form.addEventListener("input", work.changed);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    void work.save();
  });
  if (!work.recover()) void openEditor(work.published.source);
}
