import { expect, test } from "@playwright/test";
import { startDemo } from "../../scripts/start-demo.ts";
import { CARET_CASES, followSteps } from "./caret-cases.ts";
import { CLIPBOARD_CASES } from "./clipboard-cases.ts";
import { Driver } from "./driver.ts";
import { startSite } from "./site.ts";

/** Waits for an element, by selector and text, and clicks its middle with the mouse. */
async function click(page, selector, text = null) {
  const middleOf = ({ selector, text }) => {
    const element = [...document.querySelectorAll(selector)].find(
      (candidate) => text === null || candidate.textContent.trim() === text,
    );
    element?.scrollIntoView({ block: "center", behavior: "instant" });
    const box = element?.getBoundingClientRect();
    if (!box) return null;
    const middle = [box.x + box.width / 2, box.y + box.height / 2];
    return element.contains(document.elementFromPoint(...middle)) ? middle : null;
  };
  await expect.poll(() => page.evaluate(middleOf, { selector, text }), selector).not.toBeNull();
  await page.mouse.click(...(await page.evaluate(middleOf, { selector, text })));
}

const count = (page, selector) =>
  expect.poll(() => page.evaluate((selector) => document.querySelectorAll(selector).length, selector), selector);

/**
 * The tests for an engine that Playwright cannot drive as it is installed. `launch(origins)` gives `{ page, close }`,
 * where the page has Puppeteer's `goto`, `evaluate`, `keyboard` and `mouse.click`, and can reach those origins only.
 */
export function testEngine(launch) {
  test.describe.configure({ mode: "default" });
  const origins = new Set();
  const running = {};

  async function visit(url) {
    const { page } = running.browser;
    origins.add(new URL(url).origin);
    await page.goto(url);
    await page.evaluate(() => {
      window.pageErrors = [];
      addEventListener("error", ({ message }) => window.pageErrors.push(message));
      addEventListener("unhandledrejection", ({ reason }) => window.pageErrors.push(String(reason)));
    });
    return page;
  }

  test.beforeAll(async () => {
    running.site = await startSite();
    running.browser = await launch(origins);
    await visit(running.site.url);
  });

  test.afterEach(async () => {
    expect(await running.browser.page.evaluate(() => window.pageErrors.splice(0))).toEqual([]);
  });

  test.afterAll(async () => {
    await running.browser?.close();
    running.site?.stop();
    await running.demo?.stop();
  });

  for (const [kind, cases] of Object.entries({ caret: CARET_CASES, clipboard: CLIPBOARD_CASES })) {
    for (const each of cases) {
      test(`${kind}: ${each.name}`, async () => {
        expect(await followSteps(new Driver(running.browser.page), each)).toBe(each.saved);
      });
    }
  }

  // Last, since it leaves the test site.
  test("an author edits an asset and a token in place, and only those two macros change", async () => {
    running.demo = await startDemo();
    const stored = async () => (await (await fetch(`${running.demo.url}/api/articles/1`)).json()).source;
    const before = await stored();
    const page = await visit(`${running.demo.url}/articles/1`);
    // A select's own list is drawn by the system, so it is steered with the arrows.
    const choose = async (value) => {
      const option = `[role=dialog] option[value="${value}"]`;
      await count(page, option).toBe(1);
      const steps = await page.evaluate((option) => {
        const { index, parentNode } = document.querySelector(option);
        parentNode.focus();
        return index - parentNode.selectedIndex;
      }, option);
      await new Driver(page).press(...Array(Math.abs(steps)).fill(steps < 0 ? "ArrowUp" : "ArrowDown"));
      await click(page, "[role=dialog] button", "Apply");
      await count(page, "[role=dialog]").toBe(0);
    };

    await click(page, "button", "Edit");
    await click(page, '.ProseMirror [data-macro^="[[asset:image:42"] img');
    await choose("medium");
    await count(page, "[data-macro] img.asset-medium").toBe(1);
    await click(page, '.ProseMirror [data-macro="[site:name]"]');
    await choose("site:slogan");
    await click(page, "button", "Save");
    await count(page, ".ProseMirror").toBe(0);
    await count(page, ".prose img.asset-medium").toBe(1);
    expect(await stored()).toBe(
      before.replace('"mode":"thumbnail"', '"mode":"medium"').replace("[site:name]", "[site:slogan]"),
    );
  });
}
