import { exactText, textareaFor } from "../../examples/exact-text.ts";
import { BUNDLE, content, expect, hold, test, typeAtEnd } from "./host.ts";

const escaped = (text) => text.replace(/[&<"\r]/g, (character) => `&#${character.charCodeAt(0)};`);

const KINDS = {
  "an upgraded textarea": (text, attributes) => `<textarea id="body" ${attributes}>\n${escaped(text)}</textarea>
    <script type="module">
      import { upgradeTextarea } from "${BUNDLE}";
      upgradeTextarea("#body", { endpoint: "/macrobridge" }).catch((error) => { window.failure = error.message; });
    </script>`,
  "the element": (text, attributes) => `<script type="module" src="${BUNDLE}"></script>
    <macrobridge-editor id="body" endpoint="/macrobridge" value="${escaped(text)}" ${attributes}
      onerror="window.failure = event.message"></macrobridge-editor>`,
};

const MIXED = "\n<p>Café\r\ntwo</p>\n\r<p>Three</p>";
const ASSET = "<p>Look:</p>\n[[asset:image:42]]";

for (const [kind, field] of Object.entries(KINDS)) {
  const form = (text, attributes = 'name="body"', formAttributes = "") =>
    `<form method="post" action="/articles" ${formAttributes}>
      <fieldset><label for="body">Body</label>${field(text, attributes)}</fieldset>
      <input aria-label="Title"><button name="action" value="publish">Publish</button><button type="reset">Reset</button>
    </form>`;
  const publish = async (page) => {
    await page.getByRole("button", { name: "Publish" }).click();
    await page.waitForURL("**/articles");
  };
  const sent = (page) => page.evaluate(() => Object.fromEntries(new FormData(document.forms[0])));
  const set = (page, properties, selector = "#body") =>
    page.locator(selector).evaluate((element, values) => void Object.assign(element, values), properties);

  test.describe(kind, () => {
    for (const type of ["application/x-www-form-urlencoded", "multipart/form-data"]) {
      test(`sends the exact text beside the browser's, as ${type}`, async ({ page, host }) => {
        const submitted = await host(form(MIXED, 'name="post[body]"', `enctype="${type}"`));
        await typeAtEnd(page, "!");
        await publish(page);
        expect(submitted).toEqual([
          {
            "post[body]": "\r\n<p>Café\r\ntwo</p>\r\n\r\n<p>Three!</p>",
            "post[body_json]": JSON.stringify(MIXED.replace("Three", "Three!")),
            action: "publish",
          },
        ]);
      });
    }

    test("fires input for each edit and change on leaving, and none for a script's change", async ({ page, host }) => {
      await host(form("<p>One</p>"));
      await page.evaluate(() => {
        window.heard = [];
        for (const type of ["input", "change"])
          document.addEventListener(type, ({ target }) => heard.push(`${type} ${target.id} ${target.value}`));
      });
      await typeAtEnd(page, "ab");
      await page.getByLabel("Title").click();
      await content(page).click();
      await page.getByLabel("Title").click();
      await set(page, { value: "<p>[site:name]</p>" });
      await expect(content(page)).toHaveText("Harbour Post");
      expect(await page.evaluate("heard")).toEqual([
        "input body <p>Onea</p>",
        "input body <p>Oneab</p>",
        "change body <p>Oneab</p>",
      ]);
    });

    test("holds a submit until a macro's change has arrived, and sends it once", async ({ page, host }) => {
      const submitted = await host(form(ASSET, 'name="body"', 'onsubmit="sessionStorage.heard += 1"'));
      await page.evaluate(() => sessionStorage.setItem("heard", ""));
      await content(page).locator("img[alt=Pier]").click();
      const release = await hold(page, "preview");
      await page
        .getByRole("dialog")
        .getByLabel(/mode|size/i)
        .selectOption("thumbnail");
      await page.getByRole("button", { name: "Publish" }).dblclick();
      expect(await page.evaluate("sessionStorage.heard")).toBe("");
      release();
      await page.waitForURL("**/articles");
      expect(submitted).toMatchObject([{ body: expect.stringContaining('"thumbnail"'), action: "publish" }]);
      expect(await page.evaluate("sessionStorage.heard")).toBe("1");
    });

    test("is not submitted by Enter in a macro's form", async ({ page, host }) => {
      const submitted = await host(form(ASSET));
      await content(page).locator("img[alt=Pier]").click();
      await page.getByRole("dialog").getByLabel(/alt/i).fill("Dawn");
      expect(Object.keys(await sent(page))).toEqual(["body", "body_json"]);
      await page.keyboard.press("Enter");
      await expect(page.getByRole("dialog")).toBeHidden();
      expect((await sent(page)).body).toContain("Dawn");
      expect(submitted).toEqual([]);
    });

    test("goes back to its first text on reset, unless that is cancelled", async ({ page, host }) => {
      await host(form(MIXED, 'name="body"', 'onreset="return window.agreed === true"'));
      await typeAtEnd(page, "!");
      await page.getByRole("button", { name: "Reset" }).click();
      await typeAtEnd(page, "?");
      await expect(content(page)).toContainText("Three!?");
      await page.evaluate("window.agreed = true");
      await page.getByRole("button", { name: "Reset" }).click();
      await expect(content(page).locator("p").last()).toHaveText("Three");
      expect(JSON.parse((await sent(page)).body_json)).toBe(MIXED);
    });

    test("when required, stops the form while it is empty or emptied", async ({ page, host }) => {
      const submitted = await host(form("", 'name="body" required'));
      const expectRefusal = async () => {
        await page.getByRole("button", { name: "Publish" }).click();
        await expect(content(page)).toBeFocused();
        expect(await page.evaluate("body.validity.valueMissing && body.matches(':invalid')")).toBe(true);
      };
      await expect(content(page)).toHaveAttribute("aria-required", "true");
      await expectRefusal();
      await page.keyboard.type("a");
      await page.keyboard.press("Backspace");
      await expectRefusal();
      await set(page, { value: "<h2>Old</h2>\n<p>[site:name]</p>\n" });
      await expect(content(page)).toContainText("Harbour Post");
      await page.keyboard.press("Control+a");
      await page.keyboard.press("Delete");
      await expectRefusal();
      await page.keyboard.type("Hello");
      await page.evaluate("body.setCustomValidity('Too short')");
      expect(await page.evaluate("[document.forms[0].checkValidity(), body.validationMessage]")).toEqual([
        false,
        "Too short",
      ]);
      await page.evaluate("body.setCustomValidity('')");
      await publish(page);
      expect(submitted).toMatchObject([{ body: expect.stringContaining("Hello") }]);
    });

    test("follows disabled, a disabled fieldset and readonly", async ({ page, host }) => {
      await host(form("<p>[site:name]</p>", 'name="body" disabled'));
      const expectState = async (editable, names) => {
        await expect(content(page)).toHaveAttribute("contenteditable", editable);
        expect(Object.keys(await sent(page))).toEqual(names);
      };
      await expectState("false", []);
      await expect(content(page)).toBeDisabled();
      await set(page, { disabled: false });
      await expectState("true", ["body", "body_json"]);
      await set(page, { disabled: true }, "form > fieldset");
      await expectState("false", []);
      await set(page, { disabled: false }, "form > fieldset");
      await expectState("true", ["body", "body_json"]);
      await set(page, { readOnly: true });
      await expectState("false", ["body", "body_json"]);
      await content(page).getByText("Harbour Post").click();
      await expect(content(page)).toBeFocused();
      await page.keyboard.press("Backspace");
      await expect(page.getByRole("dialog")).toHaveCount(0);
      expect((await sent(page)).body).toBe("<p>[site:name]</p>");
    });

    test("is named and focused by its label, also by one around it", async ({ page, host }) => {
      await host(`<label><b>Summary</b> ${field(ASSET, "").replace(/<script.*<\/script>/s, "")}</label>
        ${/<script.*<\/script>/s.exec(field("", ""))[0]}`);
      await expect(content(page)).toHaveAccessibleName("Summary");
      await expect(page.getByRole("textbox")).toHaveCount(1);
      await page.getByText("Summary").click();
      await expect(content(page)).toBeFocused();
      await content(page).locator("img[alt=Pier]").click();
      await expect(page.getByRole("dialog")).toBeVisible();
      await page.keyboard.press("Tab");
      await expect(page.getByRole("dialog").locator(":focus")).toHaveCount(1);
    });

    test("keeps what is typed while the editor loads", async ({ page, host }) => {
      const release = await hold(page, "open");
      await host(form("<p>One</p>\r\n"));
      await typeAtEnd(page, "<p>Two</p>", page.locator("textarea"));
      release();
      await expect(content(page).locator("p")).toHaveText(["One", "Two"]);
      await expect(content(page)).toBeFocused();
      expect(JSON.parse((await sent(page)).body_json)).toBe("<p>One</p>\r\n<p>Two</p>");
    });

    test("stays a working textarea when the server refuses", async ({ page, host }) => {
      const submitted = await host(form("One\nTwo"), { authorize: () => false });
      await expect.poll(() => page.evaluate("window.failure")).toContain("not allowed");
      await typeAtEnd(page, "\nThree", page.getByRole("textbox", { name: "Body" }));
      await publish(page);
      expect(JSON.parse(submitted[0].body_json)).toBe("One\nTwo\nThree");
    });

    test("can be edited and sent when the handler is down", async ({ page, host }) => {
      await page.route("**/macrobridge/*", (route) => route.abort());
      const submitted = await host(form(MIXED));
      await typeAtEnd(page, "!");
      await publish(page);
      expect(JSON.parse(submitted[0].body_json)).toBe(`${MIXED}!`);
    });

    test("shows the author's text again after Back", async ({ page, host }) => {
      await host(form("<p>One</p>"));
      await typeAtEnd(page, " more");
      await publish(page);
      await page.goBack();
      await expect(content(page)).toHaveText("One more");
    });
  });
}

test("destroy gives the textarea back as it was, with the new text", async ({ page, host }) => {
  const markup = '<form><textarea name="body" style="color: red;" tabindex="3">One</textarea></form>';
  await host(markup);
  const result = await page.evaluate(async (bundle) => {
    const { upgradeTextarea } = await import(bundle);
    const options = { endpoint: "/macrobridge" };
    const editor = await upgradeTextarea("textarea", options);
    const refusals = await Promise.all(
      ["textarea", "#missing"].map((target) => upgradeTextarea(target, options).catch((error) => error.message)),
    );
    await editor.setSource("Two");
    editor.destroy();
    (await upgradeTextarea("textarea", options)).destroy();
    return { refusals, markup: document.forms[0].outerHTML, fields: [...new FormData(document.forms[0])] };
  }, BUNDLE);
  expect(result).toEqual({
    refusals: ["macrobridge: this textarea has an editor already.", "macrobridge: #missing is not a textarea."],
    markup,
    fields: [["body", "Two"]],
  });
});

test("the element takes early properties, and keeps its text when moved or given a format", async ({ page, host }) => {
  await host("<form></form><form></form><macrobridge-editor></macrobridge-editor>");
  await page.evaluate(async (bundle) => {
    window.field = document.querySelector("macrobridge-editor");
    Object.assign(field, { name: "body", value: "[site:name]", options: { endpoint: "/macrobridge" } });
    await import(bundle);
  }, BUNDLE);
  await expect(content(page)).toHaveText("Harbour Post");
  await typeAtEnd(page, " news");
  const fields = await page.evaluate(async () => {
    document.forms[0].append(field);
    await null;
    document.forms[1].append(field);
    field.setAttribute("format", "markdown");
    await new Promise((resolve) => field.addEventListener("load", resolve));
    return [...document.forms].map((form) => [...new FormData(form).values()]);
  });
  expect(fields).toEqual([[], ["[site:name] news", '"[site:name] news"']]);
  await expect(content(page)).toHaveText("[site:name] news");
});

test("a text that is not edited comes back from the page byte for byte", async ({ page, host }) => {
  const text = `${MIXED}</textarea>&amp;\r`;
  await host(`<form>${textareaFor(text)}</form>`);
  const sent = async () => new URLSearchParams(await page.evaluate(() => [...new FormData(document.forms[0])]));
  expect(exactText(await sent(), "body")).toBe(text.replace(/\r\n?/g, "\n"));
  await page.evaluate(
    `import("${BUNDLE}").then((api) => void api.upgradeTextarea("textarea", { endpoint: "/macrobridge" }))`,
  );
  await content(page).waitFor();
  expect(exactText(await sent(), "body")).toBe(text);
});
