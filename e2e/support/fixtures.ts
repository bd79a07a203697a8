import { test as base, expect } from "@playwright/test";
import { startDemo } from "../../scripts/start-demo.ts";
import { Driver } from "./driver.ts";
import { startSite } from "./site.ts";

export { expect };

export const test = base.extend({
  /** The origins of the servers that this test started. Every other request is aborted. */
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  origins: ({}, use) => use(new Set()),

  context: async ({ context, origins }, use) => {
    await context.route(
      (url) => url.protocol.startsWith("http") && !origins.has(url.origin),
      (route) => route.abort(),
    );
    const errors = [];
    context.on("weberror", (error) => errors.push(error.error().stack));
    await use(context);
    expect(errors).toEqual([]);
  },

  /** `serve(rendererOptions, siteOptions)` starts a test site and goes to it. */
  serve: async ({ page, origins }, use) => {
    const sites = [];
    await use(async (...options) => {
      const site = await startSite(...options);
      sites.push(site);
      origins.add(site.url);
      await page.goto(site.url);
      return site;
    });
    for (const site of sites) site.stop();
  },

  /** `open(source, format, editorOptions)` gives a driver, on the default test site unless one was served. */
  open: async ({ page, serve }, use) => {
    await use(async (source, format, { id, ...options } = {}) => {
      if (page.url() === "about:blank") await serve();
      return new Driver(page, id).open(source, format, options);
    });
  },

  /** The address of a demo with fresh data. */
  demo: async ({ origins }, use) => {
    const demo = await startDemo();
    origins.add(demo.url);
    await use(demo.url);
    await demo.stop();
  },
});
