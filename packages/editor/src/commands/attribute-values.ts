import type { Node } from "prosemirror-model";
import type { Transaction } from "prosemirror-state";
import { withAttributes, writtenAttribute } from "./elements.ts";

/** Changes one class or one declaration, and leaves the rest of the attribute as it is written. */

export type Attribute = (name: string) => string | undefined;
export type Changes = Record<string, string | null>;

export const words = (text = ""): string[] => text.split(/\s+/).filter(Boolean);

/** A `;` in brackets, as in `url(…)`, ends nothing. */
const DECLARATION = /(?:\([^)]*\)|[^;])+;?/g;

export const declarations = (style: string): string[] =>
  style.match(DECLARATION)?.flatMap((part) => part.replace(/;$/, "").trim() || []) ?? [];

const patternFor = (property: string): RegExp => new RegExp(String.raw`^(\s*${property}\s*:\s*)([^!;]*[^!;\s])`, "i");

export const readDeclaration = (style: string | undefined, property: string): string | undefined =>
  declarations(style ?? "")
    .map((part) => patternFor(property).exec(part)?.[2])
    .findLast(Boolean);

/** `null` as the value removes the declaration, and as the result means that nothing is left. */
export function withDeclaration(style: string | undefined, property: string, value: string | null): string | null {
  const [old, pattern] = [style?.trim() ?? "", patternFor(property)];
  const ending = old.endsWith(";") ? ";" : "";
  if (readDeclaration(old, property) === undefined) {
    if (value === null) return style ?? null;
    return `${old}${old && !ending ? ";" : ""}${old && " "}${property}: ${value}${ending}`;
  }
  const change = (part: string): string =>
    value === null ? (pattern.test(part) ? "" : part) : part.replace(pattern, (_, name: string) => name + value);
  return old.replace(DECLARATION, change).trim().replace(/;$/, ending) || null;
}

/** The new classes stand where the first of the old ones stood. */
export function withClasses(
  value: string | undefined,
  isOld: (name: string) => boolean,
  added: string[],
): string | null {
  const all = words(value);
  const others = all.filter((name) => !isOld(name));
  const at = all.findIndex(isOld);
  const missing = added.filter((name) => !others.includes(name));
  return others.toSpliced(at < 0 ? others.length : at, 0, ...missing).join(" ") || null;
}

/** `changes` is asked twice: about the attributes as they are written, and as the policy lets them be shown. */
export function changeAttributes(
  tr: Transaction,
  pos: number,
  changes: (attribute: Attribute) => Changes,
): Transaction {
  const node = tr.doc.nodeAt(pos) as Node;
  const written = changes((name) => writtenAttribute(node, name));
  const attrs = withAttributes(
    node,
    written,
    changes((name) => node.attrs.attributes?.[name]),
  );
  // A paragraph with no attributes left is plain again, and so needs no tags where blank lines stand for them.
  const attributes = Object.keys(attrs.attributes ?? {}).length > 0 ? attrs.attributes : null;
  // These steps move no position, so the selection stays as it is.
  for (const [name, value] of Object.entries({ ...attrs, attributes }))
    if (value !== node.attrs[name]) tr.setNodeAttribute(pos, name, value);
  return tr;
}
