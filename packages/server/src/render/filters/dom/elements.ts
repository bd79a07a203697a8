import { Element as LinkedElement, Node as LinkedNode, Text as LinkedText } from "linkedom";
import { reflectedProperties } from "./reflected.ts";
import { TABLE_PROPERTIES } from "./tables.ts";
import { NODE_FILTER } from "./tree-walker.ts";

/** Makes linkedom's elements behave as a browser's do, or else throw: a filter must not do nothing in silence. */

/** How a document's elements read and write markup. */
export interface Markup {
  /** Parses as a browser does inside `context`. */
  read(markup: string, context: Element | null): Node[];
  write(nodes: Iterable<Node>): string;
  copy(source: Element, deep: boolean): Node | undefined;
}

export const MARKUP = Symbol("markup");
const markupOf = (node: Node): Markup => (node.ownerDocument as Document & { [MARKUP]: Markup })[MARKUP];

function fragmentOf(element: Element, markup: string, context: Element | null): DocumentFragment {
  const fragment = element.ownerDocument.createDocumentFragment();
  for (const node of markupOf(element).read(markup, context)) fragment.appendChild(node);
  return fragment;
}

const PLACES = { beforebegin: "before", afterbegin: "prepend", beforeend: "append", afterend: "after" } as const;

/** linkedom neither parses nor serialises by the standard, so these go through our own parser. */
const MARKUP_PROPERTIES: PropertyDescriptorMap & ThisType<Element> = {
  innerHTML: {
    get(this: Element) {
      return markupOf(this).write(this.childNodes);
    },
    set(this: Element, markup: string) {
      this.replaceChildren();
      this.appendChild(fragmentOf(this, markup, this));
    },
  },
  outerHTML: {
    get(this: Element) {
      return markupOf(this).write([this]);
    },
    set(this: Element, markup: string) {
      this.parentNode?.insertBefore(fragmentOf(this, markup, this.parentElement), this);
      this.remove();
    },
  },
  insertAdjacentHTML: {
    value(this: Element, place: string, markup: string) {
      const action = PLACES[place.toLowerCase() as keyof typeof PLACES];
      if (!action) throw new SyntaxError(`insertAdjacentHTML knows no place "${place}".`);
      this[action](fragmentOf(this, markup, action.endsWith("pend") ? this : this.parentElement));
    },
  },
  cloneNode: {
    value(this: Element, deep = false) {
      return markupOf(this).copy(this, deep);
    },
  },
  // With no layout, the text is that of the nodes.
  innerText: {
    get(this: Element) {
      return this.textContent;
    },
    set(this: Element, value: unknown) {
      const lines = String(value ?? "").split(/\r\n?|\n/);
      const { ownerDocument } = this;
      this.replaceChildren(
        ...lines.flatMap((line, index) => (index ? [ownerDocument.createElement("br"), line] : line)),
      );
    },
  },
};

const ATTRIBUTES: PropertyDescriptorMap & ThisType<Element> = {
  // linkedom gives an empty text for a class that is not there.
  getAttribute: {
    value(this: Element, name: string) {
      return this.getAttributeNode(name)?.value ?? null;
    },
  },
  // linkedom puts each new attribute first, and a browser puts it last.
  attributes: {
    get(this: Element) {
      return Reflect.get(LinkedElement.prototype, "attributes", this).reverse();
    },
  },
  getAttributeNames: {
    value(this: Element) {
      return [...LinkedElement.prototype.getAttributeNames.call(this)].reverse();
    },
  },
};

/** Members that throw. `advice` ends the message. */
export function unavailable(names: string, advice: string): PropertyDescriptorMap {
  const entries = names.split(/\s+/).map((name) => {
    const fail = (): never => {
      throw new TypeError(`A filter's DOM has no ${name}: ${advice}`);
    };
    return [name, { get: fail, set: fail, configurable: true }];
  });
  return Object.fromEntries(entries);
}

const NEEDS_BROWSER: PropertyDescriptorMap = {
  ...unavailable(
    `offsetWidth offsetHeight offsetTop offsetLeft offsetParent clientWidth clientHeight scrollWidth scrollHeight scrollTop
     scrollLeft getBoundingClientRect getClientRects naturalWidth naturalHeight complete currentSrc videoWidth videoHeight
     duration contentWindow contentDocument`,
    "nothing is loaded or laid out on the server.",
  ),
  ...unavailable(
    "addEventListener onclick onload onerror onchange oninput onsubmit ontoggle onkeydown onmouseover onmouseout attachShadow",
    "only markup reaches the page.",
  ),
};

/** A property that linkedom does not know would be set on the object, and never reach the page. */
const NOT_REFLECTED = unavailable(
  `muted volume checked selected readOnly maxLength minLength min max step pattern multiple action method accept autocomplete
   translate autofocus autocapitalize inputMode popover outerText isMap shape coords vAlign bgColor border cellPadding
   cellSpacing noWrap hspace vspace color face size clear controlsList ariaDescription ariaLevel ariaPressed ariaSelected
   ariaChecked ariaDisabled ariaModal ariaHasPopup ariaSort ariaRoleDescription`,
  "use getAttribute or setAttribute.",
);

/** By linkedom's class and the element's name. New ones for each document would keep code from being optimised. */
const prototypes = new Map<object, Map<string, object>>();
const MOST_NAMES = 500;

export function equip<Created extends Element>(created: Created, isForeign = false): Created {
  const base = Object.getPrototypeOf(created);
  const byName = prototypes.get(base) ?? new Map<string, object>();
  // Authors can make up names, and those have no members of their own.
  const name = isForeign || (byName.size >= MOST_NAMES && !byName.has(created.localName)) ? "" : created.localName;
  let prototype = byName.get(name);
  if (!prototype) {
    const table = Object.hasOwn(TABLE_PROPERTIES, name) && TABLE_PROPERTIES[name];
    const own = {
      ...NEEDS_BROWSER,
      ...NOT_REFLECTED,
      ...MARKUP_PROPERTIES,
      ...ATTRIBUTES,
      ...reflectedProperties(name),
      ...table,
    };
    prototype = Object.create(base, own) as object;
    prototypes.set(base, byName.set(name, prototype));
  }
  return Object.setPrototypeOf(created, prototype);
}

function splitText(this: Text, offset: number): Text {
  if (offset > this.data.length) throw new RangeError(`splitText: the text is shorter than ${offset}.`);
  const rest = this.ownerDocument.createTextNode(this.data.slice(offset));
  this.data = this.data.slice(0, offset);
  this.parentNode?.insertBefore(rest, this.nextSibling);
  return rest;
}

let isPrepared = false;

/** Adds what is missing where no prototype of ours can stand: on text nodes, and the globals that hold constants. */
export function prepareRuntime(): void {
  if (isPrepared) return;
  isPrepared = true;
  Object.assign(LinkedText.prototype, { splitText });
  globalThis.NodeFilter ??= NODE_FILTER as typeof NodeFilter;
  globalThis.Node ??= LinkedNode as unknown as typeof Node;
}
