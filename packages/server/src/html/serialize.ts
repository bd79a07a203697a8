import { VOID_ELEMENTS } from "../../../shared/src/elements.ts";
import { type ElementNode, type MacroNode, NAMESPACE_URIS, type Node } from "./nodes.ts";

export interface SerializeOptions {
  /** Gives the element that wraps a macro's output in edit mode. */
  wrap?: (macro: MacroNode) => ElementNode | undefined;
  /** Writes markup that is well-formed XML, and that an HTML parser reads in the same way. */
  xhtml?: boolean;
  /** Empty comments that stand for markup which is written already. */
  written?: ReadonlyMap<Node, MarkupWriter>;
}

const XHTML_URI = "http://www.w3.org/1999/xhtml";
const HTML_REFERENCES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "\u00a0": "&nbsp;",
  "\r": "&#13;",
};
const XML_REFERENCES = { ...HTML_REFERENCES, "\u00a0": "&#160;", "\n": "&#10;", "\t": "&#9;", "\f": " " };
/** What XML cannot hold at all, not even as a reference. With the `u` flag only lone surrogates match. */
const NOT_XML = "\\0-\\x08\\x0b\\x0c\\x0e-\\x1f\\ud800-\\udfff\\ufffe\\uffff";
/** Other prefixes would need a namespace, and authors' own declarations could change what an element is. */
const XML_ATTRIBUTE = /^(?!xmlns$)(?:xml:|xlink:)?[a-z_][\w.-]*$/i;

function escaper(characters: string, references: Record<string, string>, flags = ""): (value: string) => string {
  const [any, all] = [new RegExp(`[${characters}]`, flags), new RegExp(`[${characters}]`, `g${flags}`)];
  const replacement = (character: string): string => references[character] ?? "\ufffd";
  return (value) => (any.test(value) ? value.replace(all, replacement) : value);
}

const htmlText = escaper("&<>\\u00a0\\r\\0", HTML_REFERENCES);
const htmlValue = escaper('&<>"\\u00a0\\r\\0', HTML_REFERENCES);
const xmlText = escaper(`&<>\\u00a0\\r${NOT_XML}`, XML_REFERENCES, "u");
const xmlValue = escaper(`&<>"\\u00a0\\r\\n\\t${NOT_XML}`, XML_REFERENCES, "u");
const xmlComment = escaper(NOT_XML, XML_REFERENCES, "u");

function serializeComment(value: string, xhtml = false): string {
  if (!xhtml && !/[>\r\0]/.test(value)) return `<!--${value}-->`;
  const closed = value
    .replace(/(^-?|--!?)>/g, "$1&gt;")
    .replace(/\r\n?/g, "\n")
    .replaceAll("\0", "\ufffd");
  return `<!--${xhtml ? xmlComment(closed).replace(/-(?=-|$)/g, "- ") : closed}-->`;
}

function htmlStartTag({ name, attributes }: ElementNode): string {
  let tag = `<${name}`;
  for (const attribute of attributes) tag += ` ${attribute.name}="${htmlValue(attribute.value)}"`;
  return `${tag}>`;
}

function xmlStartTag(node: ElementNode, parent: ElementNode | undefined, isVoid: boolean): string {
  const { name, namespace, attributes } = node;
  const kept = attributes.filter((attribute) => XML_ATTRIBUTE.test(attribute.name));
  let tag = `<${name}`;
  if (namespace !== parent?.namespace) tag += ` xmlns="${namespace ? NAMESPACE_URIS[namespace] : XHTML_URI}"`;
  if (kept.some((attribute) => attribute.name.startsWith("xlink:")))
    tag += ' xmlns:xlink="http://www.w3.org/1999/xlink"';
  for (const attribute of kept) tag += ` ${attribute.name}="${xmlValue(attribute.value)}"`;
  return tag + (isVoid ? " />" : ">");
}

function serializeElement(node: ElementNode, options: SerializeOptions, parent: ElementNode | undefined): string {
  const { name } = node;
  if (options.xhtml && name.includes(":")) return serializeNodes(node.children, options, parent);
  const isVoid = VOID_ELEMENTS.has(name) && !node.namespace;
  const open = options.xhtml ? xmlStartTag(node, parent, isVoid) : htmlStartTag(node);
  if (isVoid) return open;
  const content = serializeNodes(node.children, options, node);
  // The HTML parser drops the first line end of these, so a real one needs another before it.
  const dropsNewline = (name === "pre" || name === "textarea" || name === "listing") && !node.namespace;
  return `${open}${dropsNewline && content.startsWith("\n") ? "\n" : ""}${content}</${name}>`;
}

function serializeNode(node: Node, options: SerializeOptions, parent: ElementNode | undefined): string {
  if (node.type === "text") return options.xhtml ? xmlText(node.value) : htmlText(node.value);
  if (node.type === "element") return serializeElement(node, options, parent);
  if (node.type === "comment") {
    const written = node.value === "" ? options.written?.get(node) : undefined;
    return written ? written.markup : serializeComment(node.value, options.xhtml);
  }
  const wrapper = node.type === "macro" ? options.wrap?.(node) : undefined;
  return wrapper ? serializeElement(wrapper, options, parent) : serializeNodes(node.children, options, parent);
}

function serializeNodes(nodes: Node[], options: SerializeOptions, parent: ElementNode | undefined): string {
  let markup = "";
  for (const node of nodes) markup += serializeNode(node, options, parent);
  return markup;
}

const STRETCH_LENGTH = 4096;

/** Gathers a long page. A string made with `+` keeps all its pieces in memory, so `join` flattens it now and then. */
export class MarkupWriter {
  private joined = "";
  private stretch = "";

  constructor(private readonly options: SerializeOptions) {}

  get markup(): string {
    return this.joined + this.stretch;
  }

  write(node: Node): void {
    const next = serializeNode(node, this.options, undefined);
    if (this.stretch.length < STRETCH_LENGTH) this.stretch += next;
    else {
      this.joined += [this.stretch, next].join("");
      this.stretch = "";
    }
  }
}

export function serialize(nodes: Node[], options: SerializeOptions = {}): string {
  const writer = new MarkupWriter(options);
  for (const node of nodes) writer.write(node);
  return writer.markup;
}
