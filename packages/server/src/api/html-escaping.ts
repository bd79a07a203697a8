import { matchAt } from "../../../shared/src/start-tag.ts";
import { type Attached, type Node, text, textOf } from "../html/nodes.ts";
import { A_VALUE, type AttributeSyntax, escapeValue, syntaxOf } from "./html-attribute-syntax.ts";

/* Follows a template's markup as a browser's tokenizer would, so that each value can be kept in its place. */

export { escapeValue };

/** An author's text that joins a macro's output once it is built and checked, such as the macro's body. */
export interface Insert {
  passage: Attached<"passage">;
  /** Whether it is the macro's own body or argument, which the editor lets authors type in. */
  isSlot: boolean;
  change?: (nodes: Node[]) => Node[];
}

export const changeInsert = (insert: Insert, change: (nodes: Node[]) => Node[]): Insert => ({
  ...insert,
  change: (nodes) => change(insert.change?.(nodes) ?? nodes),
});

/** A template's own markup, checked content, or a value that is not escaped yet. */
export type Part = string | Insert | { value: string };

type State = "text" | "tagName" | "betweenAttributes" | "name" | "afterName" | "beforeValue" | "value";

const TAG_OR_COMMENT = /<(?:!--|(?=\/?(?:[a-z]|$)))/gi;
const END_OF_TAG_NAME = /[\t\n\f\r />]/g;
const END_OF_NAME = /[\t\n\f\r />=]/g;
const NOT_SPACE = /[^\t\n\f\r ]/g;
const END_OF_VALUE = { '"': /"/g, "'": /'/g, "": /[\t\n\f\r >]/g };
const END_OF_COMMENT = /--!?>/g;
const END_OF_RAW_TEXT = new Map(
  ["script", "style", "textarea"].map((name) => [name, new RegExp(`(?=</${name})`, "gi")]),
);

class Position {
  state: State = "text";
  quote: keyof typeof END_OF_VALUE = "";
  /** Set inside an attribute whose value has a syntax of its own. */
  syntax: AttributeSyntax | undefined;
  private tag = "";
  private attribute = "";
  /** What ends the comment or raw text that is open. */
  private awaited: RegExp | undefined;

  get isInText(): boolean {
    return this.state === "text" && !this.awaited;
  }

  read(markup: string): void {
    for (let at = 0; at < markup.length; ) at = this.step(markup, at);
  }

  beginValue(quote: Position["quote"]): void {
    this.state = "value";
    this.quote = quote;
    this.syntax = syntaxOf(this.attribute.toLowerCase());
  }

  private step(markup: string, at: number): number {
    if (this.state === "text") return this.readText(markup, at);
    if (this.state === "value") {
      const end = matchAt(END_OF_VALUE[this.quote], markup, at)?.index ?? markup.length;
      this.syntax?.read(markup.slice(at, end));
      if (end < markup.length) this.state = "betweenAttributes";
      return end + this.quote.length;
    }
    if (this.state !== "tagName" && this.state !== "name") return this.readInTag(markup, at);
    const isTag = this.state === "tagName";
    const from = isTag && this.tag === "" && markup[at] === "/" ? at + 1 : at;
    const end = matchAt(isTag ? END_OF_TAG_NAME : END_OF_NAME, markup, from)?.index ?? markup.length;
    this[isTag ? "tag" : "attribute"] += markup.slice(at, end);
    // Without a letter at its start it is no tag, as in `1 <${2}`.
    if (isTag && !/^\/?(?:[a-z]|$)/i.test(end < markup.length ? `${this.tag} ` : this.tag)) {
      this.state = "text";
      return at;
    }
    if (end < markup.length) this.state = isTag ? "betweenAttributes" : "afterName";
    return end;
  }

  private readText(markup: string, at: number): number {
    const found = matchAt(this.awaited ?? TAG_OR_COMMENT, markup, at);
    if (!found) return markup.length;
    if (this.awaited) this.awaited = undefined;
    else if (found[0] === "<!--") this.awaited = END_OF_COMMENT;
    else {
      this.state = "tagName";
      this.tag = "";
    }
    return found.index + Math.min(found[0].length, 2);
  }

