import type { Env } from "markdown-it";
import { FRONT_MATTER } from "../../../shared/src/markdown.ts";
import type { Placeholders } from "../base/placeholders.ts";
import type { Tally } from "../base/tally.ts";
import { Footnotes } from "./footnotes.ts";
import { mapTokens } from "./map-blocks.ts";
import { type Parsers, parse, type ReadingEnv } from "./parser.ts";
import type { SourceMap } from "./source-map.ts";

/** A document or a macro's body, with its macros lifted out. */
export interface MarkdownPassage {
  kind: string;
  /** The whole document, in which the passage starts at `start`. */
  source: string;
  start: number;
  inline: boolean;
  /** All passages of a document have the same. */
  placeholders: Pick<Placeholders<{ source: string }>, "replace">;
  /** Set by reading for the editor. */
  map?: SourceMap;
}

const STARTS_WITH_FRONT_MATTER = new RegExp(`${FRONT_MATTER}|^\\ufeff`);

/** A macro's body can refer to the links and footnotes that its document defines. */
const definitions = new WeakMap<object, Pick<ReadingEnv, "references" | "footnotes">>();

function envFor({ kind, placeholders }: MarkdownPassage, tally: Tally): ReadingEnv {
  const known = kind === "document" ? undefined : definitions.get(placeholders);
  const references: Env["references"] = Object.create(known?.references ?? null);
  const env = {
    tally,
    references,
    footnotes: known?.footnotes ?? new Footnotes((text) => placeholders.replace(text, ({ source }) => source)),
  };
  if (kind === "document") definitions.set(placeholders, env);
  return env;
}

/** What every further line of a body starts with: the marks of the quote that its macro is in, and its indentation. */
export function bodyPrefix(text: string, { kind, source, start }: MarkdownPassage): string {
  if (kind === "document" || !/[\r\n]/.test(text)) return "";
  // A closing tag on a line of its own tells even where the macro is read apart from its document.
  const line =
    /[\r\n]([\t >]*)$/.exec(text.slice(-200))?.[1] ??
    source
      .slice(Math.max(0, start - 2000), start)
      .split(/[\r\n]/)
      .at(-1) ??
    "";
  const marks = /^(?:[\t ]*(?:>|[-+*](?=\s)|\d+[.)](?=\s)))*/.exec(line)?.[0] ?? "";
  const quotes = new RegExp(`^(?: *>){${marks.split(">").length - 1}} *`);
  const starts = text
    .split(/\r\n?|\n/)
    .slice(1)
    .filter((other) => /[^\t >]/.test(other))
    .map((other) => quotes.exec(other)?.[0] ?? "");
  return starts.reduce((shortest, other) => (other.length < shortest.length ? other : shortest), starts[0] ?? "");
}

const withoutPrefix = (text: string, prefix: string): string =>
  prefix ? text.replace(new RegExp(`(?<=[\\r\\n])(?:${prefix}|${prefix.trimEnd()} *(?=[\\r\\n]|$))`, "g"), "") : text;

/** Turns a passage into HTML. For the editor, it leaves a map on the passage. */
export function readMarkdown(
  text: string,
  passage: MarkdownPassage,
  { parsers, tally, forEditor }: { parsers: Parsers; tally: Tally; forEditor: boolean },
): string {
  const { inline, kind } = passage;
  const from = (parsers.github && kind === "document" && STARTS_WITH_FRONT_MATTER.exec(text)?.[0].length) || 0;
  const prefix = bodyPrefix(text, passage);
  const markdown = forEditor ? parsers.editor : parsers.page;
  const env = envFor(passage, tally);
  const tokens = parse(markdown, withoutPrefix(text.slice(from), prefix), env, inline);
  if (!forEditor) return markdown.renderer.render(tokens, markdown.options, env);
  passage.map = mapTokens(markdown, tokens, { text, from, prefix, inline });
  return passage.map.markup;
}
