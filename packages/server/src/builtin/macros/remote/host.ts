/* Talks to the one route of a host that renders macros in its own language. docs/remote-macros.md has the protocol. */

import { isRecord } from "../../../base/checks.ts";
import { type JsonObject, readLimited } from "../../../base/read-body.ts";

const VERSION = 1;
const MOST_BYTES = 20 * 1024 * 1024;

export interface HostAddress {
  /** The route. In a browser it may be relative. */
  url: string | URL;
  /** Sent with every request, such as a nonce or a key. */
  headers?: Record<string, string> | (() => Record<string, string>);
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
}

export class HostError extends Error {
  override name = "HostError";

  constructor(
    problem: string,
    /** Whether one macro of the batch could be the cause, as of a crash, stray output or too much of it. */
    readonly mayBeOneMacro = false,
  ) {
    super(`The macros' host ${problem}.`);
  }
}

function parse(text: string): JsonObject | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return isRecord(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

export async function askHost(host: HostAddress, request: JsonObject, timeoutMs: number): Promise<JsonObject> {
  const { url, headers, fetch: send = fetch } = host;
  const response = await send(String(url), {
    method: "POST",
    headers: { "content-type": "application/json", ...(typeof headers === "function" ? headers() : headers) },
    body: JSON.stringify({ version: VERSION, ...request }),
    signal: AbortSignal.timeout(timeoutMs),
  });
  const bytes = await readLimited(response, MOST_BYTES);
  if (!bytes) throw new HostError(`answered with more than ${MOST_BYTES} bytes`, true);
  const text = new TextDecoder().decode(bytes);
  const reply = parse(text);
  const { ok, status } = response;
  const start = JSON.stringify(text.slice(0, 200));
  if (!ok) throw new HostError(`answered with status ${status}: ${start}`, status === 500 || status === 413);
  if (!reply) throw new HostError(`did not answer with a JSON object: ${start}`, true);
  if (reply.version !== VERSION)
    throw new HostError(`answered with version ${JSON.stringify(reply.version)}, and this release reads ${VERSION}`);
  return reply;
}
