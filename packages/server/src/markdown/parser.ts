/*
 * This folder reads Markdown with markdown-it. The page and the editor use the same rules; for the editor, the HTML
 * also records where each part of it is written.
 */

import type { Env, MarkdownIt, Token } from "markdown-it";
import { hasPlaceholder } from "../base/placeholders.ts";
import type { Tally } from "../base/tally.ts";
import { addFootnotes, type Footnotes } from "./footnotes.ts";
import { addGitHubRules } from "./github.ts";
import { recordEnds } from "./map-inline.ts";

/** In nodes. */
const COST_OF_TOKEN = 2;

export interface ReadingEnv extends Env {
  tally: Tally;
  /** Only for GitHub's Markdown. */
  footnotes?: Footnotes;
}

export interface Parsers {
  github: boolean;
  page: MarkdownIt;
  /** Keeps the tokens that the page has no use for, such as escapes and links' definitions. */
  editor: MarkdownIt;
}

function configure(markdown: MarkdownIt, github: boolean): MarkdownIt {
  const normalizeLink = markdown.normalizeLink.bind(markdown);
  // Percent-encoding would destroy a token in a link. The policy checks every URL afterwards.
  markdown.normalizeLink = (url) => (hasPlaceholder(url) ? url : normalizeLink(url));
  markdown.validateLink = () => true;
  // Tokens cost more than the nodes that they become, so they are counted as they are made.
  for (const stage of [markdown.block, markdown.inline]) {
    const State = stage.State as typeof markdown.block.State;
    stage.State = class extends State {
      override push(type: string, tag: string, nesting: -1 | 0 | 1) {
        if (nesting >= 0 && type !== "inline") (this.env as ReadingEnv).tally.add(COST_OF_TOKEN);
        return super.push(type, tag, nesting);
      }
    };
  }
  return github ? markdown.use(addGitHubRules).use(addFootnotes) : markdown;
}

export async function loadParsers(github: boolean): Promise<Parsers> {
  const { default: create } = await import("markdown-it");
  const [page, editor] = [0, 1].map(() => configure(create({ html: true }), github)) as [MarkdownIt, MarkdownIt];
  editor.use(recordEnds).disable(["strip_references", "text_join", "gather_footnotes"], true);
  return { github, page, editor };
}

export function parse(markdown: MarkdownIt, text: string, env: ReadingEnv, inline: boolean): Token[] {
  const tokens = inline ? markdown.parseInline(text, env) : markdown.parse(text, env);
  // An address that is defined once can be referred to any number of times.
  for (const { children } of tokens) {
    for (const { attrs } of children ?? [])
      if (attrs)
        env.tally.addCopy(attrs.reduce((sum, [, value]) => sum + markdown.utils.escapeHtml(String(value)).length, 0));
  }
  return tokens;
}
