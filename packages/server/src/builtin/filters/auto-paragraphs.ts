import { defineFilter } from "../../api/filter.ts";

/**
 * Paragraphs are added to the tree (`addParagraphs`), not to the text: only then is it known which macros are
 * blocks, and every character keeps its place in the source.
 */
export const autoParagraphs = defineFilter({
  name: "auto_paragraphs",
  label: "Paragraphs from blank lines",
  description:
    "A blank line starts a paragraph and a line end becomes a line break. Block-editor comments switch this off.",
  help: "A blank line starts a new paragraph. A single line end becomes a line break.",
  stage: "generate",
  pure: true,
  run: (text) => text,
});
