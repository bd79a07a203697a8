/** Reading the body of a request, or of another server's response. */

export type JsonObject = Record<string, unknown>;

/** Stops reading, and gives undefined, as soon as the limit is passed. */
export async function readLimited(
  message: Request | Response,
  limit: number,
): Promise<Uint8Array<ArrayBuffer> | undefined> {
  if (Number(message.headers.get("content-length")) > limit) return undefined;
  const chunks: Uint8Array[] = [];
  let size = 0;
  // Firefox has no stream of a request's body.
  const body = message.body === undefined ? (await message.blob()).stream() : message.body;
  const reader = body?.getReader();
  for (let chunk = await reader?.read(); chunk?.value; chunk = await reader?.read()) {
    size += chunk.value.length;
    if (size > limit) return undefined;
    chunks.push(chunk.value);
  }
  const bytes = new Uint8Array(size);
  let at = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, at);
    at += chunk.length;
  }
  return bytes;
}
