import { DOMSerializer, type Node, type NodeSpec } from "prosemirror-model";

export const WRAPPER_CLASS = "edit-editable-macro";

/** The name counts too, because Tiptap drops the keys of a spec that it does not know. */
export const isMacro = (node: Node | null | undefined): node is Node & { type: { spec: { macro: true } } } =>
  !!node && (node.type.spec.macro === true || Object.hasOwn(macroNodes, node.type.name));

export const wrapperAttributes = (source: string, provider: string | null): Record<string, string> => ({
  class: WRAPPER_CLASS,
  "data-macro": source,
  "data-macro-provider": provider ?? "",
});

type AtomSpec = NodeSpec & Required<Pick<NodeSpec, "attrs" | "parseDOM" | "toDOM">>;

function atom(inline: boolean): AtomSpec {
  const tag = inline ? "span" : "div";
  return {
    macro: true,
    inline,
    group: inline ? "inline" : "block",
    atom: true,
    draggable: true,
    // A node with no `provider` has not been seen by the server yet.
    attrs: { source: { default: "" }, provider: { default: null }, alone: { default: !inline } },
    leafText: (node) => node.attrs.source,
    toDOM: ({ attrs }) => [tag, wrapperAttributes(attrs.source, attrs.provider), attrs.source],
    // Only the source is read. What a wrapper shows is never trusted: the server renders it again.
    parseDOM: [
      {
        tag: `${tag}[data-macro]`,
        priority: 90,
        getAttrs: (wrapper) => ({ source: wrapper.getAttribute("data-macro") }),
      },
    ],
  };
}

/** Add these to your own schema to use `macroPlugin`. They read the wrappers in edit-mode HTML. */
export const macroNodes: { macro: AtomSpec; macro_block: AtomSpec } = { macro: atom(true), macro_block: atom(false) };

/** Serialises a document in your own schema to HTML, with each macro as its source. */
export function serializeWithMacros(doc: Node): string {
  const holder = document.implementation.createHTMLDocument("");
  DOMSerializer.fromSchema(doc.type.schema).serializeFragment(doc.content, { document: holder }, holder.body);
  const key = String(Math.random()).slice(2);
  const sources = Array.from(holder.querySelectorAll("[data-macro]"), (wrapper, index) => {
    wrapper.replaceWith(`\ue000${key}:${index}\ue000`);
    return wrapper.getAttribute("data-macro") ?? "";
  });
  // Text that only looks like a macro must not become one.
  const markup = holder.body.innerHTML.replace(/<[^>]*>|\[/g, (piece) => (piece === "[" ? "&#91;" : piece));
  return markup.replace(
    new RegExp(`\ue000${key}:(\\d+)\ue000`, "g"),
    (_, index: string) => sources[Number(index)] ?? "",
  );
}

/** The source of a body that is code. */
export const writePlainBody = (macro: Node, lineEnd: string): string =>
  macro.textBetween(0, macro.content.size, "\n").replaceAll("\n", lineEnd);
