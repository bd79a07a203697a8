import { fileURLToPath } from "node:url";
import { build } from "vite";
import { minifyStyles, STYLE_MODULE } from "./minify-styles.js";

/** The editor with all that it needs, minified, for a plain script tag. The result maps file names to their text. */
export async function bundleBrowser() {
  const { output } = await build({
    configFile: false,
    root: fileURLToPath(new URL("..", import.meta.url)),
    base: "./",
    logLevel: "warn",
    publicDir: false,
    plugins: [
      { name: "minify-styles", enforce: "pre", transform: { filter: { id: STYLE_MODULE }, handler: minifyStyles } },
    ],
    build: {
      write: false,
      target: "es2022",
      modulePreload: false,
      license: { fileName: "LICENSES.md" },
      rolldownOptions: {
        input: fileURLToPath(new URL("../packages/editor/src/embed/browser.ts", import.meta.url)),
        preserveEntrySignatures: "allow-extension",
        output: { entryFileNames: "macrobridge.js", chunkFileNames: "[name]-[hash].js" },
      },
    },
  });
  return new Map(output.map((file) => [file.fileName, file.code ?? file.source]));
}
