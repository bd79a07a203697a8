import { matchAt } from "../../../shared/src/start-tag.ts";
import { anyName, type BodyKind, type Dialect } from "./define.ts";
import {
  type ArgumentSyntax,
  bareValue,
  completeTags,
  findCloser,
  neverEnds,
  pairedNames,
  type Reading,
  readArguments,
  templateDialect,
  type WrittenArgument,
} from "./template-tags.ts";

const OPEN = "\\{\\{[<%]";
const CLOSE = "[>%]\\}\\}";
const HEAD = /\{\{[<%]\s*(\/?)\s*((?:[\p{L}\p{N}_.-]|\/(?![\s>%]))*)/uy;
/** A backslash escapes only a quote and cannot stand before a backtick, and only a raw string can span lines. */
const STRING = '(?<!\\\\)"(?:\\\\"|\\\\(?!["`])|[^"\\\\\\n])*"|`[^`]*`';
const WHOLE_STRING = new RegExp(`^(?:${STRING})$`);
const VALUE = new RegExp(`${STRING}|\\S*`, "y");
const STOPS = {
  ">}}": new RegExp(`${STRING}|>\\}\\}|${OPEN}`, "g"),
  "%}}": new RegExp(`${STRING}|%\\}\\}|${OPEN}`, "g"),
};
const STARTS_WITH_TAG = /\s*\{\{[<%]\s*\w/y;
const DATA = /^(?:toml|yaml|json|xml|html|css|js|sh|bash|go)$/i;
const ESCAPE_STOPS = { ">}}": /\*\/>\}\}|\{\{<\/\*/g, "%}}": /\*\/%\}\}|\{\{%\/\*/g };

const ARGUMENTS: ArgumentSyntax = {
  key: /([\p{L}\p{N}_.-]+)\s*=\s*/uy,
  between: /\s*/y,
  endOfValue: (text, from) => from + (matchAt(VALUE, text, from)?.[0].length ?? 0),
  decode(written) {
    if (!WHOLE_STRING.test(written)) return { value: bareValue(written), quote: "" };
    const [quote, text] = [written.charAt(0), written.slice(1, -1)];
    // Once a string has an escaped quote, Hugo drops all its backslashes.
    return { value: quote === '"' && text.includes('\\"') ? text.replaceAll("\\", "") : text, quote };
  },
};

/** Only a shortcode's template knows what its body is. One that names a language, in `{{< >}}`, is taken for code. */
function bodyOf(name: string, written: WrittenArgument[], isRich: boolean): BodyKind | undefined {
  if (name === "comment") return "comment";
  const says = (key: string): unknown => written.find((argument) => argument.key === key)?.value;
  const isCode =
    !isRich &&
    (says("lang") || says("language") || says("code") === true || DATA.test(String(says("0")))) &&
    says("text") !== true;
  return isCode || /^(?:highlight|mermaid|katex|math|chart)$|\.inline$/.test(name) ? "code" : undefined;
}

function read(source: string, start: number): Reading | undefined {
  const closer = source[start + 2] === "<" ? ">}}" : "%}}";
  if (source.startsWith("/*", start + 3)) {
    const at = findCloser(source, start + 5, ESCAPE_STOPS[closer], `*/${closer}`);
    const text = source.slice(start, start + 3) + source.slice(start + 5, at ?? start) + closer;
    return at === undefined ? undefined : { kind: "escape", name: "", end: at + 5, text };
  }
  const [head, closes, name] = matchAt(HEAD, source, start) ?? [];
  if (!head || !name) return undefined;
  const from = start + head.length;
  const at = findCloser(source, from, STOPS[closer], closer);
  if (at === undefined) return neverEnds(source, start, from, name, closer);
  const end = at + closer.length;
  if (closes) return { kind: "close", name, end };
  const inner = source.slice(from, at).trimEnd();
  const selfClosed = inner.endsWith("/");
  const written = readArguments(source, from, from + inner.length - Number(selfClosed), ARGUMENTS);
  const isRich = closer === "%}}" || matchAt(STARTS_WITH_TAG, source, end) !== null;
  return { kind: selfClosed ? "single" : "open", name, end, from, written, body: bodyOf(name, written, isRich) };
}

/** Hugo reads a body as Markdown between `{{% %}}`. */
const tagFor = (body: string | undefined, inner: string): string =>
  body === "rich" ? `{{% ${inner} %}}` : `{{< ${inner} >}}`;

/** Hugo's shortcodes: `{{< name a="1" >}}`, and `{{% name %}}…{{% /name %}}`. A name may hold slashes. */
export const hugoDialect: Dialect = templateDialect({
  name: "hugo",
  inCode: true,
  neverMixes: true,
  richEscapes: { '"': '\\"', "\\": "&#92;", "\n": "&#10;" },
  standard: {
    figure: '{{< figure src="" alt="" >}}',
    highlight: "{{< highlight text >}}\n\n{{< /highlight >}}",
    param: '{{< param "" >}}',
    youtube: '{{< youtube "" >}}',
  },
  read,

  patterns(macros, anyTag) {
    const name = anyTag ? "[\\w\\u00aa-\\uffff][\\w\\u00aa-\\uffff./-]*" : anyName(macros);
    const rest = `(?![\\w.-])(?:${STRING}|[^"\`{}])*?`;
    return {
      opener: anyTag ? OPEN : `${OPEN}(?:/\\*|\\s*/?\\s*${name}(?![\\w.-]))`,
      hint: OPEN,
      prefix: `${OPEN} ?`,
      closer: `${OPEN}\\s*/(?!\\*)`,
      complete: completeTags(pairedNames(macros), {
        open: (paired) => `${OPEN}\\s*${paired}${rest}(?<!/\\s*)${CLOSE}`,
        close: (paired) => `${OPEN}\\s*/\\s*${paired}\\s*${CLOSE}`,
        any: `${OPEN}\\s*/?\\s*${name}${rest}${CLOSE}`,
      }),
      literals: [{ pattern: "\\{\\{([<%])((?:(?!\\{\\{[<%])[^])*?)([>%])\\}\\}", replacement: "{{$1/*$2*/$3}}" }],
    };
  },

  blank: ({ name, body, bodyOptional }) => (bodyOptional ? `{{< ${name} />}}` : tagFor(body, name)),
  printClose: ({ name, body }) => tagFor(body, `/${name}`),

  spell(value, old) {
    const text = String(value);
    if (typeof value === "number" || typeof value === "boolean")
      return old?.quote ? old.quote + text + old.quote : text;
    if (old?.quote === "" && /^\w[\w.-]*$/.test(text)) return text;
    const isRaw = (old?.quote === "`" || /[\n\\]/.test(text)) && !text.includes("`");
    return isRaw ? `\`${text}\`` : `"${text.replaceAll('"', '\\"')}"`;
  },
});
