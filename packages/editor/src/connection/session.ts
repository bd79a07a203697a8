import type { OpenedText } from "../../../shared/src/opened-text.ts";
import type { AssetSummary, Catalog, ErrorReply, UploadReply } from "../../../shared/src/protocol.ts";
import { warnOfUnknownKeys } from "../../../shared/src/unknown-keys.ts";
import { DEFAULT_STRINGS, type Strings } from "../base/strings.ts";
import type { ConnectionOptions } from "./options.ts";

const BYTES = "application/octet-stream";

/** The server refused a request, or with status 0, could not be reached. */
export class RequestError extends Error {
  override name = "RequestError";

  constructor(
    message: string,
    readonly status: number,
  ) {
    super(message);
  }
}

const CONNECTION_KEYS: (keyof ConnectionOptions)[] = [
  "endpoint",
  "renderer",
  "format",
  "headers",
  "fetch",
  "draft",
  "strings",
  "messages",
  "onPreview",
  "fieldTypes",
  "onError",
];
const TIMEOUT_MS = 20_000;
const UPLOAD_TIMEOUT_MS = 30 * 60_000;

type Fetch = NonNullable<ConnectionOptions["fetch"]>;

/** Only XMLHttpRequest says how much of a body has been sent. */
const fetchWithProgress =
  (onProgress: (share: number) => void): Fetch =>
  (url, { headers = {}, body, signal }) =>
    new Promise((resolve, reject) => {
      const request = new XMLHttpRequest();
      request.open("POST", url);
      for (const [name, value] of Object.entries(headers)) request.setRequestHeader(name, value);
      request.upload.onprogress = ({ loaded, total }) => total > 0 && onProgress(loaded / total);
      request.onload = () => resolve(new Response(request.responseText || null, { status: request.status }));
      request.onerror = request.onabort = reject;
      signal?.addEventListener("abort", () => request.abort());
      request.send(body as File);
    });

/** One editor's link to the server. */
export class Session {
  readonly format: string;
  readonly strings: Strings;
  draft: Record<string, unknown> | undefined;
  catalog: Catalog | undefined;
  /** Told why the server is out of reach, or `undefined` once it answers again. */
  readonly statusListeners = new Set<(problem: string | undefined) => void>();
  problem: string | undefined;
  readonly #pending = new Set<Promise<unknown>>();
  readonly #running = new Set<AbortController>();
  #closed = false;

  /** `moreKeys` are the options that the caller knows besides those of the connection. */
  constructor(
    readonly options: ConnectionOptions,
    moreKeys: string[] = [],
    /** What the host has put into the page. It answers the first request, if that is to open the same text. */
    private opened?: OpenedText,
  ) {
    const renderer = Object(options?.renderer);
    if (typeof options?.endpoint !== "string" && !(renderer.handler ?? renderer.postMessage ?? renderer.call))
      throw new TypeError('macrobridge: the option "endpoint" is required, or a renderer or Worker as "renderer".');
    warnOfUnknownKeys(options, [...CONNECTION_KEYS, ...moreKeys], "options");
    warnOfUnknownKeys(options.strings ?? {}, Object.keys(DEFAULT_STRINGS), "options.strings");
    this.format = options.format ?? opened?.format ?? "full_html";
    this.strings = { ...DEFAULT_STRINGS, ...options.strings };
    this.draft = options.draft;
  }

  post<Reply>(route: string, body: Record<string, unknown> = {}): Promise<Reply> {
    const { opened } = this;
    this.opened = undefined;
    if (route === "open" && opened?.reply && opened.source === body.source && opened.format === this.format)
      return this.#translate(opened.reply) as Promise<Reply>;
    const json = JSON.stringify({ ...body, format: this.format, draft: this.draft });
    return this.#send(route, json, { "content-type": "application/json" });
  }

  /** `onProgress` gets the share that has been sent. A host's own `fetch` cannot report one. */
  async upload(file: File, onProgress: (share: number) => void): Promise<AssetSummary> {
    const route = `upload?${new URLSearchParams({ format: this.format, name: file.name, type: file.type || BYTES })}`;
    // A host's body parser would take a file of such a type for its own, and change it.
    const type = /^$|^text\/|json|urlencoded/.test(file.type) ? BYTES : file.type;
    const headers = { "content-type": type, "x-macrobridge-upload": "1" };
    return (await this.#send<UploadReply>(route, file, headers, fetchWithProgress(onProgress))).asset;
  }

  async #send<Reply>(
    route: string,
    body: string | File,
    own: Record<string, string>,
    transport: Fetch = fetch,
  ): Promise<Reply> {
    const { endpoint = "", headers, renderer, fetch: send = transport } = this.options;
    const request: Fetch = renderer
      ? async (...args) => (await import("./local.ts")).askRenderer(renderer, ...args)
      : send;
    const isUpload = typeof body !== "string";
    const controller = new AbortController();
    const timer = setTimeout(() => controller.abort(), isUpload ? UPLOAD_TIMEOUT_MS : TIMEOUT_MS);
    controller.signal.onabort = () => clearTimeout(timer);
    this.#running.add(controller);
    try {
      const response = await request(`${endpoint.replace(/\/$/, "")}/${route}`, {
        method: "POST",
        headers: { ...own, ...(typeof headers === "function" ? headers() : headers) },
        body,
        signal: controller.signal,
      });
      if (!response.ok) {
        const reply = (await this.#translate(response.json()).catch(() => undefined)) as ErrorReply | undefined;
        throw new RequestError(
          reply?.error?.message ?? `${this.strings.offline} (${response.status})`,
          response.status,
        );
      }
      const reply = (await this.#translate(response.json())) as Reply;
      this.#setProblem(undefined);
      return reply;
    } catch (cause) {
      const error = cause instanceof RequestError ? cause : new RequestError(this.strings.offline, 0);
      if (!this.#closed) {
        // A refused file says nothing about the server, and is reported where it was chosen.
        if (!isUpload) this.#setProblem(error.message);
        this.options.onError?.(error);
      }
      throw error;
    } finally {
      clearTimeout(timer);
      this.#running.delete(controller);
    }
  }

  async #translate(arriving: unknown): Promise<unknown> {
    const { messages } = this.options;
    // Without that code the server's words are still better than none.
    const code = messages && import("./translate.ts").catch(() => undefined);
    const reply = await arriving;
    if (messages) (await code)?.translateReply(reply, messages);
    return reply;
  }

  #setProblem(problem: string | undefined): void {
    if (problem === this.problem) return;
    this.problem = problem;
    for (const listener of this.statusListeners) listener(problem);
  }

  /** Registers work that will still change the source. */
  track(work: Promise<unknown>): void {
    const tracked: Promise<unknown> = work.catch(() => {}).then(() => this.#pending.delete(tracked));
    this.#pending.add(tracked);
  }

  get busy(): boolean {
    return this.#pending.size > 0;
  }

  async settled(): Promise<void> {
    while (this.busy) await Promise.all(this.#pending);
  }

  close(): void {
    this.#closed = true;
    for (const controller of this.#running) controller.abort();
  }
}
