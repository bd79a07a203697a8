import type { OpenedText } from "../../../shared/src/opened-text.ts";
import { LimitError } from "../base/errors.ts";
import type { RenderRequest } from "../render/request.ts";
import { openDocument } from "./open.ts";

/** With none of these, JSON cannot end a `<script>` or a value in single quotes, and holds no entity. */
const SPECIAL_IN_HTML = /[<>&'\u2028\u2029]/g;

const escapeInJson = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** The answer of the `open` route, as text for a host to put into its page. */
export async function openForPage(source: string, { format, engine, context }: RenderRequest): Promise<string> {
  const reply = await openDocument(source, format, engine, context).catch((error: unknown) => {
    // The editor then asks, and tells the author of the limit. The host's page must not fail for it.
    if (error instanceof LimitError) return undefined;
    throw error;
  });
  const opened: OpenedText = { format: format.name, source, reply };
  return JSON.stringify(opened).replace(SPECIAL_IN_HTML, escapeInJson);
}
