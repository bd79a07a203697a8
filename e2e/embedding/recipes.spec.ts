import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { getRequestListener } from "@hono/node-server";
import vue from "@vitejs/plugin-vue";
import { createRenderer, defineMacro, toNodeHandler } from "macrobridge/server";
import { build, runnerImport } from "vite";
import { bundle as bundleEntry } from "../../demo/server/bundle.ts";
import { app as expressApp } from "../../examples/express.ts";
import { app as honoApp } from "../../examples/hono.ts";
import { content, expect, test, typeAtEnd } from "./host.ts";

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));
let bundle = null;

const SOURCES = { editor: "index.ts", react: "frameworks/react.ts", vue: "frameworks/vue.ts" };
const config = () => ({
  plugins: [vue()],
  configFile: false,
  logLevel: "error",
  resolve: {
    alias: Object.fromEntries(
      Object.entries(SOURCES).map(([name, file]) => [`macrobridge/${name}`, path(`../../packages/editor/src/${file}`)]),
    ),
  },
});

async function renderOnServer(name, source) {
  const { module } = await runnerImport(path("framework-server.ts"), config());
  return module[name](source);
}

async function bundleRecipes() {
  const { output } = await build({
    ...config(),
    base: "/assets/",
    build: {
      write: false,
      minify: false,
      assetsDir: "",
      rolldownOptions: { input: path("recipe-pages.ts"), output: { entryFileNames: "recipes.js" } },
    },
  });
  return output.map(({ fileName, code }) => [fileName, code]);
}

async function openPage(host, markup, endpoint = undefined) {
  bundle ??= bundleRecipes();
  await host(`<div id="place">${markup}</div><script type="module" src="/assets/recipes.js"></script>`, {
    files: await bundle,
    endpoint,
  });
}

async function openRecipe(page, host, name, source, endpoint = undefined) {
  await openPage(host, /React|Vue/.test(name) ? await renderOnServer(name, source) : "", endpoint);
  await page.evaluate(([name, source]) => window.recipes[name](source), [name, source]);
  return page.locator(".ProseMirror");
}

const expectSource = (page, source) => expect.poll(() => page.evaluate("getSource()")).toEqual(source);

async function expectCleanUnmount(page) {
  await page.evaluate("unmount()");
  await expect(page.locator("#place *")).toHaveCount(0);
}

for (const name of ["React", "Vue"]) {
  test(`${name}: the server's HTML hydrates, the text is bound both ways, and typing keeps its history`, async ({
    page,
    host,
  }) => {
    const complaints = [];
    page.on("console", (message) => /error|warning/.test(message.type()) && complaints.push(message.text()));
    const editor = await openRecipe(page, host, name, "<p>At [site:name]</p>\r\n<p>One</p>");
    await expect(editor).toContainText("At Harbour Post");
    await typeAtEnd(page, " two");
    await expectSource(page, "<p>At [site:name]</p>\r\n<p>One two</p>");
    await page.keyboard.press("Control+z");
    await expectSource(page, "<p>At [site:name]</p>\r\n<p>One</p>");
    await page.evaluate("void setSource('<h2>[user:name]</h2>')");
    await expect(editor.locator("h2")).toHaveText("Guest");
    await expectCleanUnmount(page);
    expect(complaints).toEqual([]);
  });
}

test("the documented tool, plugin, toolbar and iframe work", async ({ page, host }) => {
  await openPage(
    host,
    '<div></div><div></div><div></div><button value="bold">Strong</button><textarea>Framed</textarea>',
  );
  await page.evaluate(async () => {
    const [first, second, third, button, textarea] = document.querySelector("#place").children;
    const { openWithTool, openWithPlugin, openWithButtons, openInIframe } = window.examples;
    window.editors = await Promise.all([openWithTool(first), openWithPlugin(second), openWithButtons(third, [button])]);
    await openInIframe(textarea);
  });
  await page.getByRole("button", { name: "Sign off" }).click();
  await expect(content(page).first()).toHaveText("Yours, Harbour Post");
  await typeAtEnd(page, "(c) Ann", content(page).nth(1));
  await page.getByRole("button", { name: "Strong" }).click();
  await page.keyboard.type("a");
  await expect(page.getByRole("button", { name: "Strong" })).toHaveAttribute("aria-pressed", "true");
  expect(await page.evaluate("editors.map((editor) => editor.getSource())")).toEqual([
    "<p><em>Yours, [site:name]</em></p>",
    "<p>© Ann</p>",
    "<p><strong>a</strong></p>",
  ]);
  await expect(page.frameLocator("iframe").locator(".single-post .entry-content")).toHaveText("Framed");
});

const mustache = {
  name: "mustache",
  inAttributes: true,
  patterns: () => ({ opener: "\\{\\{name\\}\\}" }),
  parse: (_, start) => ({ kind: "single", name: "name", end: start + "{{name}}".length, args: {} }),
  print: () => "{{name}}",
};

