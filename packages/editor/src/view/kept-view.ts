import type { Node } from "prosemirror-model";
import type { NodeView } from "prosemirror-view";
import type { Shape } from "../../../shared/src/protocol.ts";
import { h } from "../base/dom.ts";
import { buildStatic } from "../base/shape-dom.ts";
import type { Strings } from "../base/strings.ts";

export function keptLabel({ attrs: { reason, source, markdown } }: Node, strings: Strings): string {
  if (reason === "tangled") return strings.misnested;
  if (reason === "definition") {
    const [first, ...others] = markdown.label.split("\0");
    return `[${first.slice(0, 22)}]${others.length > 0 ? ` +${others.length}` : ""}`;
  }
  if (reason === "comment")
    return (
      source
        .replace(/^<!--\s*|\s*\/?-->$/g, "")
        .replace(/(?<=\w)\s*\{[\s\S]*/, "")
        .slice(0, 24) || strings.comment
    );
  return `${/^<\/?[\w-]+/.exec(source)?.[0] ?? "<"}>`;
}

/** Shows what the page shows for source that is kept whole, and a marker that takes no space. */
export function keptView(node: Node, strings: Strings): NodeView {
  const { reason, view, source } = node.attrs;
  const label = keptLabel(node, strings);
  const title = reason === "forbidden" ? `${label}: ${strings.notAllowed}` : label;
  const marker = h("mb-marker", { "data-label": label, role: "img", "aria-label": title, title });
  // What holds it may have no box to drag.
  marker.draggable = true;
  marker.hidden = source === "";
  const attributes = { "data-mb-kept": reason, "data-mb-unseen": view.length === 0 };
  const dom = h(node.isBlock ? "mb-block" : "mb-inline", attributes, marker, ...(view as Shape[]).map(buildStatic));
  return { dom, ignoreMutation: (mutation) => mutation.type !== "selection" };
}
