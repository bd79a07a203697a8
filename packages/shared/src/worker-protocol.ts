/* How the editor's requests travel to a renderer in a Worker. */

/** A `Worker`, a `MessagePort`, or a Worker's own global scope. */
export interface MessageTarget {
  postMessage(message: unknown, transfer: Transferable[]): void;
  addEventListener(type: string, listener: (event: Event) => void, options?: { signal?: AbortSignal }): void;
  start?(): void;
}

/**
 * A Worker loses the messages that come while its module still waits for something. So it says `ready` when it starts
 * to listen, and again to each `hello`. A request comes with a port for its reply.
 */
export type WorkerMessage =
  | { macrobridge: "hello" | "ready" }
  | { macrobridge: "request"; url: string; headers: Record<string, string>; body: string | Blob };

export interface WorkerReply {
  status: number;
  text: string;
}

export function post(target: MessageTarget, message: WorkerMessage, ...ports: MessagePort[]): void {
  target.postMessage(message, ports);
}

type Handle = (request: Request) => Promise<Response>;

/** A renderer, or its handler where macros need a context or some formats are not for this author. */
export type LocalRenderer = Handle | { handler(options: { authorize(): { formats: "all" } }): Handle };

/** Whoever can reach a renderer in their own browser may use all of it. */
export const handlerOf = (renderer: LocalRenderer): Handle =>
  typeof renderer === "function" ? renderer : renderer.handler({ authorize: () => ({ formats: "all" }) });
