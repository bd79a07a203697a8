import type { OpenReply } from "../../../shared/src/protocol.ts";
import type { OnUse } from "../base/on-use.ts";
import { RequestError, type Session } from "../connection/session.ts";
import { MARKDOWN } from "./markdown/on-use.ts";
import { BLOCK_PAIRS } from "./wordpress/on-use.ts";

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
  if (reply.catalog.markdown) await load(MARKDOWN);
  return reply;
}
