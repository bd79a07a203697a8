import { execSync } from "node:child_process";
import { statSync } from "node:fs";
import { join } from "node:path";
import type * as Server from "macrobridge/server";

export const BENCH_FOLDER = import.meta.dirname;

const changedAt = (path: string): number => statSync(join(BENCH_FOLDER, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** Installs the peers if they are missing or out of date, and builds the package. */
export function prepare(): void {
  if (changedAt("node_modules/.package-lock.json") < changedAt("package-lock.json")) {
    console.log("Installing the peers…");
    execSync("npm ci --ignore-scripts --no-audit --no-fund", { cwd: BENCH_FOLDER, stdio: "inherit" });
  }
  execSync("npm run --silent build", { cwd: join(BENCH_FOLDER, "../.."), stdio: "inherit" });
}

/** By a name in a variable, so that the type check passes without the peers. */
export const peer = (name: string) => import(name);

/** The built package, since that is what hosts run. */
export const SERVER_URL = new URL("../../dist/server/src/index.js", import.meta.url).href;

export const loadServer = (): Promise<typeof Server> => import(SERVER_URL);

/** Sends a request to one of the handler's routes, and reads all of the answer. */
export async function postTo(handler: Server.Handler, route: string, body: object): Promise<ArrayBuffer> {
  const request = { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(body) };
  const response = await handler(new Request(`http://localhost/${route}`, request));
  if (!response.ok) throw new Error(`the ${route} route failed: ${await response.text()}`);
  return response.arrayBuffer();
}

export interface Visitor {
  name: string;
}

/** A site with the built-in macros, tokens, and stand-ins for the shortcodes that WordPress posts use. */
export async function createSite(options: Server.RendererOptions<Visitor> = {}): Promise<Server.Renderer<Visitor>> {
  const { createRenderer, defineMacro, html, tokens } = await loadServer();
  const media = ["gallery", "audio", "video"].map((name) =>
    defineMacro({
      name,
      display: "block",
      pure: true,
      args: { columns: { type: "number", default: 3 } },
      render: ({ args }) => html`<div class="${name} columns-${args.columns}"><img src="/${name}.png" alt=""></div>`,
    }),
  );
  const values = tokens<Visitor>({ site: { name: "Harbour Post" }, user: { name: (visitor) => visitor.name } });
  return createRenderer<Visitor>({ macros: [values, media], ...options });
}
