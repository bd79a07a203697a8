import { createEditor } from "macrobridge/editor";
import { findArticle } from "./article.ts";
import { connect } from "./connection.ts";
import { request, type Settings } from "./wordpress.ts";

/** WordPress lets a lock go after 150 seconds. */
const RENEW_LOCK_MS = 60_000;

const BAR_STYLES = `
.macrobridge-bar { position: fixed; inset: auto 0 0; z-index: 99998; display: flex; flex-wrap: wrap; gap: 8px; align-items: center;
  justify-content: center; padding: 6px 12px; background: #fff; color: #1d2327; box-shadow: 0 -1px 8px #0003; font: 14px/1.4 system-ui, sans-serif; }
.macrobridge-bar > div { flex: 1 1 320px; max-width: 1000px; }
.macrobridge-bar > p { flex-basis: 100%; margin: 0; text-align: center; color: #b32d2e; }
.macrobridge-bar > p:empty { display: none; }
.macrobridge-bar > button:is(button, #_) { all: revert; padding: 7px 16px; border: 1px solid #2271b1; border-radius: 4px; font: inherit;
  color: #2271b1; background: #fff; cursor: pointer; }
.macrobridge-bar > button:is(:last-of-type, #_) { color: #fff; background: #2271b1; }
`;

const create = <Tag extends keyof HTMLElementTagNameMap>(tag: Tag, members: Partial<HTMLElementTagNameMap[Tag]> = {}) =>
  Object.assign(document.createElement(tag), members);

/** Turns the article into the editor, and resolves when the author has cancelled. Saving loads the page anew. */
export async function editInPlace(settings: Settings): Promise<void> {
  const { route, words } = settings;
  const article = findArticle(document);
  if (!article) throw new Error("The theme does not show this post's text through the_content.");
  const lock = (): Promise<Response> => request(settings, `${route}/lock`, {});
  const [{ source, opened }, connection] = await Promise.all([
    lock().then((answer) => answer.json()),
    connect(settings),
  ]);

  const [toolbar, problem] = [create("div"), create("p", { role: "alert" })];
  const [cancel, save] = [
    create("button", { textContent: words.cancel }),
    create("button", { textContent: words.save }),
  ];
  const bar = create("div", { className: "macrobridge-bar" });
  bar.append(create("style", { textContent: BAR_STYLES }), problem, toolbar, cancel, save);
  const tell = ({ message }: Error): void => problem.replaceChildren(message);
  document.body.append(bar);
  const editor = await createEditor(article, { ...connection, source, inPlace: true, toolbar }).catch((error) => {
    bar.remove();
    throw error;
  });
  editor.view.focus();

  const editing = new AbortController();
  const isChanged = (): boolean => editor.getSource() !== source;
  const renewing = setInterval(() => lock().catch(tell), RENEW_LOCK_MS);
  addEventListener("beforeunload", (event) => isChanged() && event.preventDefault(), { signal: editing.signal });
  save.onclick = async () => {
    save.disabled = true;
    await editor.settled();
    await request(settings, `${route}/save`, { source: editor.getSource(), opened }).then(() => {
      editing.abort();
      location.reload();
    }, tell);
    save.disabled = false;
  };
  await new Promise((resolve) => {
    cancel.onclick = () => (!isChanged() || confirm(words.discard)) && resolve(undefined);
  });
  editing.abort();
  clearInterval(renewing);
  editor.destroy();
  bar.remove();
}
