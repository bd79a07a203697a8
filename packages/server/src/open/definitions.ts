/* Markdown's definitions of links and footnotes, which the page does not show where they are written. */

import type { DocumentNode } from "../../../shared/src/protocol.ts";

const isLinkDefinition = (node: DocumentNode | undefined): boolean =>
  node?.attrs?.reason === "definition" && node.attrs.source !== "";

/** Definitions that follow each other become one node, with one form for them all. */
function addDefinition(first: DocumentNode, { attrs: next }: DocumentNode): void {
  const { source, markdown } = first.attrs ?? {};
  const label = `${markdown?.label}\0${next?.markdown?.label}`;
  first.attrs = {
    ...first.attrs,
    source: `${source}${next?.gap}${next?.source}`,
    markdown: markdown && { ...markdown, label },
  };
}

/** Moves the footnotes to the end, in the order of their numbers. Each leaves a mark at which it is written. */
export function arrangeDefinitions(blocks: DocumentNode[]): DocumentNode[] {
  const notes: DocumentNode[] = [];
  let section: DocumentNode | undefined;
  const arrange = (nodes: DocumentNode[], gathers: boolean): DocumentNode[] => {
    const kept: DocumentNode[] = [];
    for (const node of nodes) {
      const { attrs, content, type } = node;
      const note = gathers && attrs?.tag === "section" && attrs.markdown ? content?.[0]?.content?.[0] : undefined;
      if (note?.type === "list_item") {
        section ??= node;
        notes.push(note);
        note.content = arrange(note.content ?? [], gathers);
        kept.push({
          type: "kept_block",
          attrs: { reason: "definition", source: "", gap: attrs?.gap, markdown: note.attrs?.markdown },
        });
        continue;
      }
      // A macro's body is read apart, and has the footnotes that it defines at its own end.
      if (content) node.content = arrange(content, gathers && !type.startsWith("macro"));
      if (isLinkDefinition(node) && isLinkDefinition(kept.at(-1))) addDefinition(kept.at(-1) as DocumentNode, node);
      else kept.push(node);
    }
    return kept;
  };
  const arranged = arrange(blocks, true);
  const list = section?.content?.[0];
  if (!list) return arranged;
  list.content = notes.sort((a, b) => Number(a.attrs?.attributes?.value) - Number(b.attrs?.attributes?.value));
  return [...arranged, section as DocumentNode];
}
