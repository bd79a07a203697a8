import type { ErrorReply } from "../../../shared/src/protocol.ts";
import { isRecord } from "../base/checks.ts";
import { type JsonObject, readLimited } from "../base/read-body.ts";

/** A refusal that the client is told about. */
export class HttpError extends Error {
  constructor(
    readonly status: number,
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

export const badRequest = (message: string): HttpError => new HttpError(400, "bad-request", message);

/** A string is taken to be JSON already. */
export function json(body: unknown, status = 200): Response {
  const headers = {
    "content-type": "application/json",
    "cache-control": "no-store",
    "x-content-type-options": "nosniff",
    ...(status === 405 && { allow: "POST" }),
  };
  return new Response(typeof body === "string" ? body : JSON.stringify(body), { status, headers });
}

export const errorResponse = ({ status, code, message }: HttpError): Response =>
  json({ error: { code, message } } satisfies ErrorReply, status);

export async function readBytes(request: Request, limit: number, limitName: string): Promise<Uint8Array<ArrayBuffer>> {
  const bytes = await readLimited(request, limit).catch((error) => {
    throw error instanceof HttpError ? error : badRequest("The body ended before it was complete.");
  });
  if (bytes) return bytes;
  throw new HttpError(413, "limit-exceeded", `The size of the request is over the limit ${limitName} (${limit}).`);
}

export async function readJson(request: Request, limit: number): Promise<JsonObject> {
  // A page on another site cannot send this type without the browser asking first.
  if (!/^application\/json\s*(;|$)/i.test(request.headers.get("content-type") ?? "")) {
    throw new HttpError(415, "unsupported-type", "The content type must be application/json.");
  }
  const text = new TextDecoder().decode(await readBytes(request, limit, "requestBytes"));
  let body: unknown;
  try {
    body = JSON.parse(text);
  } catch {
    throw badRequest("The body is not valid JSON.");
  }
  if (!isRecord(body)) throw badRequest("The body must be a JSON object.");
  return body;
}

export function requireString(body: JsonObject, name: string): string {
  const value = body[name];
  if (typeof value !== "string") throw badRequest(`"${name}" must be a string.`);
  return value;
}

export const optionalString = (body: JsonObject, name: string): string | undefined =>
  body[name] === undefined || body[name] === null ? undefined : requireString(body, name);
