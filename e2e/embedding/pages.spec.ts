import { readFileSync } from "node:fs";
import { CONTENT_STYLES } from "../../packages/editor/src/overlay/content-styles.ts";
import { CONTROL_STYLES } from "../../packages/editor/src/overlay/control-styles.ts";
import { FORM_STYLES } from "../../packages/editor/src/overlay/form-styles.ts";
import { BUNDLE, content, expect, test, typeAtEnd } from "./host.ts";

const SCRIPT = `<script type="module" src="${BUNDLE}"></script>`;
const element = (text, attributes = "") =>
  `<macrobridge-editor endpoint="/macrobridge" value='${text}' ${attributes}></macrobridge-editor>`;
const ASSET = "[[asset:image:42]]";
const values = (page) => page.locator("macrobridge-editor").evaluateAll((all) => all.map(({ value }) => value));

async function changeMode(page, editor = content(page)) {
  await editor.locator("img[alt=Pier]").click();
  await page
    .getByRole("dialog")
    .last()
    .getByLabel(/mode|size/i)
    .selectOption("thumbnail");
  await expect(editor.locator("img[alt=Pier]")).toHaveAttribute("width", "100");
}

async function apply(page) {
  await page.getByRole("button", { name: "Apply" }).click();
  await expect(page.getByRole("button", { name: "Apply" })).toBeHidden();
}

test("several editors share a page, each with its own format, text and history", async ({ page, host }) => {
  await host(SCRIPT + element(ASSET) + element(ASSET) + element("*One*", 'format="markdown"'));
  await expect(content(page)).toHaveCount(3);
  await changeMode(page, content(page).nth(1));
  await apply(page);
  await typeAtEnd(page, " two", content(page).nth(2));
  await content(page).first().press("Control+z");
  expect(await values(page)).toEqual([ASSET, expect.stringContaining("thumbnail"), "*One* two"]);

  await page.evaluate(() => document.querySelector("macrobridge-editor").remove());
  await content(page).first().press("Control+z");
  expect(await values(page)).toEqual([ASSET, "*One* two"]);
  expect(await page.evaluate("document.adoptedStyleSheets.length")).toBe(1);
});

test("in a modal dialog, a form can be used and Escape closes only the form", async ({ page, host }) => {
  await host(`${SCRIPT}<dialog style="width: 500px; height: 200px; transform: scale(1); overflow: hidden">
    <form method="dialog">${element(ASSET)}</form></dialog>`);
  await page.evaluate(() => document.querySelector("dialog").showModal());
  await changeMode(page);
  await page.keyboard.press("Escape");
  await expect(content(page)).toBeFocused();
  expect(await values(page)).toEqual([ASSET]);
  await changeMode(page);
  await apply(page);
  await expect(page.locator("dialog")).toBeVisible();
  expect(await values(page)).toEqual([expect.stringContaining("thumbnail")]);
});

test("in a shadow root, it is styled, takes typing and opens forms", async ({ page, host }) => {
  await host(`${SCRIPT}<div><template shadowrootmode="open">${element(`${ASSET}<p>One</p>`)}</template></div>`);
  await changeMode(page);
  await expect(page.getByRole("dialog")).toHaveCSS("position", "fixed");
  await apply(page);
  await content(page).getByText("One").click();
  await page.keyboard.type(" two");
  expect(await values(page)).toEqual([expect.stringMatching(/thumbnail.*<p>One two<\/p>/s)]);
});

test("the bundle's minified styles mean what their source does", async ({ page, host }) => {
  await host(SCRIPT + element(""));
  await content(page).waitFor();
  await page.waitForFunction(() =>
    [...document.adoptedStyleSheets[0].cssRules].some(({ cssText }) => cssText.includes(".mb-picker")),
  );
  const [built, written] = await page.evaluate(
    async (source) => {
      const sheets = [document.adoptedStyleSheets[0], await new CSSStyleSheet().replace(source)];
      // Values with a variable in them are kept as they are written.
      return sheets.map(({ cssRules }) => Array.from(cssRules, ({ cssText }) => cssText.replace(/(,|\s)\s*/g, "$1")));
    },
    CONTROL_STYLES + CONTENT_STYLES + FORM_STYLES,
  );
  expect(built).toEqual(expect.arrayContaining(written));
});

test("a strict Content-Security-Policy reports no violation", async ({ page, host }) => {
  const policy =
    "default-src 'none'; script-src 'self'; connect-src 'self'; img-src 'self'; require-trusted-types-for 'script'";
  await page.addInitScript(() => {
    window.violations = [];
    document.addEventListener("securitypolicyviolation", (event) => violations.push(event.effectiveDirective));
  });
  const text = `${ASSET}<table><tr><td>Cell</td></tr></table><!-- note --><p style="color: red">One [site:name]</p>`;
  await host(SCRIPT + element(text) + element("# [site:name]", 'format="markdown"'), {
    headers: { "content-security-policy": policy },
  });
  const editor = content(page).first();
  await expect(editor.getByText("One")).toHaveCSS("color", "rgb(255, 0, 0)");
  await changeMode(page, editor);
  await apply(page);
  await typeAtEnd(page, " two", editor);
  for (const key of ["Control+a", "Control+b", "Control+c", "Control+v"]) await page.keyboard.press(key);
  await page.evaluate(() => document.querySelector("macrobridge-editor").editor.toggleSource());
  await expect(editor).toContainText("[site:name]");

  // One violation of the test's own shows that all earlier ones have been delivered.
  await page.evaluate(() => document.body.append(Object.assign(new Audio(), { src: "/img/sound" })));
  await expect.poll(() => page.evaluate("violations")).toEqual(["media-src"]);
});

