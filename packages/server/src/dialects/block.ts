import { nameSet } from "../../../shared/src/elements.ts";
import { matchAt } from "../../../shared/src/start-tag.ts";
import { isRecord } from "../base/checks.ts";
import type { Range } from "../base/diagnostics.ts";
import { type Dialect, type DialectMacro, escapeRegExp } from "./define.ts";
import { PrintedJson, setMember } from "./json-object.ts";

/** One of the block editor's comments. `json` is the place of its attributes, or where they would stand. */
export interface Delimiter extends Range {
  /** With its namespace, which WordPress leaves out for `core/`. */
  name: string;
  kind: "open" | "close" | "single";
  json: Range;
}

export const BLOCK_NAME = /^[a-z][a-z\d_-]*\/[a-z][a-z\d_-]*$/;
const HEAD = /<!--\s+(\/?)wp:((?:[a-z][a-z\d_-]*\/)?[a-z][a-z\d_-]*)\s+/y;
const COMMENT_EDGE = /-->|<!--/g;
const ANY_OPENER = /<!--\s+\/?wp:/g;
/** These save their markup, so one without any is merely empty. */
const SAVES_MARKUP = nameSet(
  "paragraph heading html shortcode freeform embed image audio video file gallery table more nextpage query-no-results",
);

export const shortName = (name: string): string => name.replace(/^core\//, "");

export function readDelimiter(source: string, start: number): Delimiter | undefined {
  const [head, closes, written] = matchAt(HEAD, source, start) ?? [];
  if (!head || !written) return undefined;
  const from = start + head.length;
  const edge = matchAt(COMMENT_EDGE, source, from);
  if (edge?.[0] !== "-->") return undefined;
  const isSingle = source[edge.index - 1] === "/";
  const { length } = source.slice(from, edge.index - Number(isSingle)).trimEnd();
  return {
    name: written.includes("/") ? written : `core/${written}`,
    kind: closes ? "close" : isSingle ? "single" : "open",
    start,
    end: edge.index + 3,
    json: { start: from, end: from + length },
  };
}

export function* delimitersIn(source: string): Generator<Delimiter> {
  for (const { index } of source.matchAll(ANY_OPENER)) {
    const delimiter = readDelimiter(source, index);
    if (delimiter) yield delimiter;
  }
}

/** Whether WordPress makes all that a block of this name shows when the text holds no markup for it. */
export const needsServer = (name: string): boolean => !SAVES_MARKUP.has(shortName(name));

function readAttributes(source: string, { json }: Delimiter): Record<string, unknown> | undefined {
  try {
    const value = JSON.parse(source.slice(json.start, json.end) || "{}");
    return isRecord(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

const valueAt = (attributes: unknown, path: string): unknown =>
  path
    .split(".")
    .reduce((inner, key) => (isRecord(inner) && Object.hasOwn(inner, key) ? inner[key] : undefined), attributes);

const namePattern = (name: string): string => escapeRegExp(name).replace(/^core\//, "(?:core/)?");

/** Where the closing comment ends, if it is the next one of its name. So each stretch is searched once for a name. */
function endOfPair(source: string, { name, end }: Delimiter): number | undefined {
  const next = matchAt(new RegExp(`<!--\\s+/?wp:${namePattern(name)}\\s`, "g"), source, end);
  const closer = next && readDelimiter(source, next.index);
  return closer?.kind === "close" ? closer.end : undefined;
}

/** WordPress ignores an attribute of the wrong type, and a form gives most values as text. */
function typed(value: unknown, type: string | undefined, old: unknown): unknown {
  const isNumeric = (item: unknown): boolean =>
    typeof item === "string" && item !== "" && String(Number(item)) === item;
  if (type === "boolean" && typeof value === "string") return /^(?:true|1|yes|on)$/i.test(value);
  if (type === "list" || type === "assets") {
    const items = Array.isArray(value)
      ? value
      : String(value)
          .split(",")
          .map((item) => item.trim());
    const wasText = Array.isArray(old) && old.some((item) => typeof item === "string");
    return !wasText && items.every(isNumeric) ? items.map(Number) : items;
  }
  const wantsNumber = type === "number" || typeof old === "number" || (type === "asset" && old === undefined);
  return wantsNumber && isNumeric(value) ? Number(value) : value;
}

/** As WordPress spells it, so that no value can end the comment or be taken for markup. */
const printValue = (value: unknown): PrintedJson =>
  new PrintedJson(
    JSON.stringify(value).replace(/\\.|--|[<>&]/g, (found) => {
      if (found[0] === "\\") return found === '\\"' ? "\\u0022" : found;
      return `\\u00${found.charCodeAt(0).toString(16)}`.repeat(found.length);
    }),
  );

const blank = ({ name, body }: DialectMacro): string => `<!-- wp:${shortName(name)} ${body ? "" : "/"}-->`;

/**
 * WordPress's blocks: `<!-- wp:latest-posts {"postsToShow":3} /-->` is the macro `core/latest-posts`. The attributes
 * are its arguments, and one called `query.perPage` is read from the nested object.
 */
export const blockDialect: Dialect = {
  name: "wp-block",

  patterns: (macros) => ({ opener: `<!--\\s+/?wp:(?:${macros.map(({ name }) => namePattern(name)).join("|")})\\s` }),

  parse(source, start, macros) {
    const delimiter = readDelimiter(source, start);
    const macro = delimiter && macros.get(delimiter.name);
    if (!macro) return undefined;
    const { name, kind, end } = delimiter;
    if (kind === "close") return { kind, name, end };
    const attributes = readAttributes(source, delimiter);
    const args = { ...attributes };
    for (const path of Object.keys(macro.args ?? {})) if (path.includes(".")) args[path] = valueAt(attributes, path);
    const problem = attributes ? undefined : `The attributes of the block ${name} are not valid JSON.`;
    if (kind === "single" || macro.body) return { kind, name, end, args, problem };
    // A macro with no body takes the place of the markup that was saved.
    return { kind: "single", name, end: endOfPair(source, delimiter) ?? end, args, problem };
  },

  print(macro, args, original = blank(macro)) {
    const delimiter = readDelimiter(original, 0);
    if (!delimiter || Object.keys(args).length === 0) return original;
    const { start, end } = delimiter.json;
    const old = readAttributes(original, delimiter);
    const json = Object.entries(args).reduce(
      (written, [path, value]) => {
        const printed =
          value === null || value === undefined
            ? null
            : printValue(typed(value, macro.args?.[path]?.type, valueAt(old, path)));
        return setMember(written, 0, path.split("."), printed);
      },
      (old && original.slice(start, end)) || "{}",
    );
    const rest = original.slice(end).trimStart();
    return (
      original.slice(0, start) +
      (/^\{\s*\}$/.test(json) ? "" : json + (original.slice(end, -rest.length) || " ")) +
      rest
    );
  },

  printClose: ({ name }) => `<!-- /wp:${shortName(name)} -->`,
};
