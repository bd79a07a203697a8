import type { Editor, EditorOptions } from "macrobridge/editor";
import type { Inspection } from "macrobridge/server";
import { api } from "./api.ts";
import { showInspection, showRefusal } from "./inspection.ts";
import { byId, create, debounce, ENDPOINT, loadEditor } from "./page.ts";
import { warn } from "./toast.ts";
import type { Writing } from "./work.ts";

const PAUSE_MS = 300;

/** Where the texts are rendered: on the demo's server, or in this page. */
export interface Backend {
  connection: Pick<EditorOptions, "endpoint" | "renderer">;
  inspect(source: string, format: string): Promise<Inspection>;
  article(id: string): Promise<Writing>;
}

export const SERVER: Backend = {
  connection: { endpoint: ENDPOINT },
  inspect: (source, format) => api("POST", "/api/inspect", { source, format }),
  article: (id) => api("GET", `/api/articles/${id}`),
};

export function startPlayground(backend: Backend): void {
  const textarea = byId<HTMLTextAreaElement>("playground-source");
  const formats = byId<HTMLSelectElement>("playground-format");
  const samples = byId<HTMLSelectElement>("playground-sample");
  let editor: Editor | undefined;
  /** The text, while it is newer than the editor's. */
  let pending: string | undefined;
  let openings = 0;
  let inspections = 0;
  const source = (): string => pending ?? editor?.getSource() ?? "";

  const inspectSoon = debounce(async () => {
    const turn = ++inspections;
    if (document.activeElement !== textarea) textarea.value = source();
    try {
      const inspection = await backend.inspect(source(), formats.value);
      if (turn !== inspections) return;
      showInspection(inspection, textarea);
      document.dispatchEvent(new Event("site:rendered"));
    } catch (error) {
      if (turn === inspections) showRefusal(error as Error);
    }
  }, PAUSE_MS);

  /** Resolves with a new editor. The one before it is destroyed, even if it is still opening. */
  async function open(text: string, format = "full_html", more: Partial<EditorOptions> = {}): Promise<Editor> {
    const turn = ++openings;
    editor?.destroy();
    editor = undefined;
    pending = text;
    formats.value = format;
    const [content, toolbar] = [create("div", { className: "prose" }), create("div")];
    byId("playground-editor").replaceChildren(content);
    byId("tools").replaceChildren(toolbar);
    try {
      const { createEditor } = await loadEditor();
      const options = {
        ...backend.connection,
        source: text,
        format,
        inPlace: !more.iframe,
        contentClass: "prose",
        toolbar,
        ...more,
        onChange(changed: Editor) {
          inspectSoon();
          more.onChange?.(changed);
        },
      };
      const opened = await createEditor(content, options);
      if (turn !== openings) opened.destroy();
      else [editor, pending] = [opened, pending === text ? undefined : pending];
      return opened;
    } finally {
      inspectSoon();
    }
  }

  const reopen = (): Promise<unknown> => open(source(), formats.value).catch(warn);

  const passToEditorSoon = debounce(async () => {
    const text = pending;
    if (text === undefined) return;
    if (!editor) return reopen();
    await editor.setSource(text).catch(warn);
    if (pending === text) pending = undefined;
  }, PAUSE_MS);

  textarea.addEventListener("input", () => {
    pending = textarea.value;
    passToEditorSoon();
    inspectSoon();
  });
  // It may be a moment behind the editor.
  textarea.addEventListener("focus", () => {
    if (textarea.value !== source()) textarea.value = source();
  });
  formats.addEventListener("change", reopen);
  samples.addEventListener("change", () => {
    if (!samples.value) return;
    backend
      .article(samples.value)
      .then((article) => open(article.source, article.format))
      .catch(warn);
  });

  Object.assign(window, { playground: { open } });
  pending = textarea.value;
  void reopen();
}
