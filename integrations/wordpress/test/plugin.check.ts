import { readFileSync } from "node:fs";
import { test as base, expect } from "@playwright/test";
import { SAMPLE_POST } from "./sample-post.ts";
import { addPost, PASSWORD, startWordPress, ZIP } from "./site.ts";

async function logIn(browser, site, user) {
  const context = await browser.newContext({ viewport: { width: 1400, height: 900 } });
  await context.route(
    ({ origin, protocol }) => protocol.startsWith("http") && origin !== site.url,
    (route) => route.abort(),
  );
  await context.request.post(`${site.url}/wp-login.php`, { form: { log: user, pwd: PASSWORD }, maxRedirects: 0 });
  return context.newPage();
}

const test = base.extend({
  /** WordPress, into which an administrator has uploaded the zip. */
  site: [
    async ({ browser }, use) => {
      const site = await startWordPress();
      try {
        const page = await logIn(browser, site, "admin");
        await page.goto(`${site.url}/wp-admin/plugin-install.php?tab=upload`);
        await page.locator("#pluginzip").setInputFiles(ZIP);
        await page.getByRole("button", { name: "Install Now" }).click();
        await page.getByRole("link", { name: "Activate Plugin" }).click();
        await expect(page.getByText("Plugin activated")).toBeVisible();
        await page.context().close();
        await use(site);
      } finally {
        await site.stop();
      }
    },
    { scope: "worker", timeout: 600_000 },
  ],
  /** `as(user)` gives a page on which that user is logged in. */
  as: async ({ browser, site }, use) => {
    const [pages, errors] = [[], []];
    await use(async (user) => {
      const page = await logIn(browser, site, user);
      page.on("pageerror", (error) => errors.push(error.stack));
      await page.addInitScript(() =>
        addEventListener("macrobridge-open", ({ detail }) => Object.assign(window, { editor: detail })),
      );
      pages.push(page);
      return page;
    });
    for (const page of pages) await page.context().close();
    expect(errors).toEqual([]);
  },
});

const stored = (site, id) => site.run("return get_post($input)->post_content;", id);
const contentOf = (page) => page.frameLocator("#postdivrich iframe").locator(".ProseMirror");

async function openPost(page, site, id) {
  await page.goto(`${site.url}/wp-admin/post.php?post=${id}&action=edit&macrobridge=1`);
  await page.waitForFunction(() => window.editor, null, { timeout: 30_000 });
  return contentOf(page);
}

async function typeAfter(page, words, text) {
  await words.click();
  await page.keyboard.press("End");
  await page.keyboard.type(text);
}

async function save(page, button = "#publish") {
  await page.locator(button).click();
  await page.locator("#message.updated").waitFor();
}

async function setField(page, name, value) {
  const form = page.getByRole("dialog");
  await form.getByLabel(name, { exact: true }).fill(value);
  await form.getByRole("button", { name: "Apply" }).click();
  await form.waitFor({ state: "detached" });
}

test("a shortcode that exists only in PHP is edited by click, and only the edits are stored", async ({ site, as }) => {
  const [id, page] = [addPost(site, SAMPLE_POST), await as("admin")];
  await page.goto(`${site.url}/wp-admin/edit.php`);
  await page.locator(`#post-${id}`).hover();
  await page.locator(`#post-${id}`).getByRole("link", { name: "Edit with macrobridge" }).click();
  const content = contentOf(page);
  await expect(content).toContainText("with a tide of 4 m at the north quay", { timeout: 30_000 });
  await expect(content).toContainText("PLEASE MOOR EARLY");
  expect(await page.evaluate(() => wp.autosave.server.postChanged())).toBe(false);
  await expect(content.locator(".harbour-notice")).toHaveCSS("border-left-width", "6px");

  await typeAfter(page, content.getByText("The ferry leaves"), " Hurry!");
  await content.locator(".tide").click();
  await page.getByRole("dialog").getByLabel("Height in metres").fill("5");
  await expect(content.locator(".tide")).toHaveText("5 m");
  if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT });
  await setField(page, "Height in metres", "5");
  await content.getByText("Mind the gap").click();
  await setField(page, "title", "Mind the step");
  await save(page);

  const edited = SAMPLE_POST.replace("=4", "=5").replace("gap", "step").replace("time.", "time. Hurry!");
  expect(stored(site, id)).toBe(edited);
  expect(site.run("return current(wp_get_post_revisions($input))->post_content;", id)).toBe(edited);
  await expect(contentOf(page)).toContainText("5 m", { timeout: 30_000 });
  await page.goto(`${site.url}/?p=${id}`);
  await expect(page.locator(".entry-content .tide")).toHaveText("5 m");
  await expect(page.locator(".harbour-notice")).toHaveText("Mind the step The ferry leaves on time. Hurry!");
});

