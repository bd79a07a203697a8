import { encodeNonAsciiHTML } from "entities";
import { nameSet, VOID_ELEMENTS } from "../../../shared/src/elements.ts";
import { hasPlaceholder } from "../base/placeholders.ts";
import { type Attribute, type ElementNode, getAttribute, NAMESPACE_URIS, type Node, textOf } from "../html/nodes.ts";

/**
 * Writes tags and text for a file. The renderer's serialiser writes only what a policy has passed; this also has to
 * write scripts, placeholders and a choice of entities.
 */

export interface WritingOptions {
  outputXhtml?: boolean;
  namedEntities?: boolean;
  numericEntities?: boolean;
}

export const RAW_TEXT = nameSet("script style xmp iframe noembed noframes noscript plaintext");
const XLINK = "http://www.w3.org/1999/xlink";
const XML_NAME = /^(?:xml:|xmlns:|xlink:)?[a-z_][\w.-]*$/i;
/** Characters that cannot be seen are always written as entities. Placeholders, which are for private use, never are. */
const UNSEEN = /[&<>\r\u00a0\u00ad\u2002\u2003\u2009\u200b\u200e\u200f\ufeff]/g;
const BEYOND_ASCII = /[&<>\r\u00a0-\udfff\uf900-\u{10ffff}]/gu;
// biome-ignore lint/suspicious/noControlCharactersInRegex: XML has no way to write these
const NOT_XML = /[\0-\x08\v\f\x0e-\x1f\ufffe\uffff]/g;

export class TagWriter {
  constructor(
    private readonly options: WritingOptions,
    readonly restore: (text: string) => string,
    private readonly parse: (markup: string) => Node[],
  ) {}

  text(value: string): string {
    const { outputXhtml, namedEntities, numericEntities } = this.options;
    const text = outputXhtml ? value.replace(NOT_XML, " ") : value;
    return text.replace(namedEntities || numericEntities ? BEYOND_ASCII : UNSEEN, (character) => {
      const named = "&<>".includes(character) || !(outputXhtml || numericEntities || character === "\r");
      return named ? encodeNonAsciiHTML(character) : `&#${character.codePointAt(0)};`;
    });
  }

  private attribute({ name, value }: Attribute): string {
    if (value === "" && (hasPlaceholder(name) || (!this.options.outputXhtml && name !== "alt"))) return name;
    // A macro's own quotes cannot be escaped, so the value takes the other kind.
    const macros = hasPlaceholder(value) ? this.restore(value.replace(/["']/g, "")) : "";
    const [quote, entity] = macros.includes('"') && !macros.includes("'") ? ["'", "&#39;"] : ['"', "&quot;"];
    return `${name}=${quote}${this.text(value).replaceAll(quote, entity)}${quote}`;
  }

  private attributesOf(node: ElementNode): Attribute[] {
    if (!this.options.outputXhtml) return node.attributes;
    const { name, namespace } = node;
    const prefixes = [name, ...node.attributes.map((attribute) => attribute.name)].flatMap(
      (written) => /^(?!xml)([a-z]\w*):[a-z][\w.-]*$/i.exec(written)?.[1] ?? [],
    );
    const needed = new Map(
      prefixes.map((prefix) => [`xmlns:${prefix}`, prefix === "xlink" ? XLINK : `urn:x-prefix:${prefix}`]),
    );
    if (name === "html") needed.set("xmlns", "http://www.w3.org/1999/xhtml");
    if (namespace === name) needed.set("xmlns", NAMESPACE_URIS[namespace]);
    return [
      ...node.attributes.filter(
        (attribute) => XML_NAME.test(attribute.name.replace(/^\w+:/, "")) || hasPlaceholder(attribute.name),
      ),
      ...[...needed]
        .filter(([key]) => getAttribute(node, key) === undefined)
        .map(([key, value]) => ({ name: key, value })),
    ];
  }

  private isEmpty(node: ElementNode): boolean {
    return node.namespace ? node.children.length === 0 : VOID_ELEMENTS.has(node.name);
  }

  /** `<joe@example.com>` is an element to a browser, but XML cannot name it. */
  private isNameless({ name }: ElementNode): boolean {
    return this.options.outputXhtml === true && !/^[a-z][\w.-]*(?::[a-z][\w.-]*)?$/i.test(name);
  }

  open(node: ElementNode): string {
    if (this.isNameless(node)) return this.comment(`<${node.name}>`);
    const attributes = this.attributesOf(node).map((attribute) => ` ${this.attribute(attribute)}`);
    const closesItself = this.isEmpty(node) && (this.options.outputXhtml || node.namespace);
    return `<${node.name}${attributes.join("")}${closesItself ? " /" : ""}>`;
  }

  close(node: ElementNode): string {
    return this.isEmpty(node) || this.isNameless(node) ? "" : `</${node.name}>`;
  }

  comment(value: string): string {
    if (!this.options.outputXhtml) return `<!--${value}-->`;
    // A block's JSON means the same with its dashes escaped, as WordPress itself writes them.
    const safe = /^\s+wp:/.test(value)
      ? value.replace(/\{.*\}/s, (json) => json.replaceAll("--", "\\u002d\\u002d"))
      : value;
    return `<!--${safe.replace(/-(?=-|$)/g, "- ")}-->`;
  }

  private rawText(node: ElementNode): string {
    const raw = textOf(node.children);
    if (!this.options.outputXhtml || !/[<&]|\]\]>/.test(raw) || raw.includes("<![CDATA[")) return raw;
    if (node.name !== "script" && node.name !== "style")
      return this.parse(raw)
        .map((child) => this.exactly(child))
        .join("");
    if (/json/i.test(getAttribute(node, "type") ?? "")) {
      return raw.replace(/[<>&]/g, (character) => `\\u00${character.charCodeAt(0).toString(16)}`);
    }
    return `/*<![CDATA[*/${raw.replaceAll("]]>", "]]]]><![CDATA[>")}/*]]>*/`;
  }

  /** A node with all its white space as it is. */
  exactly(node: Node): string {
    if (node.type === "text") return this.text(node.value);
    if (node.type === "comment") return this.comment(node.value);
    if (node.type !== "element") return "";
    const isRaw = RAW_TEXT.has(node.name) && !node.namespace;
    const content = isRaw ? this.rawText(node) : node.children.map((child) => this.exactly(child)).join("");
    // The parser drops the first line end of these.
    const lead = /^(pre|textarea|listing)$/.test(node.name) && content.startsWith("\n") ? "\n" : "";
    return this.open(node) + lead + content + (node.name === "plaintext" ? "" : this.close(node));
  }
}
