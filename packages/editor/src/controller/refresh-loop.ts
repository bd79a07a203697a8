import type { OpenReply, RefreshReply } from "../../../shared/src/protocol.ts";
import { RequestError, type Session } from "../connection/session.ts";

const DELAY_MS = 200;
const MAX_EXTRA_DELAY_MS = 2000;
const RETRY_MS = 4000;

export interface RefreshedText {
  getSource(): string;
  /** Its length in the editor. */
  size(): number;
  /** Whether a redraw would disturb the author just now. */
  isComposing(): boolean;
  receive(reply: RefreshReply | OpenReply, source: string): void;
}

/** Asks the server for new previews, effects and diagnostics at each pause in the editing. */
export class RefreshLoop {
  #timer: ReturnType<typeof setTimeout> | undefined;
  /** Counts changes, so that an answer about an older text is dropped. */
  #version = 0;

  constructor(
    private readonly session: Session,
    private readonly text: RefreshedText,
  ) {}

  /** A longer text waits longer, so that typing stays quick. */
  schedule(delay = DELAY_MS + Math.min(MAX_EXTRA_DELAY_MS, this.text.size() / 100)): void {
    this.stop();
    this.#timer = setTimeout(() => void this.#refresh(), delay);
  }

  /** For a server that did not answer. */
  retry(): void {
    this.schedule(RETRY_MS);
  }

  /** Drops the answers that are on their way. */
  dropAnswers(): void {
    this.#version++;
  }

  stop(): void {
    this.dropAnswers();
    clearTimeout(this.#timer);
  }

  async #refresh(): Promise<void> {
    const { session, text } = this;
    const version = this.#version;
    const source = text.getSource();
    // Without a catalog the server has never answered, and the editor shows the source for that reason alone.
    const reply = await session
      .post<RefreshReply | OpenReply>(session.catalog ? "refresh" : "open", { source })
      .catch((error: RequestError) => error);
    if (version !== this.#version) return;
    if (reply instanceof RequestError) {
      if (reply.status === 0 || reply.status >= 500) this.retry();
    } else if (text.isComposing()) this.schedule();
    else text.receive(reply, source);
  }
}
