/** The least of a tree that the clean-up needs. The server's own nodes fit it, and the editor reads the DOM into it. */

export interface PasteElement {
  type: "element";
  name: string;
  namespace?: string;
  attributes: { name: string; value: string }[];
  children: PasteNode[];
}

export type PasteNode = PasteElement | { type: "text"; value: string } | { type: "comment"; value: string };

export const create = (
  name: string,
  children: PasteNode[],
  attributes: PasteElement["attributes"] = [],
): PasteElement => ({
  type: "element",
  name,
  attributes,
  children,
});

export const isNamed = (node: PasteNode | undefined, names: RegExp): node is PasteElement & { name: string } =>
  node?.type === "element" && names.test(node.name);

export const attributeOf = (node: PasteElement, name: string): string =>
  node.attributes.find((attribute) => attribute.name === name)?.value ?? "";

export const textIn = (node: PasteNode): string =>
  node.type === "element" ? node.children.map(textIn).join("") : node.type === "text" ? node.value : "";

export const isSpace = (node: PasteNode | undefined): boolean =>
  node?.type === "text" && !/[^\t\n\r ]/.test(node.value);
