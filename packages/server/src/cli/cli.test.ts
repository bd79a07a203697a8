import { spawn } from "node:child_process";
import { once } from "node:events";
import {
  chmodSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { text } from "node:stream/consumers";
import { afterAll, describe, expect, test } from "vitest";

const MAIN = join(import.meta.dirname, "./main.ts");
const TSX = new URL("../../../../node_modules/tsx/dist/loader.mjs", import.meta.url).href;
const INDEX = new URL("../index.ts", import.meta.url).href;
const root = mkdtempSync(join(tmpdir(), "macrobridge-cli-"));
afterAll(() => rmSync(root, { recursive: true }));

function folderWith(files) {
  const folder = mkdtempSync(join(root, "case-"));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

const start = (args, cwd) => spawn(process.execPath, ["--import", TSX, MAIN, ...args.split(" ")], { cwd });

async function run(args, { files = {}, cwd = folderWith(files), input = "" } = {}) {
  const child = start(args, cwd);
  child.stdin.end(input);
  const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
  return { stdout, stderr, status };
}

/** The JSON config that the manual shows. */
const DOCUMENTED = /```json\n([^`]*)```/.exec(
  readFileSync(join(import.meta.dirname, "../../../../docs/cli.md"), "utf8"),
)[1];

describe("render", () => {
  test("uses a JSON config, and reports mistakes apart from the page", async () => {
    const files = { "site.json": DOCUMENTED };
    expect(await run("render -c site.json", { files, input: "[tip][site:name][/tip]\r\n\r\n[site:x]" })).toEqual({
      stdout: '<aside class="tip">Harbour Post</aside>\n\n<p>[site:x]</p>',
      stderr: expect.stringMatching(/^<stdin>:3:1: warning macro-unknown: .*\n$/),
      status: 0,
    });
  });

  test("takes macros and a context from a module that keeps the process busy", async () => {
    const config = `import { tokens } from "${INDEX}"; setInterval(() => {}, 1000);
      export default { macros: [tokens({ user: { name: (context) => context.name } })], context: { name: "Ada" } };`;
    const files = { "c.mjs": config, "a.html": "<!doctype html><title>No</title><body>[user:name]</body>" };
    const { stdout } = await run("render --edit --config c.mjs a.html", { files });
    expect(stdout).toMatch(/^<span [^>]*data-macro="\[user:name\]"[^>]*>Ada<\/span>$/);
  });
});

describe("check", () => {
  test("goes on after what it cannot read, and ends with counts", async () => {
    const files = {
      "site/a.html": "<p>a\n <b>[gallery]</p>",
      "site/b.html": Buffer.alloc(9),
      "site/c/d.md": "# a\n### b",
      "site/e.png": "",
    };
    expect(await run("check site gone.html", { files })).toEqual({
      stdout: `site/a.html:2:2: warning markup-unclosed: <b> is not closed before </p>.
site/a.html:2:5: warning macro-unknown: [gallery] is not a macro of the format "full_html", so it does not expand.
site/b.html:1:1: error file-unreadable: Cannot be read: this is not text, or it is in an encoding that cannot be read, such as UTF-32.
site/c/d.md:2:5: warning a11y-heading-skipped: <h3> follows <h1>, which skips a level.
gone.html:1:1: error file-unreadable: Cannot be read: no such file or directory.

