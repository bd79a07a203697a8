import type { Attributes, Shape, ShapeElement } from "../../../shared/src/protocol.ts";
import { type ElementNode, type MacroNode, NAMESPACE_URIS, type Node } from "../html/nodes.ts";

export interface ShapeOptions {
  /** The slot that becomes the hole, or the element whose content does. */
  hole?: Node;
  wrap?: (macro: MacroNode) => ElementNode | undefined;
}

export function attributeRecord({ attributes }: ElementNode): Attributes {
  const record: Attributes = {};
  for (const { name, value } of attributes) record[name] = value;
  return record;
}

export function elementShape(node: ElementNode, options: ShapeOptions = {}): ShapeElement {
  const name = node.namespace ? `${NAMESPACE_URIS[node.namespace]} ${node.name}` : node.name;
  return [name, attributeRecord(node), ...(node === options.hole ? ([0] as const) : toShapes(node.children, options))];
}

export function toShapes(nodes: Node[], options: ShapeOptions = {}): Shape[] {
  return nodes.flatMap((node): Shape[] => {
    if (node.type === "comment") return [];
    if (node.type === "text") return node.value ? [node.value] : [];
    if (node.type === "element") return [elementShape(node, options)];
    if (node === options.hole) return [0];
    const wrapper = node.type === "macro" ? options.wrap?.(node) : undefined;
    return wrapper ? [elementShape(wrapper, options)] : toShapes(node.children, options);
  });
}
