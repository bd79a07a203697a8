import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { bundleBrowser } from "../../../scripts/bundle-browser.js";

test("the browser bundle with all its chunks is at most 125 kB minified and gzipped", async () => {
  const files = [...(await bundleBrowser())].filter(([name]) => name !== "LICENSES.md");
  const bytes = files.reduce((sum, [, text]) => sum + gzipSync(text).length, 0);
  console.log(`${bytes} bytes in ${files.map(([name]) => name).join(", ")}`);
  expect(files.map(([name]) => name)).toContain("macrobridge.js");
  expect(bytes).toBeLessThanOrEqual(125_000);
});
