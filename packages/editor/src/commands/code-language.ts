import type { Attrs, Node } from "prosemirror-model";
import { writeStartTag } from "../../../shared/src/start-tag.ts";

/** The attrs of a code block of Markdown, which is a `code` in a `pre`, in a language or in none. */
export function withLanguage({ attrs }: Node, language = ""): Attrs {
  const attributes: Record<string, string> = language ? { class: `language-${language}` } : {};
  return {
    ...attrs,
    open: `<pre>${writeStartTag("code", attributes)}`,
    close: "</code></pre>",
    view: ["pre", {}, ["code", attributes, 0]],
    // With no tags, the spelling counts as outdated. The fence and what follows the language stay.
    markdown: { open: "", close: "", ...(attrs.view && attrs.markdown), tags: "" },
  };
}

export const shownLanguage = ({ attrs }: Node): string => attrs.view?.[2]?.[1]?.class?.replace(/^language-/, "") ?? "";
