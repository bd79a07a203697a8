import { writeFileSync } from "node:fs";
import { chromium } from "@playwright/test";
import UPNG from "upng-js";
import { startDemo } from "./start-demo.ts";
import { chromiumOptions } from "./tools.ts";

/* Records the README's animation from the demo, as an animated PNG. Run it with `npm run animation`. */

const TARGET = new URL("../docs/images/editing.png", import.meta.url);
const SIZE = { width: 880, height: 620 };
const COLOURS = 128;

const demo = await startDemo();
const browser = await chromium.launch(chromiumOptions());
const frames = [];
const delays = [];

/** Runs in the page. Screenshots have no pointer, so a ring marks what is clicked next. */
function drawOverlay({ caption, ring }) {
  for (const old of document.querySelectorAll(".recording")) old.remove();
  const add = (text, style) => {
    const element = Object.assign(document.createElement("div"), { className: "recording", popover: "manual" });
    element.textContent = text;
    element.style.cssText = `position:fixed;margin:0;pointer-events:none;box-sizing:border-box;${style}`;
    document.body.append(element);
    element.showPopover();
  };
  add(
    caption,
    "inset:0 0 auto;width:100%;padding:10px;border:0;background:#14202b;color:#fff;font:17px system-ui;text-align:center",
  );
  if (ring)
    add(
      "",
      `inset:${ring.y - 16}px auto auto ${ring.x - 16}px;width:32px;height:32px;border:4px solid #e8590c;border-radius:50%;background:none`,
    );
}

try {
  const page = await browser.newPage({ viewport: SIZE, reducedMotion: "reduce" });
  await page.route(
    (url) => url.origin !== demo.url,
    (route) => route.abort(),
  );
  let caption = "";
  const show = async (milliseconds, ring) => {
    await page.evaluate(drawOverlay, { caption, ring });
    frames.push(UPNG.toRGBA8(UPNG.decode(await page.screenshot({ animations: "disabled" })))[0]);
    delays.push(milliseconds);
  };
  const click = async (target) => {
    await target.scrollIntoViewIfNeeded();
    const { x, y, width, height } = await target.boundingBox();
    await show(900, { x: x + width / 2, y: y + height / 2 });
    await target.click();
  };
  const button = (name) => page.getByRole("button", { name, exact: true });
  const form = page.getByRole("dialog");

  await page.goto(`${demo.url}/articles/1`);
  caption = "A published page, rendered from text with macros";
  await show(1500);
  await click(button("Edit"));
  await button("Save").waitFor();

  caption = 'The picture is stored as [[asset:image:42 {"mode":"thumbnail", …}]]';
  await click(page.locator('[data-macro^="[[asset:image:42"] img'));
  await form.waitFor();
  await show(1800);
  caption = "Its form comes from the macro's declaration, and the server renders each change";
  await form.getByLabel("Mode").selectOption("medium");
  await page.locator("[data-macro] img.asset-medium").evaluate((image) => image.decode());
  await show(1800);
  await click(form.getByRole("button", { name: "Apply" }));
  await form.waitFor({ state: "hidden" });

  caption = 'Saving changes one word of the stored text: "thumbnail" becomes "medium"';
  await click(button("Save"));
  await page.locator(".ProseMirror").waitFor({ state: "detached" });
  await show(3000);
} finally {
  await browser.close();
  await demo.stop();
}

const animation = Buffer.from(UPNG.encode(frames, SIZE.width, SIZE.height, COLOURS, delays));
writeFileSync(TARGET, animation);
console.log(`${frames.length} frames, ${Math.round(animation.length / 1000)} kB`);
