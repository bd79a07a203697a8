import { type EditorOptions, upgradeTextarea } from "macrobridge/editor";
import { findArticle } from "./article.ts";
import { connect } from "./connection.ts";
import type { Settings } from "./wordpress.ts";

interface ScreenSettings extends Settings {
  source: string | null;
  pageUrl: string | null;
}

/** Only the post's own page knows all the styles that the theme and the plugins give it. */
async function looksOf(pageUrl: string | null): Promise<Pick<EditorOptions, "iframe" | "contentClass">> {
  const response = pageUrl ? await fetch(pageUrl).catch(() => undefined) : undefined;
  if (!response) return { iframe: true };
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  const forScreen = <Sheet extends HTMLLinkElement | HTMLStyleElement>(selector: string): Sheet[] =>
    [...page.querySelectorAll<Sheet>(selector)].filter(({ id, media }) => media !== "print" && !/^admin-bar/.test(id));
  const inline = forScreen<HTMLStyleElement>("style").map(({ textContent }) => textContent);
  return {
    contentClass: findArticle(page)?.className || "entry-content",
    iframe: {
      stylesheets: forScreen("link[rel=stylesheet][href]").map(
        (link) => new URL(link.getAttribute("href") ?? "", response.url).href,
      ),
      // The page makes room for the admin bar.
      css: `${inline.join("\n")}\nhtml { margin-top: 0 !important; }`,
      bodyClass: page.body.className.replace(/\badmin-bar\b/, ""),
    },
  };
}

/** Takes over the screen's textarea. If that fails, the textarea stays, and the author is told why. */
export async function start(settings: ScreenSettings): Promise<void> {
  const textarea = document.getElementById("content") as HTMLTextAreaElement;
  try {
    if (settings.source !== null) textarea.defaultValue = settings.source;
    const [connection, looks] = await Promise.all([connect(settings), looksOf(settings.pageUrl)]);
    const editor = await upgradeTextarea(textarea, { ...connection, ...looks });
    textarea.parentElement?.classList.remove("wp-editor-container");
    // For scripts of other plugins, which may add text or read it.
    textarea.dispatchEvent(new CustomEvent("macrobridge-open", { bubbles: true, detail: editor }));
  } catch (error) {
    const notice = Object.assign(document.createElement("div"), { className: "notice notice-error inline" });
    notice.append(
      Object.assign(document.createElement("p"), {
        textContent: `${settings.words.notShown} ${(error as Error).message}`,
      }),
    );
    textarea.before(notice);
  }
}
