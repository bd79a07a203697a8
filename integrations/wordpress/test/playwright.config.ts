import { defineConfig } from "@playwright/test";
import base from "../../../playwright.config.ts";

/** Apart from `npm test`, since it needs WordPress, PHP and MariaDB. The tests share one site, in their order. */
export default defineConfig(base, {
  testDir: ".",
  testMatch: "*.check.ts",
  workers: 1,
  fullyParallel: false,
  timeout: 120_000,
});
