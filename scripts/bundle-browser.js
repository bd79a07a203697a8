import { fileURLToPath } from "node:url";
import { build } from "vite";

const ENTRY = fileURLToPath(new URL("../packages/editor/src/embed/browser.ts", import.meta.url));

/** The editor with all that it needs, minified, for a plain script tag. The result maps file names to their text. */
export async function bundleBrowser() {
  const { output } = await build({
    configFile: false,
    root: fileURLToPath(new URL("..", import.meta.url)),
    base: "./",
    logLevel: "warn",
    publicDir: false,
    build: {
      write: false,
      target: "es2022",
      modulePreload: false,
      license: { fileName: "LICENSES.md" },
      rolldownOptions: {
        input: ENTRY,
        // A chunk that imported the entry would load it a second time where the page adds a query, as in `?ver=1`.
        preserveEntrySignatures: "strict",
        output: {
          entryFileNames: "macrobridge.js",
          chunkFileNames: "macrobridge-[hash].js",
          // Left alone, what is needed at the start is cut into a file for each set of later parts that shares it.
          codeSplitting: { groups: [{ name: "start", tags: ["$initial"], test: (id) => id !== ENTRY }] },
        },
      },
    },
  });
  return new Map(output.map((file) => [file.fileName, file.code ?? file.source]));
}