Checked 2 texts in 4 files: 2 errors, 3 warnings.
Problems: file-unreadable 2, a11y-heading-skipped 1, macro-unknown 1, markup-unclosed 1
Macros: none
Unknown macros: [gallery] 1
Tags: b 1, h1 1, h3 1, p 1
`,
      stderr: "",
      status: 2,
    });
  });

  test("exits with 1 for warnings, and with 0 when they are muted", async () => {
    const input = "<u>\x1b[2J</u><a href='/' \x1b[2J>a</a>";
    const warned = await run("check -q -f basic_html", { input });
    expect([warned.status, warned.stdout.includes("\x1b")]).toEqual([1, false]);
    const muted = await run("check -q -f basic_html --mute element-not-allowed,attribute-not-allowed", { input });
    expect(muted).toEqual({ stdout: "", stderr: "", status: 0 });
  });

  test("names the record of a missing asset in JSON", async () => {
    const config = `import { assets } from "${INDEX}"; export default { macros: [assets({ load: async () => [] })] };`;
    const input = '{"id":4,"body":"a"}\n{"id":5,"body":"\\n[[asset:image:9 {}]]"}\n';
    const { stdout, status } = await run("check --json -c c.mjs", { files: { "c.mjs": config }, input });
    expect(status).toBe(2);
    expect(JSON.parse(stdout)).toMatchObject({
      diagnostics: [{ file: "<stdin>", line: 2, column: 19, code: "asset-missing", record: "record 2, id 5" }],
      summary: { texts: 2, errors: 1, macros: { "[[asset]]": 1 } },
    });
  });

  test("stops with a plain message when its output is closed", async () => {
    const child = start("check a.jsonl", folderWith({ "a.jsonl": '{"body":"<b>"}\n'.repeat(20_000) }));
    child.stdout.once("data", () => child.stdout.destroy());
    const [stderr, [status]] = await Promise.all([text(child.stderr), once(child, "close")]);
    expect([stderr, status]).toEqual(["macrobridge: stopped, because the output was closed\n", 2]);
  });
});

describe("tidy", () => {
  test("flags override the config", async () => {
    const files = { "c.json": '{"tidy": {"output-xhtml": true, "indentSpaces": 8}}' };
    const { stdout } = await run("tidy -c c.json --indent no --newline crlf", { files, input: "<div><p>a<br>" });
    expect(stdout).toBe("<div>\r\n<p>a<br /></p>\r\n</div>\r\n");
  });

  test("--modify keeps links and modes, and leaves a file alone on an error", async () => {
    const cwd = folderWith({ "a/bad.html": '<a href="x>text', "real.htm": "<P>a" });
    chmodSync(join(cwd, "real.htm"), 0o640);
    symlinkSync("../real.htm", join(cwd, "a/link.html"));
    const { stderr, status } = await run("tidy --modify a", { cwd });
    expect([status, stderr]).toEqual([
      2,
      expect.stringMatching(/bad.html: a tag .* never ends.*\na\/link.html: tidied\n$/),
    ]);
    expect(readFileSync(join(cwd, "a/bad.html"), "utf8")).toBe('<a href="x>text');
    expect(readFileSync(join(cwd, "real.htm"), "utf8")).toBe("<p>a</p>\n");
    expect(statSync(join(cwd, "real.htm")).mode & 0o777).toBe(0o640);
    expect(lstatSync(join(cwd, "a/link.html")).isSymbolicLink()).toBe(true);
    expect(readdirSync(cwd).sort()).toEqual(["a", "real.htm"]);
  });

  test("--output writes a new file", async () => {
    const cwd = folderWith({});
    expect((await run("tidy -o out.html", { cwd, input: "<P>a" })).stdout).toBe("");
    expect(readFileSync(join(cwd, "out.html"), "utf8")).toBe("<p>a</p>\n");
  });
});

test.each([
  ["render .", /^macrobridge: \.: this is a folder/],
  ["check --jsno", /there is no option --jsno/],
  ["tidy --wrap wide", /--wrap must be a whole number/],
  ["render --format nope", /there is no format "nope"; there are "full_html"/],
  ["check --config throws.mjs", /^macrobridge: throws.mjs: no database/],
  ["check --config typo.json", /^macrobridge: typo.json: formast: is not an option/],
])("%s gives one plain line", async (args, message) => {
  const files = { "throws.mjs": 'throw new Error("no database")', "typo.json": '{"formast": {}}' };
  const { stdout, stderr, status } = await run(args, { files });
  expect([stdout, status, stderr.split("\n").length]).toEqual(["", 2, 2]);
  expect(stderr).toMatch(message);
});

test("the manual names every option that help does", async () => {
  const manual = readFileSync(join(import.meta.dirname, "../../../../docs/cli.md"), "utf8");
  for (const name of ["render", "check", "tidy"]) {
    const { command } = await import(`./${name}.ts`);
    const { describeOptions } = await import("./options.ts");
    for (const flag of describeOptions(command.options).match(/--[\w-]+/g)) expect(manual).toContain(`\`${flag}`);
  }
});

describe("check, on what sites export", () => {
  const item = (type, status) =>
    `<item><content:encoded><![CDATA[<b>a]]></content:encoded><wp:post_type>${type}</wp:post_type><wp:status>${status}</wp:status></item>`;
  const items =
    item("post", "publish") + item("post", "trash") + item("custom_css", "publish") + item("acf-field", "publish");
  const files = {
    "site/a.xml": `<br />\n<b>Warning</b>: oops\n<?xml version="1.0"?><rss xmlns:wp="http://wordpress.org/export/1.2/">${items}</rss>`,
    "site/b.jsonl": [
      { body_value: "<u>a</u>", body_format: "basic_html" },
      { body: { value: "<u>a</u>", format: "basic_html" }, format: "full_html" },
      { body: [{ value: "a", format: "filtered_html" }] },
      { source: '[clip=https://v.example/1] [n=30] <!-- wp:block {"ref":7} /-->' },
    ]
      .map((record) => JSON.stringify(record))
      .join("\n"),
  };

  test("reads only posts, past a PHP warning, and each record in its own format", async () => {
    const { diagnostics } = JSON.parse((await run("check --json site", { files })).stdout);
    expect(diagnostics.map(({ line, code }) => `${line} ${code}`)).toEqual([
      "3 markup-unclosed",
      "1 element-not-allowed",
      "2 element-not-allowed",
      "3 format-unknown",
      "4 macro-unknown",
      "4 macro-unknown",
    ]);
  });
});
