import type { MacroPreview, PreviewResult } from "../../../shared/src/protocol.ts";
import { applyEscapes } from "../../../shared/src/spelling.ts";
import { readStartTag } from "../../../shared/src/start-tag.ts";
import { isOutdatedByAddress } from "../commands/elements.ts";
import type { MacroContext } from "./context.ts";

/** Where a macro that is being edited stands: in the document, or in the text of a source pane. */
export interface MacroTarget {
  source: string;
  alone: boolean;
  block?: boolean;
  /** Whether its body is typed in place, and so has no field in the form. */
  hasContent: boolean;
  anchor(): Element | null;
  /** Without `result`, the server has not seen this source yet. */
  write(source: string, result?: PreviewResult): void;
  /** Takes back all that was written. */
  revert(): void;
  remove(): void;
  /** Nothing more will be written. */
  release(): void;
  focus(): void;
}

/** The state of one visit to a macro's form. Each change is printed from the macro as it was at the start. */
export class MacroEdit {
  #changes: Record<string, unknown> = {};
  #body: string | undefined;
  #source: string;
  #latest = 0;
  #lastReply: Promise<unknown> = Promise.resolve();
  #inFlight = 0;
  /** Called with the newest preview, or with why there is none. */
  onPreview: (preview: MacroPreview | Error) => void = () => {};

  constructor(
    private readonly context: MacroContext,
    private readonly target: MacroTarget,
    private original: MacroPreview,
  ) {
    this.#source = original.source;
  }

  /** `null` removes the argument. */
  set(name: string, value: unknown): void {
    const written = this.original.values[name] ?? null;
    if (value === written || (value !== null && written !== null && String(value) === String(written)))
      delete this.#changes[name];
    else this.#changes[name] = value;
    const known = this.#printKnownSpans();
    if (known !== undefined) this.target.write(known);
    this.schedule();
  }

  setBody(body: string): void {
    this.#body = body;
    this.schedule();
  }

  /** For a macro that is too broken to have arguments. */
  setSource(source: string): void {
    this.#source = source;
    this.#changes = {};
    this.#body = undefined;
    this.original = { ...this.original, source, spans: {} };
    this.target.write(source);
    this.schedule();
  }

  /** Text arguments that are already written can be changed at once, so the source never waits for the server. */
  #printKnownSpans(): string | undefined {
    const { spans = {} } = this.original;
    const edits = Object.entries(this.#changes).map(([name, value]) => ({ span: spans[name], value }));
    let source = this.#source;
    for (const { span, value } of edits.sort((a, b) => (b.span?.start ?? 0) - (a.span?.start ?? 0))) {
      if (!span || typeof value !== "string") return undefined;
      source = source.slice(0, span.start) + applyEscapes(value, span.escapes) + source.slice(span.end);
    }
    return this.#body === undefined ? source : undefined;
  }

  /** What a captioned image loses with its old address. */
  #outdated(): Record<string, null> {
    const isMoved = this.original.macro === "caption:image" && "src" in this.#changes;
    const image = isMoved ? readStartTag(this.#source, this.#source.search(/<img\s/i)) : undefined;
    const names = image?.attributes.map(({ name }) => name).filter(isOutdatedByAddress) ?? [];
    return Object.fromEntries(names.map((name) => [name, null]));
  }

  /** Has the server print and render all changes so far. */
  schedule(): void {
    const turn = ++this.#latest;
    // Keystrokes that come while the server is working share one request.
    const pause = this.#inFlight > 0 ? new Promise((resolve) => setTimeout(resolve, 60)) : Promise.resolve();
    this.#lastReply = pause.then(() => (turn === this.#latest ? this.#send(turn) : undefined));
    this.context.session.track(this.#lastReply);
  }

  async #send(turn: number): Promise<void> {
    const { alone, block } = this.target;
    this.#inFlight++;
    try {
      const [result] = await this.context.previews.fetch([
        { source: this.#source, alone, block, changes: { ...this.#outdated(), ...this.#changes }, body: this.#body },
      ]);
      if (turn !== this.#latest || !result) return;
      this.target.write(result.preview.source, result);
      this.onPreview(result.preview);
    } catch (error) {
      if (turn === this.#latest) this.onPreview(error as Error);
    } finally {
      this.#inFlight--;
    }
  }

  /** Resolves when the last change is in the source. */
  async settled(): Promise<void> {
    await this.#lastReply;
  }

  /** Replies that are still on their way are ignored. */
  abandon(): void {
    this.#latest++;
  }
}
