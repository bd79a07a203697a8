import { BLOCK_ELEMENTS, isHeading } from "../elements.ts";
import { nestLists, repairList, wordListItem } from "./lists.ts";
import { attributeOf, create, isNamed, isSpace, type PasteElement, type PasteNode, textIn } from "./tree.ts";

/** Keeps the meaning of markup from Word, Google Docs or a web page, and drops the clutter. It does not sanitize. */

/** Which of `strong`, `em`, `u`, `s`, `sub` and `sup` hold. */
type Marks = Record<string, boolean>;

type StyleOf = (property: string) => string;
type Attribute = PasteElement["attributes"][number];

const MARKS = ["strong", "em", "u", "s", "sub", "sup"];
const SYNONYMS = new Map(Object.entries({ b: "strong", i: "em", strike: "s" }));
const REDIRECT = /^https?:\/\/(?:www\.google\.com\/url|[\w.]+\.safelinks\.protection\.outlook\.com\/)\?(.*)/;

const isBlock = (node: PasteNode | undefined): boolean => node?.type === "element" && BLOCK_ELEMENTS.has(node.name);

/** Declarations by class, from rules as simple as `.c1 {…}`. Google Docs' downloads and Excel mark bold that way. */
function readClassStyles(nodes: PasteNode[], styles = new Map<string, string>()): Map<string, string> {
  for (const node of nodes) {
    if (node.type !== "element") continue;
    if (node.name === "style") {
      for (const rule of textIn(node).split("}")) {
        const [, name, declarations = ""] = /^\s*\.([\w-]+)\s*\{([\s\S]*)/.exec(rule) ?? [];
        if (name) styles.set(name, declarations);
      }
    } else readClassStyles(node.children, styles);
  }
  return styles;
}

function marksIn(name: string, styleOf: StyleOf, outer: Marks): Marks {
  const marks = { ...outer, [name]: true };
  const weight = styleOf("font-weight");
  const slant = styleOf("font-style");
  const line = styleOf("text-decoration") + styleOf("text-decoration-line");
  const shift = styleOf("vertical-align");
  if (/^(bold|normal|\d)/.test(weight)) marks.strong = /^(bold|[6-9])/.test(weight);
  if (/^(italic|oblique|normal)/.test(slant)) marks.em = slant !== "normal";
  if (line.includes("underline")) marks.u = true;
  if (line.includes("line-through")) marks.s = true;
  if (/^su(b|per)/.test(shift)) marks[shift.slice(0, 3)] = true;
  // These look that way by themselves.
  if (isHeading(name) || name === "th") marks.heading = true;
  if (marks.heading || marks.pre) marks.strong = false;
  if (marks.a || marks.ins || marks.abbr) marks.u = false;
  if (marks.pre || marks.cite) marks.em = false;
  if (marks.del) marks.s = false;
  return marks;
}

const withMarks = (node: PasteNode, marks: Marks): PasteNode =>
  MARKS.reduceRight((inner, name) => (marks[name] ? create(name, [inner]) : inner), node);

/** Joins `<em>a</em> <em>b</em>`, and the pieces of one link. */
function joinRuns(nodes: PasteNode[]): PasteNode[] {
  const joined: PasteNode[] = [];
  const grown = new Set<PasteElement>();
  for (const node of nodes) {
    const gap = Number(isSpace(joined.at(-1)));
    const previous = joined.at(-1 - gap);
    if (
      isNamed(node, /^(a|strong|em|u|s|su[bp])$/) &&
      previous?.type === "element" &&
      previous.name === node.name &&
      JSON.stringify(previous.attributes) === JSON.stringify(node.attributes)
    ) {
      for (const child of [...joined.splice(joined.length - gap), ...node.children]) previous.children.push(child);
      grown.add(previous);
    } else joined.push(node);
  }
  for (const element of grown) element.children = joinRuns(element.children);
  return joined;
}

/** Google Docs writes an empty paragraph as a break between blocks. */
function withoutSpacers(nodes: PasteNode[]): PasteNode[] {
  const isFiller = (node: PasteNode): boolean => isSpace(node) || isNamed(node, /^br$/);
  const onlyBlocks =
    nodes.some(isBlock) && nodes.every((node) => isBlock(node) || isFiller(node) || node.type === "comment");
  return onlyBlocks ? nodes.filter((node) => !isNamed(node, /^br$/)) : nodes;
}

const isEmpty = (node: PasteNode): boolean =>
  node.type === "element" ? /^(br|strong|em|u|s)$/.test(node.name) && node.children.every(isEmpty) : !node.value.trim();

function withoutRedirect({ name, value }: Attribute): Attribute {
  const query = new URLSearchParams(name === "href" ? REDIRECT.exec(value)?.[1] : "");
  return { name, value: query.get("q") || query.get("url") || value };
}

/** Gives the attributes that an element keeps. */
export type AttributeChoice = (node: PasteElement, styleOf: StyleOf) => Attribute[];

/** The nodes that are given are used up. */
export function cleanPaste(pasted: PasteNode[], chooseAttributes: AttributeChoice): PasteNode[] {
  const classStyles = readClassStyles(pasted);

  const cleanAll = (nodes: PasteNode[], marks: Marks): PasteNode[] =>
    joinRuns(nestLists(withoutSpacers(nodes.flatMap((node) => clean(node, marks)))));

  function clean(node: PasteNode, outer: Marks): PasteNode | PasteNode[] {
    if (node.type === "comment") return node;
    if (node.type === "text") return !node.value ? [] : isSpace(node) ? node : withMarks(node, outer);
    if (node.namespace || /^(script|textarea|title|iframe|noscript)$/.test(node.name)) return node;
    if (attributeOf(node, "data-macro")) return node.name === "div" ? node : withMarks(node, outer);
    if (/^(style|xml|colgroup)$/.test(node.name)) return [];

    const classes = attributeOf(node, "class");
    const style = [...classes.split(/\s+/).map((word) => classStyles.get(word)), attributeOf(node, "style")].join(";");
    const declared = new Map(
      style
        .toLowerCase()
        .split(";")
        .map((entry) => entry.split(":").map((part) => part.trim()) as [string, string]),
    );
    const styleOf = (property: string): string => declared.get(property) ?? "";
    if (/mso-(spacerun|tab-count)/.test(style) && !textIn(node).trim()) return { type: "text", value: " " };

    const name = /MsoTitle/.test(classes) ? "h1" : (SYNONYMS.get(node.name) ?? node.name);
    const attributes = chooseAttributes(node, styleOf).map(withoutRedirect);
    const marks = marksIn(name, styleOf, outer);
    // One that has attributes stays where it is, so its text needs no second one.
    if (attributes.length > 0 && MARKS.includes(name)) marks[name] = false;
    const item = name === "p" && wordListItem(node, () => cleanAll(node.children, marks));
    if (item) return item;

    const isWrapper = MARKS.includes(name) || /^(span|font|a)$|:/.test(name);
    const isPlain = attributes.length === 0;
    if (name.includes(":") || (isPlain && (isWrapper || (name === "div" && /Section\d|ListContainer/.test(classes))))) {
      return node.children.flatMap((child) => clean(child, marks));
    }
    const cleaned = create(name, cleanAll(node.children, marks), attributes);
    if (/^(p|h\d)$/.test(name) && !attributeOf(cleaned, "id") && cleaned.children.every(isEmpty)) return [];
    if (/^[ou]l$/.test(name)) repairList(cleaned, node);
    const paragraphs = cleaned.children.filter((child) => isNamed(child, /^p$/));
    const [only] = paragraphs;
    // Both programs put a paragraph in every item and cell.
    if (/^(li|td|th)$/.test(name) && only?.attributes.length === 0 && paragraphs.length === 1) {
      const standsAlone = cleaned.children.every((child) => isBlock(child) || isSpace(child));
      if (standsAlone) cleaned.children = cleaned.children.flatMap((child) => (child === only ? only.children : child));
    }
    return cleaned;
  }

  return cleanAll(pasted, {});
}