for (const name of ["ProseMirror", "Tiptap"]) {
  test(`${name}: a macro's form opens on a click or Enter, Escape cancels and one undo reverts`, async ({
    page,
    host,
  }) => {
    const source = '<p>At [site:name], <strong>[[asset:image:42 {"mode":"medium"}]]</strong> today</p>[rule]<p>End</p>';
    const editor = await openRecipe(page, host, name, source);
    const image = editor.locator("img[alt=Pier]");
    const form = page.getByRole("dialog");
    await expect(editor).toContainText("At Harbour Post");
    await expect(editor.locator(".rule")).toHaveText("* * *");
    await expectSource(page, source);

    await image.click();
    await form.getByLabel(/mode|size/i).selectOption("thumbnail");
    await expect(image).toHaveAttribute("width", "100");
    await page.keyboard.press("Escape");
    await expect(image).toHaveAttribute("width", "200");
    await expectSource(page, source);

    await page.keyboard.press("Enter");
    await form.getByLabel(/mode|size/i).selectOption("thumbnail");
    await form.getByLabel(/alt/i).pressSequentially("Pier");
    await form.getByRole("button", { name: "Apply" }).click();
    await expect(form).toBeHidden();
    await expectSource(page, source.replace('"medium"', '"thumbnail","alt":"Pier"'));
    await page.keyboard.press("Control+z");
    await expectSource(page, source);

    await editor.locator(".rule").click();
    await form.getByRole("button", { name: "Remove" }).click();
    await expectSource(page, source.replace("[rule]", ""));
    await expectCleanUnmount(page);
  });

  test(`${name}: macros in bodies and addresses survive, and so does text about a macro`, async ({ page, host }) => {
    const source =
      '<p><a href="[site:url]/about">About</a> &#91;site:name] <code>[site:name]</code></p>' +
      '[tip title="a &amp; <b>"]<p>At [site:name]</p>[/tip]<p>End</p>';
    await openRecipe(page, host, name, source);
    const saved = await page.evaluate("getSource()");
    expect(saved).toContain('href="[site:url]/about">About</a> &#91;site:name] <code>');
    expect(saved).toContain('</p>[tip title="a &amp; <b>"]<p>At [site:name]</p>[/tip]<p>End</p>');
  });

  test(`${name}: a custom dialect's macro in an attribute is saved as written`, async ({ page, host }) => {
    const macros = [defineMacro({ name: "name", dialect: mustache, render: () => "Ann" })];
    const endpoint = toNodeHandler(createRenderer({ macros }).handler({ authorize: () => ({ formats: "all" }) }));
    await openRecipe(
      page,
      host,
      name,
      `<p><a href="/?u={{name}}">Profile</a></p><p><picture><img src="/img/{{name}}" alt=""></picture></p>`,
      endpoint,
    );
    const saved = await page.evaluate("getSource()");
    expect(saved).toContain('href="/?u={{name}}"');
    expect(saved).not.toContain("Ann");
  });

  test(`${name}: a macro's body and caption are shown, and the form changes them`, async ({ page, host }) => {
    const caption = '[caption]<img src="/img/pier.svg" alt=""> At dawn[/caption]';
    const editor = await openRecipe(page, host, name, `${caption}\n[tip]<p>At [site:name]</p>[/tip]<p>End</p>`);
    await expect(editor.locator("figcaption")).toHaveText("At dawn");
    await editor.locator(".tip").getByText("At Harbour Post").click();
    await page.getByRole("dialog").getByLabel("Content").fill("<p>For [user:name]</p>");
    await expect(editor.locator(".tip")).toHaveText("For Guest");
    await expectSource(page, `${caption}[tip]<p>For [user:name]</p>[/tip]<p>End</p>`);
  });

  test(`${name}: structure is read, and what the format forbids is not`, async ({ page, host }) => {
    const kept =
      "<h2>A &amp; B</h2><ul><li><p>[user:name]</p></li></ul><pre><code>a\n  b</code></pre><hr><p>x<br>y</p>";
    await openRecipe(
      page,
      host,
      name,
      `<script>alert(1)</script><p><a href="javascript:alert([1])">Link</a></p>${kept}`,
    );
    // The basic schema has no lists.
    await expectSource(page, `<p>Link</p>${name === "Tiptap" ? kept : kept.replace(/<\/?(ul|li)>/g, "")}`);
  });

  test(`${name}: a macro that a script inserts gets its preview`, async ({ page, host }) => {
    const editor = await openRecipe(page, host, name, "<p>Hello</p>");
    await page.evaluate(() => {
      const { schema, tr } = view.state;
      view.dispatch(tr.replaceSelectionWith(schema.nodes.macro.create({ source: "[user:name]" })));
    });
    await expect(editor).toHaveText("GuestHello");
    await expectSource(page, "<p>[user:name]Hello</p>");
  });
}

for (const [server, endpoint, file] of [
  ["Express", expressApp, "textarea.html"],
  ["Hono", getRequestListener(honoApp.fetch, { overrideGlobalObjects: false }), "element.html"],
]) {
  test(`${server} serves the form in ${file} to an author, and refuses a visitor`, async ({ page, context, host }) => {
    await context.addCookies([{ name: "session", value: "example", domain: "127.0.0.1", path: "/" }]);
    const submitted = await host(readFileSync(path(`../../examples/${file}`), "utf8"), { endpoint });
    await expect(content(page)).toHaveText("Welcome to Harbour Post.");
    await typeAtEnd(page, "..");
    await page.getByRole("button", { name: "Save" }).click();
    await expect.poll(() => submitted).toMatchObject([{ body: "Welcome to [site:name]..." }]);

    const body = JSON.stringify({ format: "full_html", source: "long ".repeat(30_000) });
    const post = (headers) =>
      fetch(new URL("/macrobridge/render", page.url()), {
        method: "POST",
        body,
        headers: { "content-type": "application/json", ...headers },
      });
    expect([(await post({ cookie: "session=example" })).status, (await post()).status]).toEqual([200, 403]);
  });
}

test("the README's editor opens its text", async ({ page, host }) => {
  const files = await bundleEntry(new URL("../../examples/first-editor.ts", import.meta.url));
  await host('<div id="body"></div><script type="module" src="/assets/first-editor.js"></script>', {
    files: [...files],
  });
  await expect(page.locator("#body .ProseMirror")).toHaveText("Welcome to Harbour Post.");
});
