import { defineConfig } from "@playwright/test";
import base from "../../playwright.config.ts";

/** Apart from `npm test`, since `project` has large dependencies. */
export default defineConfig(base, {
  testDir: ".",
  testMatch: "*.check.ts",
  globalSetup: "./install.ts",
  reporter: "list",
  timeout: 300_000,
});
