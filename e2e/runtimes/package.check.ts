import { expect } from "@playwright/test";
import { inProject, ROOT, run, test } from "./support.ts";

const runTool = (name, ...args) => run(inProject(), inProject("node_modules/.bin", name), ...args);

test("publint finds no fault", () => runTool("publint", "macrobridge.tgz", "--strict"));

test("attw finds types for every entry, however it is resolved", () =>
  runTool("attw", "macrobridge.tgz", "--no-definitely-typed"));

test("a CommonJS project type-checks and runs", async () => {
  await run(
    inProject(),
    `${ROOT}/node_modules/.bin/tsc`,
    "bundles/types.cts",
    "--strict",
    "--module",
    "node16",
    "--skipLibCheck",
  );
  expect(await run(inProject(), "node", "bundles/types.cjs")).toContain("<em><b>Hi</b></em>");
});
