export class ApiError extends Error {
  constructor(
    message: string,
    /** Set when a save was refused because of this revision. */
    readonly newerRevision?: number,
  ) {
    super(message);
  }
}

const TIMEOUT_MS = 30_000;

/** Calls the demo's own API. Whatever goes wrong, it throws an `ApiError` that is fit to show. */
export async function api<Reply>(method: string, path: string, body?: FormData | object): Promise<Reply> {
  const content =
    body instanceof FormData
      ? { body }
      : { body: JSON.stringify(body), headers: { "content-type": "application/json" } };
  const response = await fetch(path, { method, ...content, signal: AbortSignal.timeout(TIMEOUT_MS) }).catch(() => {
    throw new ApiError("The server cannot be reached.");
  });
  const reply = await response.json().catch(() => undefined);
  if (response.ok && reply) return reply;
  throw new ApiError(reply?.error?.message ?? `The server answered ${response.status}.`, reply?.error?.newerRevision);
}
