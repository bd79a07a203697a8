import { execFile } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { build } from "vite";
import { expect, test } from "./support/fixtures.ts";
import { followTutorial } from "./support/tutorial.ts";

const ROOT = join(import.meta.dirname, "..");
/** Without what `npm test` or a git hook tells its children about this checkout. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(GIT_(DIR|INDEX_FILE|WORK_TREE)|npm_config_(local_)?prefix)$/.test(name),
  ),
);

async function run(cwd, command, ...args) {
  const options = { cwd, env: { ...env, npm_config_prefer_offline: "true", npm_config_audit: "false" } };
  const { stdout } = await promisify(execFile)(command, args, options).catch((error) => {
    throw new Error(error.message + error.stdout);
  });
  return stdout;
}

/** The checkout as it is now, with changes that are not committed and without anything built. */
async function copyCheckout(target) {
  const files = await run(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  for (const file of files.split("\0"))
    if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(target, file));
}

/** Each turns a copy of the checkout into something to give to `npm install`. */
const SOURCES = {
  async "npm pack"(copy) {
    symlinkSync(join(ROOT, "node_modules"), join(copy, "node_modules"), "junction");
    return join(copy, (await run(copy, "npm", "pack")).trim().split("\n").at(-1));
  },
  async "a git URL"(copy) {
    const git = (...args) => run(copy, "git", "-c", "user.name=Test", "-c", "user.email=test@example.com", ...args);
    await git("init");
    await git("add", ".");
    await git("commit", "--no-gpg-sign", "--no-verify", "-m", "Test");
    return `git+${pathToFileURL(copy)}`;
  },
};

const FILES = {
  "package.json": '{ "type": "module", "private": true }',
  "post.html": '<p onclick="steal()">Hello</p>',
  "no-prosemirror.js": `export function resolve(specifier, context, next) {
    if (specifier.includes("prosemirror")) throw new Error("Loaded " + specifier);
    return next(specifier, context);
  }`,
  "render.js": `import { register } from "node:module";
    register("./no-prosemirror.js", import.meta.url);
    const { createRenderer, tokens } = await import("macrobridge/server");
    const renderer = createRenderer({ macros: [tokens({ site: { name: "Harbour Post" } })] });
    console.log((await renderer.render("*[site:name]*", { format: "markdown" })).html);
    console.log(await import("macrobridge/editor").catch((error) => error.message));`,
  "ssr.js": `import * as editor from "macrobridge/editor";
    import * as browser from "macrobridge/browser";
    editor.defineEditorElement();
    console.log(typeof editor.createEditor, typeof browser.upgradeTextarea);`,
  "types.ts": `import { createRenderer, defineMacro, html } from "macrobridge/server";
    import { createEditor } from "macrobridge/editor";
    import { upgradeTextarea } from "macrobridge/browser";
    const macro = defineMacro({ name: "hi", args: { n: { type: "number", default: 1 } }, render: () => html\`<b>Hi</b>\` });
    export const page: string = (await createRenderer({ macros: [macro] }).render("[hi]")).html;
    export const size: number = (await createEditor(document.body, { endpoint: "/" })).view.state.doc.nodeSize;
    export const text: string = document.createElement("macrobridge-editor").value;
    // @ts-expect-error
    upgradeTextarea("#body", { endpoint: 1 });
    // @ts-expect-error
    createRenderer().render(1);`,
  "client.js": 'import * as editor from "macrobridge/editor"; window.editor = editor;',
  "element.js": 'import "macrobridge/browser";',
};

for (const [source, prepare] of Object.entries(SOURCES)) {
  test.describe(`installed from ${source}`, () => {
    test.describe.configure({ mode: "serial" });
    let folder = "";
    let app = "";
    let installable = "";

    test.beforeAll(async () => {
      test.setTimeout(300_000);
      folder = mkdtempSync(join(tmpdir(), "macrobridge-package-"));
      app = join(folder, "app");
      mkdirSync(app);
      for (const [name, text] of Object.entries(FILES)) writeFileSync(join(app, name), text);
      await copyCheckout(join(folder, "copy"));
      installable = await prepare(join(folder, "copy"));
      await run(app, "npm", "install", installable);
    });
    test.afterAll(() => rmSync(folder, { recursive: true, force: true }));

    test("the server renders without loading ProseMirror", async () => {
      expect(await run(app, "node", "render.js")).toMatch(/^<p><em>Harbour Post<\/em><\/p>\s+Loaded prosemirror-/);
    });

    if (source === "npm pack") {
      test("the tutorial leads from an empty folder to a saved edit", async ({ page, origins }) => {
        test.setTimeout(300_000);
        const site = join(folder, "tutorial");
        cpSync(installable, join(site, basename(installable)));
        await followTutorial({ folder: site, run, page, origins });
      });
    }

    test("the command runs", async () => {
      expect(await run(app, join(app, "node_modules/.bin/macrobridge"), "render", "post.html")).toMatch(
        /^<p>Hello<\/p>\n?$/,
      );
    });

    test("the editor can be imported in Node", async () => {
      expect(await run(app, "node", "ssr.js")).toBe("function function\n");
    });

    for (const [module, resolution] of [
      ["nodenext", "nodenext"],
      ["esnext", "bundler"],
    ]) {
      test(`the types hold under ${resolution} resolution, without Node's`, async () => {
        const compilerOptions = {
          strict: true,
          noEmit: true,
          skipLibCheck: false,
          types: [],
          target: "es2022",
          module,
          moduleResolution: resolution,
        };
        writeFileSync(join(app, "tsconfig.json"), JSON.stringify({ compilerOptions, files: ["types.ts"] }));
        const files = await run(app, join(ROOT, "node_modules/.bin/tsc"), "--listFiles");
        expect(files).toContain("macrobridge/dist/server/src/index.d.ts");
        expect(files).not.toContain("@types/node/");
      });
    }

    const bundle = async (input) => {
      const options = { write: false, minify: false, rolldownOptions: { input: join(app, input) } };
      return (await build({ configFile: false, root: app, logLevel: "error", build: options })).output;
    };

    test("Vite bundles the editor with nothing of the server", async () => {
      const modules = (await bundle("client.js")).flatMap((chunk) => chunk.moduleIds ?? []);
      expect(modules).toContainEqual(expect.stringContaining("macrobridge/dist/editor/src/embed/editor.js"));
      expect(modules.filter((id) => /dist\/server\/|parse5|linkedom|markdown-it|browser-external/.test(id))).toEqual(
        [],
      );
    });

    test("the browser bundle defines the element, and names the licences of what it holds", async () => {
      expect((await bundle("element.js"))[0].code).toContain("customElements.define(");
      expect(readFileSync(join(app, "node_modules/macrobridge/dist/browser/LICENSES.md"), "utf8")).toContain(
        "prosemirror-view",
      );
    });
  });
}
