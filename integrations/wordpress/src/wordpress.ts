/** What the plugin's PHP tells the page, and requests to WordPress's REST routes. */

export interface Settings {
  /** The plugin's routes for this post. */
  route: string;
  /** Null for a user who may not upload. WordPress does not show them the library either. */
  mediaRoute: string | null;
  maxUploadBytes: number;
  nonce: string;
  post: number;
  words: Record<"save" | "cancel" | "discard" | "notShown", string>;
}

/** Rejects with WordPress's own message. */
export async function request({ nonce }: Settings, url: string | URL, body?: FormData | object): Promise<Response> {
  const isJson = body && !(body instanceof FormData);
  const response = await fetch(url, {
    method: body ? "POST" : "GET",
    headers: { "x-wp-nonce": nonce, ...(isJson && { "content-type": "application/json" }) },
    body: isJson ? JSON.stringify(body) : body,
  });
  if (response.ok) return response;
  const answer = await response.json().catch(() => undefined);
  throw new Error(answer?.message ?? `WordPress answered with status ${response.status}.`);
}
