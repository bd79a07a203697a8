import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Zippable, zipSync } from "fflate";
import { build, type Rolldown } from "vite";

/** Writes the plugin to build/macrobridge.zip. */

const here = (path: string): string => join(import.meta.dirname, path);

const { output } = (await build({
  configFile: false,
  root: here("../.."),
  base: "./",
  logLevel: "warn",
  publicDir: false,
  resolve: { tsconfigPaths: true },
  build: {
    write: false,
    target: "es2022",
    modulePreload: false,
    chunkSizeWarningLimit: 2000,
    license: { fileName: "LICENSES.md" },
    rolldownOptions: {
      input: [here("src/post-screen.ts"), here("src/page.ts")],
      // WordPress adds `?ver=` to an entry, so a chunk that imported one would load it a second time.
      preserveEntrySignatures: "strict",
      output: { entryFileNames: "[name].js", chunkFileNames: "part-[hash].js" },
    },
  },
})) as Rolldown.RolldownOutput;

const files: Zippable = { "macrobridge/LICENSE": readFileSync(here("../../LICENSE")) };
for (const file of output)
  files[`macrobridge/assets/${file.fileName}`] = Buffer.from(file.type === "chunk" ? file.code : file.source);
for (const path of readdirSync(here("plugin"), { recursive: true, encoding: "utf8" })) {
  const full = here(`plugin/${path}`);
  if (statSync(full).isFile()) files[`macrobridge/${path.replaceAll("\\", "/")}`] = readFileSync(full);
}
mkdirSync(here("../../build"), { recursive: true });
writeFileSync(here("../../build/macrobridge.zip"), zipSync(files));
console.log("Wrote build/macrobridge.zip");
