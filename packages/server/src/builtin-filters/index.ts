import type { Filter } from "../filters/define.ts";
import { align } from "./align.ts";
import { autoParagraphs } from "./auto-paragraphs.ts";
import { caption } from "./caption.ts";
import { escapeAll } from "./escape-all.ts";
import { headingAnchors } from "./heading-anchors.ts";
import { lazyImages } from "./lazy-images.ts";
import { listClasses } from "./list-classes.ts";
import { markdown } from "./markdown.ts";

/** Inside a stage, filters run in this order unless they name another to run before or after. */
export const BUILT_IN_FILTERS: readonly Filter[] = [
  escapeAll,
  markdown,
  autoParagraphs,
  align,
  caption,
  listClasses,
  headingAnchors,
  lazyImages,
];
