import { expect, test } from "@playwright/test";
import puppeteer from "puppeteer-core";
import { findTool } from "../scripts/tools.ts";
import { CARET_CASES, followSteps } from "./support/caret-cases.ts";
import { Driver } from "./support/driver.ts";
import { startSite } from "./support/site.ts";

// Playwright drives only its own build of Firefox, so Puppeteer drives the one that is installed.
const executablePath = findTool("firefox");

test.describe("in Firefox", () => {
  test.skip(!executablePath, "Firefox is not installed");
  test.describe.configure({ mode: "default" });
  const running = {};

  test.beforeAll(async () => {
    running.site = await startSite();
    // With no name lookups, Firefox can reach nothing but the site's own address.
    const extraPrefsFirefox = { "network.dns.disabled": true };
    running.browser = await puppeteer.launch({ browser: "firefox", executablePath, extraPrefsFirefox });
    const page = await running.browser.newPage();
    await page.setRequestInterception(true);
    page.on("request", (request) =>
      request.url().startsWith(`${running.site.url}/`) ? request.continue() : request.abort(),
    );
    await page.goto(running.site.url);
    running.editor = new Driver(page);
  });

  test.afterAll(async () => {
    await running.browser?.close();
    running.site?.stop();
  });

  for (const caretCase of CARET_CASES) {
    test(`caret: ${caretCase.name}`, async () => {
      expect(await followSteps(running.editor, caretCase)).toBe(caretCase.saved);
    });
  }
});
