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
  const code =
    /<!--\s*\/?wp:/.test(source) &&
    BLOCK_PAIRS.load().catch(() => {
      throw new RequestError(session.strings.notLoaded, 0);
    });
  return (await Promise.all([session.post<OpenReply>("open", { source }), code]))[0];
}
