/* The filters that come with the package, one in each file. Formats switch them on by name. */

import type { Filter } from "../../api/filter.ts";
import { align } from "./align.ts";
import { autoParagraphs } from "./auto-paragraphs.ts";
import { autolink } from "./autolink.ts";
import { bbcode } from "./bbcode.ts";
import { caption } from "./caption.ts";
import { escapeAll } from "./escape-all.ts";
import { headingAnchors } from "./heading-anchors.ts";
import { blockedHosts, linkRel, localImages } from "./hosts.ts";
import { lazyImages } from "./lazy-images.ts";
import { listClasses } from "./list-classes.ts";
import { gfm, markdown } from "./markdown.ts";
import { pathCorrection } from "./path-correction.ts";
import { rules } from "./rules.ts";
import { textile } from "./textile.ts";
import { typography } from "./typography.ts";
import { verbatimCode } from "./verbatim-code.ts";

/** Inside a stage, filters run in this order unless they name another to run before or after. */
export const BUILT_IN_FILTERS: readonly Filter[] = [
  escapeAll,
  verbatimCode,
  rules,
  bbcode,
  textile,
  markdown,
  gfm,
  autoParagraphs,
  pathCorrection(),
  blockedHosts,
  localImages,
  linkRel,
  align,
  caption,
  autolink,
  listClasses,
  headingAnchors,
  lazyImages,
  typography,
];
