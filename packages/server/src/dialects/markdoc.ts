import { applyEscapes } from "../../../shared/src/spelling.ts";
import { matchAt } from "../../../shared/src/start-tag.ts";
import { anyName, type Dialect } from "./define.ts";
import {
  type ArgumentSyntax,
  bareValue,
  completeTags,
  endOfValue,
  findCloser,
  neverEnds,
  pairedNames,
  type Reading,
  readArguments,
  readExpression,
  templateDialect,
  type WrittenArgument,
} from "./template-tags.ts";

/** The macros that `{% $a %}` or `{% f($a) %}`, and `{% #id .class a=1 %}`, are. */
const OUTPUT = "(output)";
const ANNOTATION = "(annotation)";

/** Markdown's backslash comes before Markdoc's tags. */
const OPEN = "(?<!\\\\)\\{%";
const STRING = '(?<!\\\\)"(?:\\\\.|[^"\\\\\\n])*"';
const WHOLE_STRING = new RegExp(`^${STRING}$`);
const STOPS = new RegExp(`${STRING}|%\\}|\\{%`, "g");
const HEAD = /\{%\s*(?:([$@]|[\w-]+\()|([#.]|[\w-]+=)|(\/?)([\w-]+))/y;
const IS_CODE = /^(?:[$@][\w-]|[\w-]+\()/;
const CLASSES = /(?<=\.)[\w-]+(?:\s+\.[\w-]+)*/y;
const ESCAPES = { '"': '\\"', "\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t" };
const JSON_PARTS = new RegExp(`${STRING}|(?<![\\w-])[\\w-]+(?=\\s*:)|,(?=\\s*[\\]}])`, "g");

/** Markdoc's data is JSON, with bare keys and spare commas. Data that holds a variable is given as its source. */
function decode(written: string): Pick<WrittenArgument, "value" | "quote"> {
  const quote = WHOLE_STRING.test(written) ? '"' : "";
  if (!/^["[{]|^null$/.test(written)) return { value: bareValue(written), quote };
  try {
    const json = written.replace(JSON_PARTS, (part) => (part === "," ? "" : part[0] === '"' ? part : `"${part}"`));
    return { value: JSON.parse(json), quote };
  } catch {
    return { value: quote ? written.slice(1, -1) : written, quote };
  }
}

const ARGUMENTS: ArgumentSyntax = {
  key: /([\w-]+|[#.])(?:=|(?<=[#.]))/y,
  between: /\s*/y,
  endOfValue: (text, from) => (matchAt(CLASSES, text, from) ? CLASSES.lastIndex : endOfValue(text, from)),
  decode,
};

/** `#a` is short for `id="a"`, and `.a .b` for `class="a b"`. The mark counts as their quote. */
function expandShorthand(argument: WrittenArgument): WrittenArgument {
  const { key, value, valueStart } = argument;
  if (key !== "#" && key !== ".") return argument;
  const names = String(value).replace(/\s+\./g, " ");
  return { ...argument, key: key === "#" ? "id" : "class", value: names, quote: key, valueStart: valueStart - 1 };
}

function read(source: string, start: number): Reading | undefined {
  const [head, output, annotation, closes, word] = matchAt(HEAD, source, start) ?? [];
  if (!head) return undefined;
  const name = word ?? (output ? OUTPUT : ANNOTATION);
  const from = start + (output || annotation ? 2 : head.length);
  const at = findCloser(source, from, STOPS, "%}");
  if (at === undefined) return neverEnds(source, start, start + head.length, name, "%}");
  const end = at + 2;
  if (closes) return { kind: "close", name, end };
  if (output) return { kind: "single", name, end, from, written: readExpression(source, from, at) };
  const inner = source.slice(from, at).trimEnd();
  const selfClosed = inner.endsWith("/");
  const written = readArguments(source, from, from + inner.length - Number(selfClosed), ARGUMENTS).map(expandShorthand);
  const body = name === "comment" ? "comment" : undefined;
  return { kind: selfClosed || annotation ? "single" : "open", name, end, from, written, body };
}

function spell(value: unknown, old?: WrittenArgument): string {
  if (Array.isArray(value)) {
    // A form gives a list's items as text.
    const wasData = Array.isArray(old?.value) && old.value.some((item) => typeof item !== "string");
    return `[${value.map((item) => spell(wasData && typeof item === "string" ? bareValue(item) : item)).join(", ")}]`;
  }
  if (typeof value !== "string" && !old?.quote) return JSON.stringify(value);
  const text = String(value);
  if (old?.quote === "#" || old?.quote === ".") {
    const isShort = (old.quote === "#" ? /^[\w-]+$/ : /^[\w-]+(?: [\w-]+)*$/).test(text);
    return isShort ? old.quote + text.replaceAll(" ", " .") : `${old.key}=${spell(text)}`;
  }
  const staysBare = old?.quote === "" && (IS_CODE.test(text) || /^[[{]/.test(text) || bareValue(text) !== text);
  return staysBare && endOfValue(text, 0) === text.length ? text : `"${applyEscapes(text, ESCAPES)}"`;
}

/** Markdoc's tags: `{% name a=1 %}…{% /name %}` and `{% name /%}`, and its variables, functions and annotations. */
export const markdocDialect: Dialect = templateDialect({
  name: "markdoc",
  inCode: "fences",
  richEscapes: ESCAPES,
  standard: {
    [OUTPUT]: "{% $name %}",
    if: "{% if true %}\n{% /if %}",
    else: "{% else /%}",
    partial: '{% partial file="" /%}',
  },
  read,
  spell,

  patterns(macros, anyTag) {
    const unnamed = macros.some(({ name }) => name === OUTPUT || name === ANNOTATION);
    const start = anyTag || unnamed ? "(?=[\\w$@#./])" : `/?${anyName(macros)}(?![\\w-])`;
    const rest = `(?:${STRING}|(?!\\{%|%\\})[^"])*`;
    return {
      opener: anyTag ? OPEN : `${OPEN}\\s*${start}`,
      hint: "\\{%",
      prefix: "\\{% ?",
      closer: `${OPEN}\\s*/`,
      complete: completeTags(pairedNames(macros), {
        open: (name) => `\\{%\\s*${name}(?![\\w-])${rest}(?<!/\\s*)%\\}`,
        close: (name) => `\\{%\\s*/${name}\\s*%\\}`,
        any: `${OPEN}\\s*${start}${rest}%\\}`,
      }),
    };
  },

  blank: ({ name, body, bodyOptional }) => `{% ${name} ${body && !bodyOptional ? "" : "/"}%}`,
  printClose: ({ name }) => `{% /${name} %}`,
});
