import { createApp } from "../server/app.ts";
import { Site } from "../server/site.ts";
import { openDatabase } from "../server/store/database.ts";
import { addSamples } from "../server/store/samples.ts";

export const ORIGIN = "http://127.0.0.1:3000";

interface Sent {
  role?: string;
  /** A plain object is sent as JSON. */
  body?: object | string;
  headers?: Record<string, string>;
}

/** The demo in this process, with fresh samples. `send("PUT /path", { role, body })` makes a request to it. */
export function demoApp({ extraAssets = 0, path = ":memory:" } = {}) {
  const site = new Site(openDatabase(path, (database) => addSamples(database, extraAssets)));
  const app = createApp(site, Promise.resolve(new Map()));
  async function send(line: string, { role, body, headers }: Sent = {}) {
    const [method, address] = line.split(" ");
    const isJson = body?.constructor === Object;
    const response = await app.request(ORIGIN + address, {
      method,
      body: isJson ? JSON.stringify(body) : (body as BodyInit),
      headers: {
        ...(role && { cookie: `demo_role=${role}` }),
        ...(isJson && { "content-type": "application/json" }),
        ...headers,
      },
    });
    const text = await response.text();
    const json = response.headers.get("content-type")?.startsWith("application/json") ? JSON.parse(text) : undefined;
    return { status: response.status, headers: response.headers, text, json, message: json?.error?.message };
  }
  return { site, send };
}

export function form(fields: Record<string, string | File>): FormData {
  const data = new FormData();
  for (const [name, value] of Object.entries(fields)) data.append(name, value);
  return data;
}

export const PNG = Buffer.from(
  "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==",
  "base64",
);
