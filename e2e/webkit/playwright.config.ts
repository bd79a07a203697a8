import { defineConfig } from "@playwright/test";
import base from "../../playwright.config.ts";

/** Apart from `npm test`, since WebKitGTK is there for Linux only and needs a display. */
export default defineConfig(base, { testDir: ".", testMatch: "webkit.check.ts", workers: 1 });
