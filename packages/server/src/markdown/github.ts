/* What GitHub adds to CommonMark, besides tables, footnotes and bare links. */

import type { Delimiter, MarkdownIt, StateCore, StateInline, Token } from "markdown-it";
import { isInAddress } from "../../../shared/src/markdown.ts";
import { matchAt } from "../../../shared/src/start-tag.ts";

const ALERT = /^\[!(note|tip|important|warning|caution)\][\t ]*(?:\n[\t ]*|$)/i;
const TASK = /^\[([ xX])\](?=\s|$)/;

/** One tilde or two. Runs of different lengths do not pair, so each length is a kind of delimiter. */
function readTildes(state: StateInline, silent: boolean): boolean {
  if (silent || state.src[state.pos] !== "~") return false;
  const { length, can_open: open, can_close: close } = state.scanDelims(state.pos, true);
  state.push("text", "", 0).content = "~".repeat(length);
  if (length <= 2)
    state.delimiters.push({ marker: -length, length: 0, token: state.tokens.length - 1, end: -1, open, close });
  state.pos += length;
  return true;
}

function pairTildes({ tokens, tokens_meta: inner, delimiters: outer }: StateInline): void {
  const change = ({ token: index }: Delimiter, type: string, nesting: 1 | -1): void => {
    const token = tokens[index] as Token;
    Object.assign(token, { type, tag: "del", nesting, markup: token.content, content: "" });
  };
  for (const delimiters of [outer, ...inner.map((meta) => meta?.delimiters)]) {
    for (const opener of delimiters ?? []) {
      const closer = opener.marker < 0 ? delimiters?.[opener.end] : undefined;
      if (!closer) continue;
      change(opener, "s_open", 1);
      change(closer, "s_close", -1);
    }
  }
}

function readAddressUnderscores(state: StateInline, silent: boolean): boolean {
  const { src, pos } = state;
  if (silent || src[pos] !== "_" || !isInAddress(src, pos)) return false;
  const run = matchAt(/_+/y, src, pos)?.[0] ?? "_";
  state.pending += run;
  state.pos += run.length;
  return true;
}

/** A quote that starts with `[!NOTE]` and has more in it. */
function findAlerts(state: StateCore): void {
  const result: Token[] = [];
  const quotes: Token[] = [];
  for (let index = 0; index < state.tokens.length; index++) {
    const token = state.tokens[index] as Token;
    result.push(token);
    if (token.type === "blockquote_close") token.tag = quotes.pop()?.tag ?? token.tag;
    if (token.type !== "blockquote_open") continue;
    quotes.push(token);
    const [paragraph, inline, , next] = state.tokens.slice(index + 1, index + 5);
    const marker = paragraph?.type === "paragraph_open" && ALERT.exec(inline?.content ?? "");
    const rest = marker ? inline?.content.slice(marker[0].length) : "";
    if (!marker || !inline?.map || (!rest && next?.type === "blockquote_close")) continue;
    const kind = (marker[1] as string).toLowerCase();
    token.tag = "div";
    token.attrSet("class", `markdown-alert markdown-alert-${kind}`);
    const title = new state.Token("alert_title", "p", 0);
    title.content = kind.charAt(0).toUpperCase() + kind.slice(1);
    title.map = [inline.map[0], inline.map[0] + 1];
    result.push(title);
    if (!rest) index += 3;
    inline.content = rest ?? "";
    inline.map[0]++;
  }
  state.tokens = result;
}

function markItemStarts({ tokens, env }: StateCore): void {
  const starts = new Set<Token[] | null>();
  tokens.forEach((token, index) => {
    const startsItem = tokens[index - 1]?.type === "paragraph_open" && tokens[index - 2]?.type === "list_item_open";
    if (startsItem && TASK.test(token.content)) starts.add(token.children);
  });
  env.tasks = starts;
}

function readCheckbox(state: StateInline, silent: boolean): boolean {
  if (silent || state.pos > 0 || !(state.env.tasks as Set<Token[]>).has(state.tokens)) return false;
  const token = state.push("checkbox", "input", 0);
  token.markup = state.src.slice(0, 3);
  token.attrSet("type", "checkbox");
  token.attrSet("disabled", "");
  if (token.markup !== "[ ]") token.attrSet("checked", "");
  state.pos = 3;
  return true;
}

export function addGitHubRules({ core, inline, renderer }: MarkdownIt): void {
  core.ruler.before("inline", "alerts", findAlerts);
  core.ruler.before("inline", "item_starts", markItemStarts);
  inline.ruler.before("link", "checkbox", readCheckbox);
  inline.ruler.before("emphasis", "address_underscores", readAddressUnderscores);
  inline.ruler.at("strikethrough", readTildes);
  inline.ruler2.at("strikethrough", pairTildes);
  renderer.rules.alert_title = (tokens, index) => `<p class="markdown-alert-title">${tokens[index]?.content}</p>`;
}
