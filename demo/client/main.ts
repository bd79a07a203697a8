import { createEditor, type Editor } from "macrobridge/editor";

const endpoint = "/macrobridge";
const article = document.querySelector<HTMLElement>("[data-article]");
const [edit, save] = ["edit", "save"].map((id) => document.getElementById(id));
if (article && edit && save) {
  const address = `/api/articles/${article.dataset.article}`;
  edit.onclick = async () => {
    const { source, format } = await (await fetch(address)).json();
    const editor = await createEditor(article, { endpoint, format, source, inPlace: true });
    [edit.hidden, save.hidden] = [true, false];
    save.onclick = async () => {
      await editor.settled();
      await fetch(address, { method: "PUT", body: JSON.stringify({ source: editor.getSource() }) });
      location.reload();
    };
  };
}

const playground = document.getElementById("playground");
if (playground) {
  let editor: Editor | undefined;
  const open = async (source: string, format = "full_html"): Promise<Editor> => {
    editor?.destroy();
    editor = await createEditor(playground, { endpoint, format, source, contentClass: "prose" });
    return editor;
  };
  Object.assign(window, { playground: { open } });
}
