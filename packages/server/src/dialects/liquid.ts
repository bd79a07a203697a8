/* Liquid and Nunjucks, whose tags are written alike. */

import { nameSet } from "../../../shared/src/elements.ts";
import { matchAt } from "../../../shared/src/start-tag.ts";
import { anyName, type BodyKind, type Dialect, type DialectMacro } from "./define.ts";
import {
  type ArgumentSyntax,
  bareValue,
  completeTags,
  EXPRESSION,
  endOfValue,
  findCloser,
  neverEnds,
  pairedNames,
  QUOTED,
  type Reading,
  readArguments,
  readExpression,
  templateDialect,
} from "./template-tags.ts";

/** The macro that `{{ a | b }}` is. */
const OUTPUT = "(output)";
const COMMENT = "(comment)";

const HEAD = /\{%-?\s*(#|\w+(?:-\w+)*)/y;
const WHOLE_STRING = new RegExp(`^(?:${QUOTED})$`);
const OUTPUT_STOPS = /(?<!\\)(?:"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*')|\}\}|\{[{%]/g;
const COMMENT_STOPS = /#\}|\{#/g;
const OPERATOR = /^(?:[|=!<>+*~]+|and|or)$/;
/** Their content is a statement, not a list of arguments. */
const STATEMENTS = nameSet(
  `if elsif elif elseif unless case when switch for tablerow assign set echo liquid cycle macro call filter import from
   asyncEach asyncAll`,
);
const BODIES = new Map<string, BodyKind>([
  ["raw", "raw"],
  ["comment", "comment"],
  ...["highlight", "capture", "set", "schema", "javascript", "stylesheet", "style", "doc"].map(
    (name): [string, BodyKind] => [name, "code"],
  ),
]);

interface Language {
  name: "liquid" | "nunjucks";
  tagStops: RegExp;
  unquote(text: string, quote: string): string;
  quote(text: string, quote: string): string;
  standard: Record<string, string>;
}

function reader({ name: language, tagStops, unquote }: Language) {
  const syntax: ArgumentSyntax = {
    key: /([a-zA-Z_][\w-]*)\s*(?:=(?!=)|:(?!\/))\s*/y,
    between: /[\s,]*/y,
    endOfValue,
    decode(written) {
      const quote = WHOLE_STRING.test(written) ? written.charAt(0) : "";
      return { value: quote ? unquote(written.slice(1, -1), quote) : bareValue(written), quote };
    },
  };
  const isNunjucks = language === "nunjucks";

  return (source: string, start: number, macros: ReadonlyMap<string, DialectMacro>): Reading | undefined => {
    const mark = source[start + 1];
    const [head, word] = (mark === "%" && matchAt(HEAD, source, start)) || [];
    if (mark === "%" && !head) return undefined;
    const from = start + (head?.length ?? (source[start + 2] === "-" ? 3 : 2));
    const name = mark === "#" || word === "#" ? COMMENT : (word ?? OUTPUT);
    const [stops, closer] = head ? [tagStops, "%}"] : mark === "#" ? [COMMENT_STOPS, "#}"] : [OUTPUT_STOPS, "}}"];
    const at = findCloser(source, from, stops, closer);
    if (at === undefined) return neverEnds(source, start, from, name, closer);
    const end = at + 2;
    const to = at > from && source[at - 1] === "-" ? at - 1 : at;
    const expression = readExpression(source, from, to);
    if (name === OUTPUT || name === COMMENT)
      return { kind: "single", name, end, from, written: expression, body: name === COMMENT ? "comment" : undefined };
    if (/^end./.test(name) && !macros.has(name) && !expression[0]?.value?.toString().includes("="))
      return { kind: "close", name: name.slice(3), end };
    const written = readArguments(source, from, to, syntax);
    const declared = macros.get(name)?.args ?? {};
    const isStatement =
      Object.keys(declared).length > 0
        ? EXPRESSION in declared
        : STATEMENTS.has(name) || written.some(({ value, quote }) => !quote && OPERATOR.test(String(value)));
    // `{% set a = 1 %}` has no body, and must not take the end of a later `{% set b %}`.
    const kind = name === "set" && String(expression[0]?.value).includes("=") ? "single" : "open";
    const body = isNunjucks && name === "verbatim" ? "raw" : BODIES.get(name);
    return { kind, name, end, from, written: isStatement ? expression : written, body };
  };
}

function dialectOf(language: Language): Dialect {
  const isNunjucks = language.name === "nunjucks";
  const raw = isNunjucks ? ["raw", "verbatim"] : ["raw"];
  const anyOpener = isNunjucks ? "\\{[{%#]" : "\\{[{%]";
  const tag = (name: string): string => `\\{%-?\\s*${name}(?!\\w|-\\w)(?:(?!\\{%|%\\})[^])*%\\}`;
  const output = "\\{\\{[^{}]*[^\\s{}][^{}]*\\}\\}";
  return templateDialect({
    name: language.name,
    inCode: true,
    richEscapes: { '"': '\\"', "\\": "&#92;", "}": "&#125;" },
    standard: {
      [OUTPUT]: "{{ page.title }}",
      if: "{% if true %}\n{% endif %}",
      else: "{% else %}",
      for: "{% for item in items %}\n{% endfor %}",
      raw: "{% raw %}\n{% endraw %}",
      ...language.standard,
    },
    read: reader(language),

    patterns(macros, anyTag) {
      const name = anyTag ? "(?:#|\\w[\\w-]*)" : `(?:end)?(?:${anyName(macros)}|${raw.join("|")})`;
      const outputs = anyTag || macros.some((macro) => macro.name === OUTPUT);
      const others = [outputs && output, anyTag && isNunjucks && "\\{#(?:(?!\\{#)[^])*?#\\}"].filter(Boolean);
      return {
        opener: anyTag ? anyOpener : `\\{%-?\\s*${name}(?!\\w|-\\w)${outputs ? "|\\{\\{" : ""}`,
        hint: anyOpener,
        prefix: "\\{[{%]-? ?",
        closer: "\\{%-?\\s*end",
        complete: completeTags([...pairedNames(macros), ...raw, ...(anyTag && !isNunjucks ? ["comment"] : [])], {
          open: tag,
          close: (paired) => tag(`end${paired}`),
          any: [tag(name), ...others].join("|"),
        }),
        literals: [
          {
            pattern: `(?!\\{\\{%)${output}|(?!${tag("endraw")})(?!${tag("raw")})${tag("\\w+")}|\\{*${anyOpener}`,
            replacement: "{% raw %}$&{% endraw %}",
          },
        ],
      };
    },

    blank: ({ name }) => (name === OUTPUT ? "{{ }}" : `{% ${name} %}`),
    printClose: ({ name }) => `{% end${name} %}`,

    habits({ written }, source) {
      const named = written.find(({ key }) => !/^\d/.test(key));
      const assign = named && /\s*[=:]\s*$/.exec(source.slice(named.start, named.valueStart))?.[0];
      const hasCommas = written.some(({ start, valueStart }) => source.slice(start, valueStart).includes(","));
      return { between: hasCommas || isNunjucks ? ", " : " ", assign: assign ?? "=" };
    },

    spell(value, old) {
      const text = String(value);
      if (!old?.quote && (typeof value === "number" || typeof value === "boolean")) return text;
      // A bare value is a variable or a path, and stays one.
      const isOneWord = /^[\w{/.]/.test(text) && endOfValue(text, 0) === text.length && !/[=:]/.test(text);
      return old?.quote === "" && isOneWord ? text : language.quote(text, old?.quote || '"');
    },
  });
}

/** Liquid, as Jekyll, Eleventy and Shopify use it: `{% name a="1" %}…{% endname %}` and `{{ output | filter }}`. */
export const liquidDialect: Dialect = dialectOf({
  name: "liquid",
  // A tag ends at its first `%}`, even in a string.
  tagStops: /"(?:(?!%\})[^"])*"|'(?:(?!%\})[^'])*'|%\}|\{%/g,
  // Liquid itself has no escapes. Jekyll and LiquidJS both read an escaped quote.
  unquote: (text, quote) => text.replaceAll(`\\${quote}`, quote),
  quote(text, usual) {
    const quote = [usual, '"', "'"].find((candidate) => !text.includes(candidate)) ?? usual;
    return quote + text.replaceAll(quote, `\\${quote}`) + quote;
  },
  standard: { include: "{% include file.html %}", comment: "{% comment %}\n{% endcomment %}" },
});

const CONTROLS: Record<string, string> = { n: "\n", r: "\r", t: "\t" };

/** Nunjucks: Liquid's way of writing tags, with commas between arguments, `verbatim` and `{# comments #}`. */
export const nunjucksDialect: Dialect = dialectOf({
  name: "nunjucks",
  tagStops: new RegExp(`${QUOTED}|%\\}|\\{%`, "g"),
  unquote: (text) => text.replace(/\\(.)/gs, (_, character) => CONTROLS[character] ?? character),
  quote: (text, quote) => quote + text.replaceAll("\\", "\\\\").replaceAll(quote, `\\${quote}`) + quote,
  standard: { include: '{% include "file.njk" %}', [COMMENT]: "{# … #}" },
});