test("autosave, preview and the lock work, and a script and CRLF stay", async ({ site, as }) => {
  const source = "\r\nOne\r\n\r\n<script>window.ran = 1</script>\r\n\r\nTwo \\ [tide height=1]";
  const [id, page] = [addPost(site, source), await as("admin")];
  const content = await openPost(page, site, id);
  await typeAfter(page, content.getByText("One"), "!");
  const autosaved = page.waitForResponse((response) => response.request().postData()?.includes("wp_autosave"));
  await page.evaluate(() => wp.autosave.server.triggerSave());
  await autosaved;
  expect(site.run("return wp_get_post_autosave($input)->post_content;", id)).toContain("One!");

  await typeAfter(page, content.getByText("One"), "?");
  const [preview] = await Promise.all([page.waitForEvent("popup"), page.locator("#post-preview").click()]);
  await expect(preview.locator(".entry-content")).toContainText("One!?", { timeout: 30_000 });
  expect(stored(site, id)).toBe(source);

  const other = await as("editor");
  await other.goto(`${site.url}/wp-admin/post.php?post=${id}&action=edit&macrobridge=1`);
  await expect(other.getByText("admin is currently editing")).toBeVisible();
  await save(page);
  expect(stored(site, id)).toBe(source.replace("One", "One!?"));
});

test("a shortcode that prints, warns, throws or exits costs only itself", async ({ site, as }) => {
  const page = await as("admin");
  const content = await openPost(
    page,
    site,
    addPost(site, "a [prints] b [warns] c [throws] d [exits] e [tide height=2]"),
  );
  await expect(content).toContainText(/Printed b Warned c.*d.*e 2 m/);
  await expect(content.locator("[data-mb-state=broken]")).toHaveCount(2);
  await expect(content).not.toContainText(/A warning|A secret|Gone/);
});

test("a block that renders on the server shows its output, and its attributes make its form", async ({ site, as }) => {
  const source =
    '<!-- wp:paragraph -->\n<p>News</p>\n<!-- /wp:paragraph -->\n\n<!-- wp:latest-posts {"postsToShow":1} /-->';
  const [id, page] = [addPost(site, source), await as("admin")];
  const items = (await openPost(page, site, id)).locator(".wp-block-latest-posts li");
  await expect(items).toHaveCount(1);
  await items.click();
  await setField(page, "Posts to show", "2");
  await expect(items).toHaveCount(2);
  await save(page);
  expect(stored(site, id)).toBe(source.replace(":1}", ":2}"));
});

