import { Plugin } from "prosemirror-state";
import { OnUse } from "../../base/on-use.ts";

export const BLOCK_PAIRS = new OnUse(() => import("./block-pairs.ts"));

/** `blockPairs`, which only a text with block comments needs. `openText` has loaded it for those. */
export const blockPairsOnUse = new Plugin({
  appendTransaction: (...change) => BLOCK_PAIRS.loaded?.blockPairs.spec.appendTransaction?.(...change),
});
