import { Plugin } from "prosemirror-state";
import type { OpenReply } from "../../../../shared/src/protocol.ts";
import { OnUse } from "../../base/on-use.ts";
import { RequestError, type Session } from "../../connection/session.ts";
import { MARKDOWN_WRITER } from "../../document/write-source.ts";
import { MARKDOWN_PLUGINS } from "../markdown/on-use.ts";

const BLOCK_PAIRS = new OnUse(() => import("./block-pairs.ts"));

/** `blockPairs`, which only a text with block comments needs. `openText` has loaded it for those. */
export const blockPairsOnUse = new Plugin({
  appendTransaction: (...change) => BLOCK_PAIRS.loaded?.blockPairs.spec.appendTransaction?.(...change),
});

/** Has the server read a text, and loads the code that editing it needs. */
export async function openText(session: Session, source: string): Promise<OpenReply> {
  const load = (part: OnUse<unknown>) =>
    part.load().catch(() => {
      throw new RequestError(session.strings.notLoaded, 0);
    });
  const loadFor = (text: string) => /wp:/.test(text) && load(BLOCK_PAIRS);
  const [reply] = await Promise.all([session.post<OpenReply>("open", { source }), loadFor(source)]);
  // The format may have macros that are blocks.
  await loadFor(reply.catalog.syntax.opener);
  if (reply.document?.attrs?.habits) await Promise.all([MARKDOWN_WRITER, MARKDOWN_PLUGINS].map(load));
  return reply;
}
