import { test } from "@playwright/test";
import puppeteer from "puppeteer-core";
import { findTool } from "../scripts/tools.ts";
import { testEngine } from "./support/other-engines.ts";

// Playwright drives only its own build of Firefox, so Puppeteer drives the one that is installed.
const executablePath = findTool("firefox");

test.describe("in Firefox", () => {
  test.skip(!executablePath, "Firefox is not installed");
  testEngine(async (origins) => {
    // With no name lookups, Firefox can reach nothing but the site's own address.
    const extraPrefsFirefox = { "network.dns.disabled": true };
    const defaultViewport = { width: 1200, height: 800 };
    const browser = await puppeteer.launch({ browser: "firefox", executablePath, extraPrefsFirefox, defaultViewport });
    const page = await browser.newPage();
    await page.setRequestInterception(true);
    page.on("request", (request) =>
      origins.has(new URL(request.url()).origin) ? request.continue() : request.abort(),
    );
    return { page, close: () => browser.close() };
  });
});
