import { readLimits } from "../../packages/server/src/base/limits.ts";
import {
  type ElementNode,
  getAttribute,
  isElement,
  isFiller,
  type Node,
} from "../../packages/server/src/html/nodes.ts";
import { parseUnchecked } from "../../packages/server/src/html/parser/parse.ts";
import { parseUrl } from "../../packages/server/src/policy/urls.ts";
import { schemesOf } from "../../packages/server/src/policy/value-checks.ts";
import { BLOCK_ELEMENTS } from "../../packages/shared/src/elements.ts";

/** A way in which our pages differ from WordPress's on purpose. `docs/migrating.md` has a row for each. */
export interface Difference {
  name: string;
  /** Takes it out of an element of either page. May give the nodes that stand in the element's place. */
  erase(element: ElementNode): Node[] | undefined;
}

const hasClass = (element: ElementNode, pattern: RegExp): boolean =>
  (getAttribute(element, "class") ?? "").split(/\s+/).some((word) => pattern.test(word));

function dropAttributes(element: ElementNode, pattern: RegExp): undefined {
  element.attributes = element.attributes.filter(({ name }) => !pattern.test(name));
}

const LAYOUT_CLASS =
  /^(?:is-layout-|is-content-justification-|is-(?:vertical|horizontal|nowrap)$|wp-(?:container|elements|duotone)-|wp-block-gallery-\d)/;

export const DIFFERENCES: Difference[] = [
  {
    name: "Empty paragraphs",
    erase: ({ name, children }) => (name === "p" && children.every(isFiller) ? [] : undefined),
  },
  {
    name: "Image attributes",
    erase: (element) =>
      element.name === "img" ? dropAttributes(element, /^(?:decoding|loading|data-id)$/) : undefined,
  },
  {
    name: "Layout classes",
    erase(element) {
      const words = (getAttribute(element, "class") ?? "")
        .split(/\s+/)
        .filter((word) => word && !LAYOUT_CLASS.test(word));
      dropAttributes(element, /^class$/);
      if (words.length > 0) element.attributes.push({ name: "class", value: words.join(" ") });
      return undefined;
    },
  },
  {
    name: "Caption ids",
    erase(element) {
      if (hasClass(element, /^wp-caption-text$/)) dropAttributes(element, /^id$/);
      return /^caption-/.test(getAttribute(element, "aria-describedby") ?? "")
        ? dropAttributes(element, /^aria-describedby$/)
        : undefined;
    },
  },
  {
    name: "Embeds and players",
    erase: (element) =>
      hasClass(element, /^wp-(?:block-embed__wrapper|(?:audio|video)(?:-shortcode)?)$/) ? [] : undefined,
  },
  {
    name: "Breaks before a block",
    erase({ name, children }) {
      const last = children.findLastIndex((node) => !isFiller(node));
      if (name === "p" && isElement(children[last], "br")) children.splice(last, 1);
      return undefined;
    },
  },
  {
    name: "Repeated ids",
    erase({ attributes }) {
      for (const attribute of attributes)
        if (attribute.name === "id") attribute.value = attribute.value.replace(/(?:-\d{1,2})+$/, "");
      return undefined;
    },
  },
  {
    name: "Unknown schemes",
    erase(element) {
      const { scheme } = parseUrl(getAttribute(element, "src") ?? "");
      return scheme && !schemesOf({}).includes(scheme) ? dropAttributes(element, /^src$/) : undefined;
    },
  },
];

/** A page as a browser reads it, less some kinds of difference, its comments, and white space that does not show. */
export function outline(page: string, kinds: Difference[]): string {
  const erase = (nodes: Node[]): Node[] =>
    nodes.flatMap((node) => {
      if (node.type !== "element") return node;
      node.children = erase(node.children);
      for (const kind of kinds) {
        const replacement = kind.erase(node);
        if (replacement) return replacement;
      }
      return node;
    });
  const write = (nodes: Node[], inPre: boolean): string =>
    nodes
      .map((node) => {
        if (node.type === "text") return inPre ? JSON.stringify(node.value) : node.value.replaceAll("<", "&lt;");
        if (node.type !== "element") return "";
        const { name, children } = node;
        const attributes = node.attributes.map(({ name, value }) => ` ${name}="${value.trim()}"`).sort();
        const edge = BLOCK_ELEMENTS.has(name) || name === "br" ? " " : "";
        const content = write(children, inPre || name === "pre");
        return `${edge}<${name}${attributes.join("")}>${edge}${content}${edge}</${name}>${edge}`;
      })
      .join("");
  return write(erase(parseUnchecked(page, readLimits(undefined))), false)
    .replace(/[\t\n\r ]+/g, " ")
    .trim();
}