test("embeds come from WordPress, and the picker uploads into its library", async ({ site, as }) => {
  const source = `${site.url}/song.mp3\n\n[embed]${site.url}/?p=1[/embed]\n\nEnd`;
  const [id, page] = [addPost(site, source), await as("admin")];
  const content = await openPost(page, site, id);
  await expect(content.locator("audio.wp-audio-shortcode")).toBeAttached();
  await expect(content.locator("iframe.wp-embedded-content")).toBeAttached();
  await typeAfter(page, content.getByText("End"), "\n");
  await page.evaluate(() => editor.run("library"));
  const buffer = await page.screenshot({ clip: { x: 0, y: 0, width: 40, height: 20 } });
  await page
    .getByRole("dialog")
    .locator("input[type=file]")
    .setInputFiles({ name: "pier.png", mimeType: "image/png", buffer });
  await expect(content.locator("img[class^=wp-image-]")).toBeVisible({ timeout: 30_000 });
  await page.evaluate(() => editor.run("library"));
  await expect(page.getByRole("dialog").getByText("pier")).toBeVisible({ timeout: 30_000 });
  await page.keyboard.press("Escape");
  await save(page);
  expect(stored(site, id).slice(source.length)).toMatch(
    /^\n\n<img src="\S+pier.png" alt="" width="40" height="20" class="wp-image-\d+">$/,
  );
});

test("the published article is edited in place, unless it has changed meanwhile", async ({ site, as }) => {
  const [id, page] = [addPost(site, SAMPLE_POST), await as("editor")];
  const edit = async (text) => {
    await page.getByRole("link", { name: "Edit in place" }).click();
    await typeAfter(page, page.locator(".entry-content.ProseMirror").getByText("The ferry leaves"), text);
  };
  await page.goto(`${site.url}/?p=${id}`);
  await edit(" Run!");
  if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT.replace(".png", "-in-place.png") });
  await Promise.all([page.waitForEvent("load"), page.getByRole("button", { name: "Save" }).click()]);
  await expect(page.locator(".harbour-notice")).toContainText("time. Run!");
  expect(stored(site, id)).toBe(SAMPLE_POST.replace("time.", "time. Run!"));

  await edit(" Late");
  site.run("wp_update_post(['ID' => $input, 'post_content' => 'Newer']);", id);
  await page.getByRole("button", { name: "Save" }).click();
  await expect(page.getByRole("alert")).toContainText("changed after you opened it");
  expect(stored(site, id)).toBe("Newer");
  expect(await (await fetch(`${site.url}/?p=${id}`)).text()).not.toContain("macrobridge");
});

test("the routes need the nonce and the right to edit, and keep a contributor within WordPress's rules", async ({
  site,
  as,
}) => {
  const page = await as("contributor");
  const own = addPost(site, "Mine", { post_author: 3, post_status: "draft" });
  const foreign = addPost(site, "Theirs");
  await openPost(page, site, own);
  const nonce = await (await page.request.get(`${site.url}/wp-admin/admin-ajax.php?action=rest-nonce`)).text();
  const post = (id, route, data, headers = { "x-wp-nonce": nonce }) =>
    page.request.post(`${site.url}/?rest_route=/macrobridge/v1/posts/${id}/${route}`, { headers, data });
  const render = (...sources) => ({ version: 1, action: "render", macros: sources.map((source) => ({ source })) });
  const statuses = [
    await post(own, "macros", render("[tide]"), {}),
    await post(foreign, "macros", { ...render("[tide]"), id: own }),
    await post(foreign, "lock", {}),
    await post(foreign, "save", { source: "x", opened: "" }),
    await post(own, "macros", render(...Array(51).fill("[tide]"))),
    await post(own, "macros", render("x".repeat(1_000_001))),
    await post(own, "macros", { ...render("[tide]"), version: 2 }),
  ].map((response) => response.status());
  expect(statuses).toEqual([401, 403, 403, 403, 413, 413, 400]);
  expect(await (await post(own, "macros", render("[notice]<script>x()</script>[/notice]"))).text()).not.toContain(
    "<script",
  );
  expect(await page.evaluate(() => editor.isEnabled("library"))).toBe(false);

  await page.evaluate(() => editor.setSource("Mine<script>x()</script>"));
  await save(page, "#save-post");
  expect(stored(site, own)).toBe("Minex()");
});

