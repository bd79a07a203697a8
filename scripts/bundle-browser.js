import { fileURLToPath } from "node:url";
import { build } from "vite";
import { minifyStyles, STYLE_MODULE } from "./minify-styles.js";

const ENTRY = fileURLToPath(new URL("../packages/editor/src/embed/browser.ts", import.meta.url));

/** gzip looks back only 32 kB, so the bundle is 1 kB smaller when the libraries stand together, ahead of our code. */
const LIBRARIES =
  "model transform state commands schema-list history keymap inputrules tables gapcursor dropcursor view";
const librariesFirst = {
  name: "libraries-first",
  transform: {
    filter: { id: /embed\/browser\.ts$/ },
    handler: (code) => LIBRARIES.replace(/\S+/g, 'import "prosemirror-$&";') + code,
  },
};

/** ProseMirror calls these as it loads, to make commands and keys that may then go unused. */
const PURE_FUNCTIONS = ["PluginKey", "chainCommands", "keydownHandler", "toggleHeader", "arrow", "shiftArrow"];

/** The editor with all that it needs, minified, for a plain script tag. The result maps file names to their text. */
export async function bundleBrowser() {
  const { output } = await build({
    configFile: false,
    root: fileURLToPath(new URL("..", import.meta.url)),
    base: "./",
    logLevel: "warn",
    publicDir: false,
    plugins: [
      librariesFirst,
      { name: "minify-styles", enforce: "pre", transform: { filter: { id: STYLE_MODULE }, handler: minifyStyles } },
    ],
    build: {
      write: false,
      target: "es2022",
      modulePreload: false,
      license: { fileName: "LICENSES.md" },
      rolldownOptions: {
        input: ENTRY,
        treeshake: { manualPureFunctions: PURE_FUNCTIONS },
        preserveEntrySignatures: "allow-extension",
        output: { entryFileNames: "macrobridge.js", chunkFileNames: "[name]-[hash].js" },
      },
    },
  });
  return new Map(output.map((file) => [file.fileName, file.code ?? file.source]));
}
