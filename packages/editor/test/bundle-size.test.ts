import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { expect, test } from "vitest";

/** The sizes of Tiptap's starter kit with tables, and of CKEditor 5. */
const BUDGET = { atStart: 143_000, inAll: 244_000 };

test("the editor's code, minified and gzipped, is within its budgets", async () => {
  const { outputFiles, metafile } = await build({
    entryPoints: [fileURLToPath(new URL("../src/embed/browser.ts", import.meta.url))],
    outdir: "bundle",
    bundle: true,
    splitting: true,
    minify: true,
    format: "esm",
    target: "es2022",
    metafile: true,
    write: false,
  });
  const atStart = new Set(["bundle/browser.js"]);
  for (const name of atStart) {
    for (const { path, kind } of metafile.outputs[name].imports) if (kind === "import-statement") atStart.add(path);
  }
  const sizeOf = (names: Iterable<string>): number =>
    [...names]
      .map((name) => outputFiles.find(({ path }) => path.replaceAll("\\", "/").endsWith(name)))
      .reduce((sum, file) => sum + gzipSync(file.contents).length, 0);
  const sizes = { atStart: sizeOf(atStart), inAll: sizeOf(Object.keys(metafile.outputs)) };
  console.log(`${sizes.atStart} bytes before the first keystroke, ${sizes.inAll} with all that loads on use`);
  expect(sizes.atStart).toBeLessThanOrEqual(BUDGET.atStart);
  expect(sizes.inAll).toBeLessThanOrEqual(BUDGET.inAll);
});