test("a post type can always open in the editor, also for a new post", async ({ site, as }) => {
  const page = await as("admin");
  await page.goto(`${site.url}/wp-admin/options-writing.php`);
  await page.getByRole("checkbox", { name: "Pages" }).check();
  await page.getByRole("button", { name: "Save Changes" }).click();
  await page.getByText("Settings saved").waitFor();
  await page.goto(`${site.url}/wp-admin/post-new.php?post_type=page`);
  await contentOf(page).click();
  await page.keyboard.type("New [tide height=3]");
  await expect(contentOf(page)).toHaveText("New 3 m", { timeout: 30_000 });
  await save(page);
  expect(stored(site, new URL(page.url()).searchParams.get("post"))).toBe("New [tide height=3]");
});

test("each corpus post takes one typed character, and is stored with only that change", async ({ site, as }) => {
  test.skip(!process.env.CORPUS, "Set CORPUS to a file that holds an array of { id, source }.");
  test.setTimeout(900_000);
  const posts = JSON.parse(readFileSync(process.env.CORPUS, "utf8"));
  const ids = site.run(
    "kses_remove_filters(); return array_map(fn ($post) => wp_insert_post(wp_slash(['post_title' => $post['id'], 'post_content' => $post['source'], 'post_author' => 1])), $input);",
    posts,
  );
  const before = site.run("return array_map(fn ($id) => get_post($id)->post_content, $input);", ids);
  const waiting = [...ids];
  const work = async (page) => {
    for (let id = waiting.shift(); id; id = waiting.shift()) {
      await openPost(page, site, id);
      const hasText = await page.evaluate(() => {
        const { view } = editor;
        const places = [];
        view.state.doc.descendants(
          ({ text }, pos) => void (text && /\w/.test(text) && places.push(pos + text.search(/\w/) + 1)),
        );
        const at = places[places.length >> 1];
        const { fromJSON } = Object.getPrototypeOf(view.state.selection.constructor);
        view.focus();
        if (at)
          view.dispatch(view.state.tr.setSelection(fromJSON(view.state.doc, { type: "text", anchor: at, head: at })));
        return !!at;
      });
      if (hasText) await page.keyboard.type("Ж");
      else textless.push(id);
      // The screen that follows is of no interest here, and would double the time.
      await page.route(
        "**/post.php",
        async (route) =>
          route.fulfill({ status: 200, body: String((await route.fetch({ maxRedirects: 0 })).status()) }),
        { times: 1 },
      );
      await page.locator("#save-post").click();
      await expect(page.locator("body")).toHaveText("302", { timeout: 30_000 });
    }
  };
  const textless = [];
  await Promise.all([work(await as("admin")), work(await as("admin"))]);
  const after = site.run("return array_map(fn ($id) => get_post($id)->post_content, $input);", ids);
  const typed = after.map((text, index) => (textless.includes(ids[index]) ? text : text.replace("Ж", "")));
  posts.forEach(({ id }, index) => {
    expect.soft(typed[index], id).toBe(before[index]);
    expect.soft(after[index].length - before[index].length, id).toBe(textless.includes(ids[index]) ? 0 : 1);
  });
  expect(textless.length).toBeLessThan(posts.length / 10);
  console.log(
    `${posts.length - textless.length} posts took a character, and ${textless.length} have no text to type in.`,
  );
});

test("deactivating leaves no trace in any post", async ({ site, as }) => {
  const page = await as("admin");
  await page.goto(`${site.url}/wp-admin/plugins.php`);
  await page.getByRole("link", { name: "Deactivate macrobridge" }).click();
  await page.getByText("Plugin deactivated").waitFor();
  const traces = `global $wpdb; return $wpdb->get_var("SELECT (SELECT COUNT(*) FROM wp_posts WHERE post_content LIKE '%macrobridge%' OR post_content LIKE '%data-macro%')
    + (SELECT COUNT(*) FROM wp_postmeta WHERE meta_key LIKE '%macrobridge%')");`;
  expect(site.run(traces)).toBe("0");
});
