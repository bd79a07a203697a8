import { Readable } from "node:stream";
import type { Handler } from "./handler.ts";

/** The parts of Node's `IncomingMessage` that are used, so that the types need no `@types/node`. */
export interface NodeRequest extends AsyncIterable<unknown> {
  method?: string;
  url?: string;
  headers: Record<string, string | string[] | undefined>;
  readableEnded: boolean;
  /** Express's additions. */
  originalUrl?: string;
  body?: unknown;
}

export interface NodeResponse {
  writeHead(status: number, headers: Record<string, string>): unknown;
  end(body: Uint8Array | string): unknown;
}

function bodyOf(request: NodeRequest): BodyInit | undefined {
  if (request.method === "GET" || request.method === "HEAD") return undefined;
  if (!request.readableEnded) return Readable.toWeb(Readable.from(request, { objectMode: false })) as ReadableStream;
  // A body parser such as `express.json()` has read the stream already.
  const { body } = request;
  return typeof body === "string" || body instanceof Uint8Array ? (body as BodyInit) : JSON.stringify(body);
}

function toRequest(request: NodeRequest): Request {
  const headers = new Headers();
  for (const [name, values = []] of Object.entries(request.headers)) {
    if (!name.startsWith(":")) for (const value of [values].flat()) headers.append(name, value);
  }
  const origin = `http://${headers.get("host")}`;
  const url = new URL(request.originalUrl ?? request.url ?? "/", URL.canParse(origin) ? origin : "http://localhost");
  return new Request(url, { method: request.method, headers, body: bodyOf(request), duplex: "half" } as RequestInit);
}

/** Adapts a handler to `node:http` and Express. */
export function toNodeHandler(handler: Handler): (request: NodeRequest, response: NodeResponse) => Promise<void> {
  if (typeof handler !== "function") throw new TypeError("toNodeHandler takes the result of renderer.handler.");
  return async (incoming, outgoing) => {
    let request: Request;
    try {
      request = toRequest(incoming);
    } catch {
      outgoing.writeHead(400, { "content-type": "application/json" });
      outgoing.end(
        JSON.stringify({
          error: { code: "bad-request", message: "The request's method, address or headers are not valid." },
        }),
      );
      return;
    }
    const response = await handler(request);
    // What is left of a refused body would otherwise be read as the next request.
    const unread = request.body !== null && !incoming.readableEnded;
    outgoing.writeHead(response.status, {
      ...Object.fromEntries(response.headers),
      ...(unread && { connection: "close" }),
    });
    outgoing.end(new Uint8Array(await response.arrayBuffer()));
  };
}
