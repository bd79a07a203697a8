import { isHeading } from "../../../shared/src/elements.ts";
import { type ElementNode, getAttribute, type Node, textOf } from "../html/nodes.ts";

/** 0 checks nothing. 1: what shuts readers out. 2: also what hinders them. 3: also what is merely poor. */
export type AccessibilityLevel = 0 | 1 | 2 | 3;

export interface Fault {
  level: AccessibilityLevel;
  code: string;
  message: string;
}

const NAMING_ATTRIBUTES = ["alt", "aria-label", "aria-labelledby", "title"];

const isNamed = (node: ElementNode): boolean => NAMING_ATTRIBUTES.some((name) => getAttribute(node, name)?.trim());

/** Whether a screen reader has anything to say for it. */
function speaks(node: Node): boolean {
  if (node.type === "text") return node.value.trim() !== "";
  if (node.type === "comment") return false;
  return (node.type === "element" && isNamed(node)) || node.children.some(speaks);
}

const isDecoration = (node: ElementNode): boolean =>
  /^(presentation|none)$/.test(getAttribute(node, "role") ?? "") || getAttribute(node, "aria-hidden") === "true";

/** The headers of a table inside this one do not count. */
const hasHeaders = (nodes: Node[]): boolean =>
  nodes.some((node) =>
    node.type === "element" && /^(th|td|table)$/.test(node.name)
      ? node.name === "th"
      : "children" in node && hasHeaders(node.children),
  );

function imageFault(image: ElementNode): Fault | undefined {
  const alt = getAttribute(image, "alt");
  if (alt === undefined && !isNamed(image)) {
    const message = `<${image.name}> has no alt text. Describe it, or write alt="" if it is decoration.`;
    return { level: 1, code: "a11y-missing-alt", message };
  }
  if (!/\.(?:jpe?g|png|gif|webp|avif|svg)$|^(?:image|photo|picture)$/i.test(alt ?? "")) return undefined;
  return { level: 3, code: "a11y-poor-alt", message: "The alt text does not describe the image." };
}

function linkFault(link: ElementNode): Fault | undefined {
  if (!speaks(link)) return { level: 1, code: "a11y-empty-link", message: "This link has no text." };
  if (isNamed(link) || !/^(?:(?:click )?here|(?:read )?more|link)$/i.test(textOf(link.children).trim()))
    return undefined;
  return { level: 3, code: "a11y-vague-link", message: "The text of this link does not say where it leads." };
}

/** Gives a function to call with each element of one document, in order. */
export function accessibilityRules(): (node: ElementNode) => Fault | undefined {
  let lastRank: number | undefined;
  return (node) => {
    const { name } = node;
    if (node.namespace || isDecoration(node)) return undefined;
    if (name === "img" || name === "area") return imageFault(node);
    if (name === "a") return getAttribute(node, "href") === undefined ? undefined : linkFault(node);
    if (name === "table" && !hasHeaders(node.children)) {
      return { level: 2, code: "a11y-table-headers", message: "This table has no header cells (<th>)." };
    }
    if (!isHeading(name)) return undefined;
    const previous = lastRank;
    lastRank = Number(name[1]);
    if (!speaks(node)) return { level: 2, code: "a11y-empty-heading", message: "This heading has no text." };
    // The page around the text has headings of its own, so the first one here may have any rank.
    if (previous === undefined || lastRank <= previous + 1) return undefined;
    return {
      level: 2,
      code: "a11y-heading-skipped",
      message: `<${name}> follows <h${previous}>, which skips a level.`,
    };
  };
}
