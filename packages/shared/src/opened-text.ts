import type { OpenReply } from "./protocol.ts";

/** What `renderer.open` writes as JSON, and the editor's option `opened` takes. */
export interface OpenedText {
  format: string;
  source: string;
  /** Absent for a text over a limit. */
  reply?: OpenReply;
}
