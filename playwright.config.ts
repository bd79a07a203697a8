import { defineConfig } from "@playwright/test";
import { chromiumOptions } from "./scripts/tools.ts";

export default defineConfig({
  testDir: "e2e",
  testMatch: "**/*.spec.ts",
  fullyParallel: true,
  workers: 2,
  retries: 0,
  forbidOnly: Boolean(process.env.CI),
  timeout: 60_000,
  reporter: "dot",
  use: { launchOptions: chromiumOptions(), viewport: { width: 1200, height: 800 } },
});
