import { toUtf8 } from "../base/platform.ts";
import type { Handler } from "./handler.ts";
import { HttpError } from "./request.ts";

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

/** The parts of Node's `ServerResponse` that are used. */
export interface NodeResponse {
  writeHead(status: number, headers: Record<string, string>): unknown;
  end(body: Uint8Array | string): unknown;
}

/** Whether a body parser's text gives back the bytes that were sent. */
const isExact = (text: string, headers: Headers): boolean =>
  !text.includes("\ufffd") &&
  !/charset=(?!"?utf-8)/i.test(headers.get("content-type") ?? "") &&
  String(toUtf8(text).length) === headers.get("content-length");

/** The handler finds out when it reads the body, so that a wrong route or user is still refused as usual. */
function lostBody(advice: string): ReadableStream {
  const error = new HttpError(500, "body-already-read", `A body parser has read this request already. ${advice}`);
  return new ReadableStream({ start: (controller) => controller.error(error) });
}

function streamOf(request: NodeRequest): ReadableStream<Uint8Array> {
  const chunks = request[Symbol.asyncIterator]();
  return new ReadableStream({
    async pull(controller) {
      const { done, value } = await chunks.next();
      if (done) controller.close();
      else controller.enqueue(typeof value === "string" ? toUtf8(value) : (value as Uint8Array));
    },
  });
}

function bodyOf(request: NodeRequest, headers: Headers, parsed: unknown): BodyInit | undefined {
  if (request.method === "GET" || request.method === "HEAD") return undefined;
  if (!request.readableEnded) return streamOf(request);
  if (parsed instanceof Uint8Array) return parsed as BodyInit;
  if (headers.has("x-macrobridge-upload")) {
    if (typeof parsed === "string" && isExact(parsed, headers)) return parsed;
    return lostBody("The file's bytes are lost: mount the handler ahead of the parser.");
  }
  if (parsed === undefined) {
    return lostBody("Mount the handler ahead of the parser, or pass it the parsed body as its third argument.");
  }
  return typeof parsed === "string" ? parsed : JSON.stringify(parsed);
}

function toRequest(request: NodeRequest, parsed: unknown): Request {
  const headers = new Headers();
  for (const [name, values = []] of Object.entries(request.headers)) {
    if (!name.startsWith(":")) for (const value of [values].flat()) headers.append(name, value);
  }
  // HTTP/2 has these in place of the header Host.
  const { ":authority": authority, ":scheme": scheme } = request.headers;
  if (typeof authority === "string") headers.set("host", authority);
  const origin = `${scheme === "https" ? scheme : "http"}://${headers.get("host") ?? "localhost"}`;
  const url = new URL(request.originalUrl ?? request.url ?? "/", URL.canParse(origin) ? origin : "http://localhost");
  const body = bodyOf(request, headers, parsed);
  return new Request(url, { method: request.method, headers, body, duplex: "half" } as RequestInit);
}

/**
 * Adapts a handler to `node:http`, `node:http2` and the frameworks on them. Where a body parser has run and keeps its
 * result apart from Node's request, as in Fastify and Koa, pass that as `parsedBody`.
 */
export function toNodeHandler(
  handler: Handler,
): (request: NodeRequest, response: NodeResponse, parsedBody?: unknown) => Promise<void> {
  if (typeof handler !== "function") throw new TypeError("toNodeHandler takes the result of renderer.handler.");
  return async (incoming, outgoing, parsedBody) => {
    let request: Request;
    try {
      // Express passes its `next` as the third argument.
      request = toRequest(incoming, (typeof parsedBody === "function" ? undefined : parsedBody) ?? incoming.body);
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
    // What is left of a refused body would otherwise be read as the next request. HTTP/2 keeps requests apart.
    const unread = request.body !== null && !incoming.readableEnded && !incoming.headers[":method"];
    outgoing.writeHead(response.status, {
      ...Object.fromEntries(response.headers),
      ...(unread && { connection: "close" }),
    });
    outgoing.end(new Uint8Array(await response.arrayBuffer()));
  };
}
