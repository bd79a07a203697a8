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

/** The built package, since that is what hosts run. */
export const loadServer = (): Promise<typeof Server> =>
  import(new URL("../../dist/server/src/index.js", import.meta.url).href);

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