  private readInTag(markup: string, from: number): number {
    const found = matchAt(NOT_SPACE, markup, from);
    if (!found) return markup.length;
    const [character] = found;
    if (character === ">") {
      this.state = "text";
      this.awaited = END_OF_RAW_TEXT.get(this.tag.toLowerCase());
    } else if (this.state === "beforeValue") {
      this.beginValue(character === '"' || character === "'" ? character : "");
      return found.index + this.quote.length;
    } else if (character === "/") this.state = "betweenAttributes";
    else if (character === "=" && this.state === "afterName") this.state = "beforeValue";
    else {
      this.state = "name";
      this.attribute = character;
    }
    return found.index + 1;
  }
}

/** Whether what follows this markup is content, rather than part of a tag, a comment or raw text. */
export function endsInText(markup: string): boolean {
  const position = new Position();
  position.read(markup);
  return position.isInText;
}

/** Names cannot be escaped. Where no `=` follows, a value may be whole attributes without values, as `" muted"` is. */
function checkName(value: string, { state }: Position, following: string): string {
  const isApart = /^\s/.test(value) || (state !== "name" && state !== "tagName");
  if ((isApart && !/^[\w:.-]*\s*=/.test(following) ? /^[\w:.\t\n -]*$/ : /^[\w:.-]*$/).test(value)) return value;
  throw new TypeError("Inside a tag, a value can only be a name. Put other values after an attribute's equals sign.");
}

/** The markup after a part, or a letter that stands for a value. */
function markupAfter(parts: Part[], index: number): string {
  for (let next = index + 1; next < parts.length; next++) {
    const part = parts[next] as Part;
    if (typeof part === "string") return part;
    if (!("value" in part) || part.value) return A_VALUE;
  }
  return "";
}

const encodeSpaces = (value: string): string => value.replace(/[\t\n\f\r ]/g, (space) => `&#${space.charCodeAt(0)};`);

/** What keeps a value within its part of a style, a `srcset` or the like. */
function confinement({ syntax, quote }: Position, following: string): ((value: string) => string) | undefined {
  const endsAttribute = matchAt(END_OF_VALUE[quote], following.slice(0, 1), 0) !== null;
  return syntax?.place(endsAttribute ? "" : following);
}

function escapePart(part: Exclude<Part, string>, position: Position, following: string): string | Insert {
  if (position.state === "beforeValue") position.beginValue("");
  if (position.state === "value") {
    const confine = confinement(position, following);
    if ("passage" in part) return confine ? changeInsert(part, (nodes) => [text(confine(textOf(nodes)))]) : part;
    const value = confine ? confine(part.value) : part.value;
    position.syntax?.readValue?.(value);
    // Without quotes an attribute cannot be empty, and a space at its start means nothing to a style.
    return position.quote ? escapeValue(value) : encodeSpaces(escapeValue(value || " "));
  }
  if ("passage" in part) return part;
  if (position.state === "text") return escapeValue(part.value);
  position.read(checkName(part.value, position, following));
  return part.value;
}

export function escapeByPosition(parts: Part[]): (string | Insert)[] {
  const position = new Position();
  const pieces: (string | Insert)[] = [];
  let valueIsEmpty = false;
  for (const [index, part] of parts.entries()) {
    if (typeof part === "string") {
      const markup = valueIsEmpty && /^(?:[\t\n\f\r >]|\/>)/.test(part) ? `""${part}` : part;
      position.read(markup);
      pieces.push(markup);
      valueIsEmpty = false;
    } else if ("value" in part && part.value === "") {
      valueIsEmpty = position.state === "beforeValue";
      const filler = position.state === "value" && position.syntax?.fill?.(markupAfter(parts, index));
      if (!filler) continue;
      position.read(filler);
      pieces.push(filler);
    } else {
      pieces.push(escapePart(part, position, position.state === "text" ? "" : markupAfter(parts, index)));
      valueIsEmpty = false;
    }
  }
  return pieces;
}