test("every request carries the current CSRF token, through headers or the host's own fetch", async ({
  page,
  host,
}) => {
  const tokens = [];
  await host(readFileSync(new URL("../../examples/csrf.html", import.meta.url), "utf8"), {
    authorize: (request) => tokens.push(request.headers.get("x-csrf-token")) && { formats: "all" },
  });
  await content(page).waitFor();
  await page.evaluate(() => document.querySelector("meta[name=csrf-token]").setAttribute("content", "renewed"));
  await typeAtEnd(page, "[site:name]");
  await expect(content(page)).toHaveText("Harbour Post");
  await page.locator("macrobridge-editor").evaluate(async (field) => {
    const withToken = (url, init) => fetch(url, { ...init, headers: { ...init.headers, "x-csrf-token": "own" } });
    field.options = { fetch: withToken };
    await new Promise((resolve) => field.addEventListener("load", resolve));
  });
  expect([...new Set(tokens)]).toEqual(["4f9c2e", "renewed", "own"]);
});

const WAYS_TO_OPEN = {
  createEditor: (api, form, options, source) => api.createEditor(form, { ...options, source }),
  upgradeTextarea: (api, form, options, value) =>
    api.upgradeTextarea(form.appendChild(Object.assign(document.createElement("textarea"), { value })), options),
  "the element": async (_, form, options, value) => {
    const field = form.appendChild(Object.assign(document.createElement("macrobridge-editor"), { options, value }));
    await new Promise((resolve) => field.addEventListener("load", resolve, { once: true }));
    return { view: field.editor.view, destroy: () => field.remove() };
  },
};

/** Runs in the page. Keeps the timers and animation frames that are still to come in `window.timers`. */
function watchTimers() {
  window.timers = new Set();
  for (const [start, stop] of [
    ["setTimeout", "clearTimeout"],
    ["setInterval", "clearInterval"],
    ["requestAnimationFrame", "cancelAnimationFrame"],
  ]) {
    const [nativeStart, nativeStop] = [window[start], window[stop]];
    window[start] = (callback, delay) => {
      const id = nativeStart((time) => {
        if (start !== "setInterval") timers.delete(start + id);
        callback(time);
      }, delay);
      // Shorter ones, such as ProseMirror's after a blur, run out at once.
      if (!(start === "setTimeout" && (delay ?? 0) <= 60)) timers.add(start + id);
      return id;
    };
    window[stop] = (id) => {
      timers.delete(start + id);
      nativeStop(id);
    };
  }
}

for (const [way, open] of Object.entries(WAYS_TO_OPEN)) {
  test(`destroy leaves no listener, timer, element or object behind: ${way}`, async ({ page, host }) => {
    await host("<form></form><input>");
    const cdp = await page.context().newCDPSession(page);
    const listeners = async () => {
      const found = [];
      for (const expression of ["window", "document", "document.forms[0]", "visualViewport"]) {
        const { result } = await cdp.send("Runtime.evaluate", { expression });
        const reply = await cdp.send("DOMDebugger.getEventListeners", { objectId: result.objectId });
        found.push(...reply.listeners.map(({ type }) => `${expression} ${type}`));
      }
      return found;
    };
    await page.locator("input").click();
    const before = await listeners();
    await page.evaluate(watchTimers);
    await page.evaluate(`(async () => {
      const options = { endpoint: "/macrobridge", draft: {} };
      const open = ${open};
      window.editor = await open(await import("${BUNDLE}"), document.forms[0], options, "${ASSET}<p>One</p>");
      window.parts = { view: new WeakRef(editor.view), dom: new WeakRef(editor.view.dom), draft: new WeakRef(options.draft) };
    })()`);

    // Locators would hold on to the elements that they find.
    await page.evaluate("editor.view.focus()");
    await page.keyboard.press("Control+End");
    await page.keyboard.type(" two");
    await page.evaluate("document.querySelector('img[alt=Pier]').click()");
    await expect.poll(() => page.evaluate("!!document.querySelector('[role=dialog]')")).toBe(true);
    expect(await listeners()).not.toEqual(before);

    expect(await page.evaluate("editor.destroy(), delete window.editor, [...timers]")).toEqual([]);
    expect(await listeners()).toEqual(before);
    expect(await page.evaluate("document.querySelectorAll('main :not(form, input, textarea)').length")).toBe(0);
    // The browser remembers the last place where something was typed.
    await page.locator("input").pressSequentially("x");
    const alive = async () => {
      await page.requestGC();
      return page.evaluate("Object.keys(parts).filter((name) => parts[name].deref())");
    };
    await expect.poll(alive).toEqual([]);
  });
}

test("a misspelt option gives one warning", async ({ open, page }) => {
  const warnings = [];
  page.on("console", (message) => message.type() === "warning" && warnings.push(message.text()));
  for (const source of ["a", "b"]) await open(source, "full_html", { contentclass: "prose", label: "Body" });
  expect(warnings).toEqual([expect.stringContaining("options.contentclass is not a setting")]);
});
