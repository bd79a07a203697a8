import { fileURLToPath } from "node:url";
import { build, type Rolldown } from "vite";

const EDITOR = fileURLToPath(new URL("../../packages/editor/src/index.ts", import.meta.url));

/** Bundles a browser entry point with Vite, in memory. The result maps file names to code. */
export async function bundle(entry: URL): Promise<Map<string, string>> {
  const result = (await build({
    configFile: false,
    logLevel: "warn",
    publicDir: false,
    resolve: { alias: { "macrobridge/editor": EDITOR } },
    build: {
      write: false,
      minify: false,
      modulePreload: false,
      rolldownOptions: {
        input: fileURLToPath(entry),
        output: { entryFileNames: "[name].js", chunkFileNames: "[name]-[hash].js" },
      },
    },
  })) as Rolldown.RolldownOutput;
  return new Map(result.output.map((file) => [file.fileName, file.type === "chunk" ? file.code : String(file.source)]));
}
