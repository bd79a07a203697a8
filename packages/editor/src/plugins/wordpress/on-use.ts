import { Plugin } from "prosemirror-state";
import type { OpenReply } from "../../../../shared/src/protocol.ts";
import { OnUse } from "../../base/on-use.ts";
import { RequestError, type Session } from "../../connection/session.ts";

const BLOCK_PAIRS = new OnUse(() => import("./block-pairs.ts"));

/** `blockPairs`, which only a text with block comments needs. `openText` has loaded it for those. */
export const blockPairsOnUse = new Plugin({
  appendTransaction: (...change) => BLOCK_PAIRS.loaded?.blockPairs.spec.appendTransaction?.(...change),
});

/** Has the server read a text, and loads the code that editing it needs. */
export async function openText(session: Session, source: string): Promise<OpenReply> {
  const loadFor = (text: string) =>
    /wp:/.test(text) &&
    BLOCK_PAIRS.load().catch(() => {
      throw new RequestError(session.strings.notLoaded, 0);
    });
  const [reply] = await Promise.all([session.post<OpenReply>("open", { source }), loadFor(source)]);
  // The format may have macros that are blocks.
  await loadFor(reply.catalog.syntax.opener);
  return reply;
}
