import axe from "axe-core";
import { pressEdit, storedArticle, switchRole } from "./support/demo.ts";
import { expect, test } from "./support/fixtures.ts";

/** The share of pixels that differ between two PNG files. Pixels that only one of them has count too. */
function differenceOf(page, shots) {
  return page.evaluate(
    async (files) => {
      const images = await Promise.all(
        files.map((file) => createImageBitmap(new Blob([Uint8Array.from(atob(file), (byte) => byte.charCodeAt(0))]))),
      );
      const [width, height] = ["width", "height"].map((side) => Math.max(...images.map((image) => image[side])));
      const [one, other] = images.map((image) => {
        const canvas = new OffscreenCanvas(width, height).getContext("2d");
        canvas.drawImage(image, 0, 0);
        return new Uint32Array(canvas.getImageData(0, 0, width, height).data.buffer);
      });
      return one.filter((pixel, index) => pixel !== other[index]).length / one.length;
    },
    shots.map((shot) => shot.toString("base64")),
  );
}

for (const width of [1200, 360]) {
  test(`at ${width} px, each WYSIWYG article and its unfocused editor differ in under 0.1% of pixels`, async ({
    page,
    demo,
  }) => {
    // Tall enough that nothing scrolls under the sticky toolbar.
    await page.setViewportSize({ width, height: 3000 });
    const compared = [];
    for (const id of [1, 2, 3, 4, 5, 6]) {
      const { source, format } = await storedArticle(page, demo, id);
      const { editability } = await (
        await page.request.post(`${demo}/macrobridge/render`, { data: { source, format } })
      ).json();
      if (editability !== "wysiwyg") continue;
      await page.goto(`${demo}/articles/${id}`);
      const clip = await page.locator(".prose").boundingBox();
      const shoot = async () => {
        await page.evaluate(() =>
          Promise.all([...document.querySelectorAll("img[src]")].map((image) => image.decode())),
        );
        return page.screenshot({ clip });
      };
      const published = await shoot();
      await pressEdit(page);
      await page.locator(".ProseMirror").blur();
      expect.soft(await page.locator(".ProseMirror").boundingBox(), `article ${id}`).toEqual(clip);
      expect.soft(await differenceOf(page, [published, await shoot()]), `article ${id}`).toBeLessThan(0.001);
      compared.push(id);
    }
    expect(compared).toEqual([1, 2, 3, 6]);
  });
}

const SCREENS = {
  "/": ".tile",
  "/articles/3": ".prose",
  "/articles/4": ".prose",
  "/articles/1/edit": ".ProseMirror",
  "/articles/1/revisions": "section",
  "/assets": ".tile",
  "/assets/42": "form.card",
  "/formats": "table",
  "/formats/guide": "#verdict",
  "/playground": "#playground-stages details",
  "/help": ".entry",
  "/nowhere": "h1",
};

for (const [width, colorScheme] of [
  [1200, "light"],
  [360, "dark"],
]) {
  test(`at ${width} px in ${colorScheme}, every screen fits, passes axe and keeps to its security policy`, async ({
    page,
    demo,
  }) => {
    await page.setViewportSize({ width, height: 800 });
    await page.emulateMedia({ colorScheme });
    const complaints = [];
    page.on("console", (message) => /Content.Security.Policy/.test(message.text()) && complaints.push(message.text()));
    page.on(
      "request",
      (request) => !request.url().startsWith(demo) && /^http/.test(request.url()) && complaints.push(request.url()),
    );
    await page.addInitScript(axe.source);
    async function check(name) {
      const found = await page.evaluate(async () => ({
        // Axe would fetch the style sheets and media again.
        violations: (await window.axe.run({ preload: false })).violations.map(
          ({ id, nodes }) => `${id}: ${nodes[0].html}`,
        ),
        overflow: document.documentElement.scrollWidth - document.documentElement.clientWidth,
      }));
      expect.soft(found, name).toEqual({ violations: [], overflow: 0 });
    }

    await page.goto(`${demo}/articles/1`);
    await pressEdit(page);
    await check("editing in place");
    await switchRole(page, "Administrator");
    for (const [path, ready] of Object.entries(SCREENS)) {
      await page.goto(demo + path);
      await page.locator(ready).first().waitFor();
      await check(path);
    }
    expect(complaints).toEqual([]);
  });
}
