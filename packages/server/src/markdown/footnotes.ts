import type { MarkdownIt, StateBlock, StateCore, StateInline, Token } from "markdown-it";
import { labelKey } from "../../../shared/src/markdown.ts";
import { matchAt } from "../../../shared/src/start-tag.ts";

const LABEL = /\[(\^[^\s[\]]{1,200})\]/y;
const DEFINITION = new RegExp(`${LABEL.source}:[\\t ]*`, "y");
/** A reference, or a code span or an escape that would hide one. */
const REFERENCE = new RegExp(`(?<!\`)(\`{1,8})(?!\`)[^]{1,2000}?(?<!\`)\\1(?!\`)|\\\\.|${LABEL.source}`, "g");

/** The footnotes of a document. Its macros' bodies are read apart from it, and share these. */
export class Footnotes {
  readonly defined = new Set<string>();
  /** Those whose first reference, to which they link back, has been read. */
  readonly referred = new Set<string>();
  private readonly numbers = new Map<string, number>();

  /** `withMacros` puts the source of its macros back into some text, since their bodies are read later. */
  constructor(private readonly withMacros: (text: string) => string) {}

  /** They count in the order of their first references. */
  count(text: string): void {
    for (const [, , label = ""] of this.withMacros(text).matchAll(REFERENCE)) {
      const key = labelKey(label);
      if (this.defined.has(key) && !this.numbers.has(key)) this.numbers.set(key, this.numbers.size + 1);
    }
  }

  /** One that nothing refers to has none, and is not published. */
  numberOf(label: string): number | undefined {
    return this.numbers.get(labelKey(label));
  }
}

const footnotesOf = ({ env }: StateBlock | StateCore | StateInline): Footnotes => env.footnotes as Footnotes;

/** A definition holds blocks as a list item does, with further lines indented by four. */
function readDefinition(state: StateBlock, line: number, endLine: number, silent: boolean): boolean {
  const { bMarks, tShift, sCount, blkIndent } = state;
  const [start, shift, column] = [bMarks[line], tShift[line], sCount[line]] as [number, number, number];
  const found = column - blkIndent < 4 && matchAt(DEFINITION, state.src, start + shift);
  if (!found || silent) return !!found;
  const [markup, label = ""] = found;
  const token = state.push("footnote_open", "li", 1);
  const isFirst = !footnotesOf(state).defined.has(labelKey(label));
  footnotesOf(state).defined.add(labelKey(label));
  [bMarks[line], tShift[line]] = [start + shift + markup.length, 0];
  sCount[line] = state.blkIndent = blkIndent + 4;
  state.md.block.tokenize(state, line, endLine);
  [bMarks[line], tShift[line], sCount[line], state.blkIndent] = [start, shift, column, blkIndent];
  Object.assign(token, { markup, meta: { label, isFirst }, map: [line, state.line] });
  state.push("footnote_close", "li", -1);
  return true;
}

function readReference(state: StateInline, silent: boolean): boolean {
  // While it looks for the end of a link's text, the parser would take a longer token for a link in that link.
  const found = !silent && state.src[state.pos + 1] === "^" && matchAt(LABEL, state.src, state.pos);
  if (!found || state.linkLevel > 0 || state.src[LABEL.lastIndex] === "(") return false;
  const [markup, label = ""] = found;
  const footnotes = footnotesOf(state);
  const number = footnotes.numberOf(label);
  if (!number) return false;
  const id = footnotes.referred.has(labelKey(label)) ? "" : ` id="fnref-${number}"`;
  footnotes.referred.add(labelKey(label));
  const content = `<sup class="footnote-ref"><a href="#fn-${number}"${id}>${number}</a></sup>`;
  Object.assign(state.push("footnote_reference", "sup", 0), { markup, content, meta: { label } });
  state.pos += markup.length;
  return true;
}

const htmlToken = (state: StateCore, type: string, content: string): Token =>
  Object.assign(new state.Token(type, "", 0), { content });

function numberDefinitions(state: StateCore): void {
  const footnotes = footnotesOf(state);
  if (footnotes.defined.size === 0) return;
  for (const { type, content } of state.tokens) if (type === "inline") footnotes.count(content);
  for (const token of state.tokens) {
    const number = token.meta?.isFirst && footnotes.numberOf(String(token.meta.label));
    if (!number) continue;
    token.attrSet("id", `fn-${number}`);
    token.attrSet("value", String(number));
  }
}

export const FOOTNOTES_START = '<section class="footnotes">';

/** The page has them at its end, in order, each with a link back. The editor shows them where they are written. */
function gatherDefinitions(state: StateCore): void {
  if (footnotesOf(state).defined.size === 0) return;
  const text: Token[] = [];
  const notes: Token[][] = [];
  const open = [text];
  for (const token of state.tokens) {
    if (token.type === "footnote_open") open.push([]);
    open.at(-1)?.push(token);
    const note = token.type === "footnote_close" ? (open.pop() as Token[]) : [];
    const number = Number(note[0]?.attrGet("value"));
    if (!number) continue;
    const link = ` <a href="#fnref-${number}" class="footnote-backref" aria-label="Back to reference ${number}">↩</a>`;
    note.splice(note.at(-2)?.type === "paragraph_close" ? -2 : -1, 0, htmlToken(state, "html_inline", link));
    notes[number] = note;
  }
  const [start, end] = [`${FOOTNOTES_START}\n<ol>\n`, "</ol>\n</section>\n"].map((tags) =>
    htmlToken(state, "html_block", tags),
  ) as [Token, Token];
  state.tokens = notes.length > 0 ? text.concat(start, notes.flat(), end) : text;
}

export function addFootnotes({ block, core, inline, renderer }: MarkdownIt): void {
  block.ruler.before("reference", "footnote", readDefinition, { alt: ["paragraph", "reference", "blockquote"] });
  inline.ruler.before("link", "footnote_reference", readReference);
  core.ruler.before("inline", "number_footnotes", numberDefinitions);
  core.ruler.push("gather_footnotes", gatherDefinitions);
  renderer.rules.footnote_reference = (tokens, index) => tokens[index]?.content ?? "";
}
