import type { Context } from "hono";
import { Refusal } from "../refusal.ts";

export async function readJson(c: Context): Promise<Record<string, unknown>> {
  const body: unknown = await c.req.json().catch(() => undefined);
  if (typeof body !== "object" || body === null) throw new Refusal(400, "The body must be a JSON object.");
  return body as Record<string, unknown>;
}

export function readForm(c: Context): Promise<FormData> {
  return c.req.formData().catch(() => {
    throw new Refusal(400, "The body must be a form.");
  });
}

export function requireText(body: Record<string, unknown>, name: string): string {
  const value = body[name];
  if (typeof value !== "string") throw new Refusal(400, `"${name}" must be a string.`);
  return value;
}
