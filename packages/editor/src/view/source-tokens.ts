/** Finds what to colour in a source. It only has to look right: the server decides what the text means. */

export type TokenKind =
  "tag" | "name" | "value" | "comment" | "macro" | "heading" | "strong" | "emphasis" | "code" | "marker";

export interface Token {
  kind: TokenKind;
  from: number;
  to: number;
}

export interface Language {
  html: boolean;
  markdown: boolean;
  /** Matches at the start of a macro's tag. */
  opener: string;
}

// No pattern passes the next character that could start it again, so a search takes time in line with the text's length.
const HTML = ["(?<comment><!--[^]*?(?:-->|(?![^])))", "(?<tag></?[a-zA-Z][^<>]*>)", String.raw`(?<value>&#?\w+;)`];
const MACRO = String.raw`(?<macro>\[[^[\]\n]+\](?!\()|\{\{[^{}]*\}\}|\{%[^{}]*%\})`;
const MARKDOWN = [
  "(?<code>^ {0,3}(?<fence>```|~~~)[^]*?(?:^ {0,3}\\k<fence>|(?![^]))|`[^`\\n]+`)",
  "(?<heading>^#{1,6} .*)",
  String.raw`(?<marker>^[\t >]*(?:[-*+]|\d{1,9}[.)])(?= )|^ *>[ >]*)`,
  String.raw`(?<strong>\*\*[^\s*][^*\n]*\*\*|\b__[^\s_][^_\n]*__\b)`,
  String.raw`(?<emphasis>\*[^\s*][^*\n]*\*|\b_[^\s_][^_\n]*_\b)`,
  String.raw`(?<name>\]\([^()\n]*\))`,
];
const ATTRIBUTE = /(?<=\s)([^\s=<>"'/[\]]+)\s*=\s*("[^"]*"|'[^']*'|[^\s>\]]+)/dg;

/** The tokens that reach into `from` to `to`. Those of a tag's attributes lie inside the tag's. */
export function sourceTokens(text: string, { html, markdown, opener }: Language, from = 0, to = text.length): Token[] {
  const pattern = new RegExp([...(markdown ? MARKDOWN : []), MACRO, ...(html ? HTML : [])].join("|"), "gm");
  const opens = new RegExp(opener, "y");
  const tokens: Token[] = [];
  for (let match = pattern.exec(text); match && match.index < to; match = pattern.exec(text)) {
    const { index, 0: found, groups = {} } = match;
    const kind = Object.keys(groups).find((name) => groups[name] !== undefined) as TokenKind;
    opens.lastIndex = 0;
    if (kind === "macro" && !opens.test(found.replace(/^(\W+?\s*)(\/|end)/, "$1"))) pattern.lastIndex = index + 1;
    else if (index + found.length > from) {
      tokens.push({ kind, from: index, to: index + found.length });
      for (const { indices = [] } of kind === "tag" || kind === "macro" ? found.matchAll(ATTRIBUTE) : []) {
        const [, name, value] = indices as [number, number][];
        for (const [inner, span] of [
          ["name", name],
          ["value", value],
        ] as const)
          if (span) tokens.push({ kind: inner, from: index + span[0], to: index + span[1] });
      }
    }
  }
  return tokens;
}
