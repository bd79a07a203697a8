import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, parse } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { findSamples, isExcerpt, withAssertions } from "./samples.ts";

const root = join(import.meta.dirname, "..");
const read = (path) => readFileSync(join(root, path), "utf8");
const folder = mkdtempSync(join(tmpdir(), "macrobridge-samples-"));
symlinkSync(join(root, "node_modules"), join(folder, "node_modules"), "junction");
afterAll(() => rmSync(folder, { recursive: true }));

let count = 0;

async function check(sample) {
  if (sample.path) {
    if (!isExcerpt(sample.code, read(sample.path))) throw new Error(`This is not in ${sample.path}:\n${sample.code}`);
    return;
  }
  const file = join(folder, `sample-${++count}.ts`);
  writeFileSync(file, withAssertions(sample));
  await import(file);
}

const pages = [
  "README.md",
  "CONTRIBUTING.md",
  ...readdirSync(import.meta.dirname).map((name) => `docs/${name}`),
].filter((name) => name.endsWith(".md"));
for (const page of pages) {
  for (const sample of findSamples(read(page))) test(`${page}:${sample.line}`, () => check(sample));
}

test("the samples that are run also type-check under strict", () => {
  const files = pages.flatMap((page) =>
    findSamples(read(page)).flatMap(({ path, line, code }) => {
      const file = `${basename(page, ".md")}-${line}.ts`;
      if (!path) writeFileSync(join(folder, file), code);
      return path ? [] : file;
    }),
  );
  // As in a host's project, which need not have the repository's further checks.
  const compilerOptions = { strict: true, noUncheckedIndexedAccess: false, rootDir: parse(root).root };
  const config = { extends: join(root, "tsconfig.json"), compilerOptions, include: [], files };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify(config));
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  const { stdout, status } = spawnSync(join(root, "node_modules/.bin/tsc"), { cwd: folder, encoding: "utf8" });
  expect([stdout, status]).toEqual(["", 0]);
});

test("links between the pages lead to a file and a heading", () => {
  const anchorsIn = (text) =>
    Array.from(text.matchAll(/^#+ (.*)/gm), ([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = pages.flatMap((page) =>
    Array.from(
      read(page)
        .replace(/```[\s\S]*?```|`[^`\n]*`/g, "")
        .matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g),
    ).flatMap(([link, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      const found = existsSync(join(root, target)) && (!anchor || anchorsIn(read(target)).includes(anchor));
      return found ? [] : `${page}: ${link}`;
    }),
  );
  expect(broken).toEqual([]);
});

describe("the sample runner", () => {
  const run = (markdown) => check(findSamples(markdown)[0]);
  const fence = (code, language = "ts") => `\`\`\`${language}\n${code}\n\`\`\`\n`;
  const server = (code) => fence(`import { html } from "macrobridge/server";\n${code}`);

  test("checks values on the same line, on the next, and over several", async () => {
    await run(server('typeof html; // => "function"\n["é",\n 2];\n// => [\n//   "é", 2]\n// A remark.'));
    await expect(run(server("[1,\n 2];\n// => [\n//   1, 3]"))).rejects.toThrow("to deeply equal");
  });

  test.each([
    ["a wrong value", server("1 + 1; // => 3"), "to deeply equal"],
    ["a module that throws", server("missing();"), "missing is not defined"],
    ["a value after a declaration", server("const two = 2; // => 2"), "does not follow an expression"],
    ["a value that is prose", server("2; // => about two"), "is not a JavaScript value"],
    ["a sample of neither kind", fence("const two = 2;"), "must import"],
    ["markup that names no file", fence("<p>Hello</p>", "html"), "must import"],
    ["a sample inside a list", `- Step\n\n${fence("two();").replace(/^/gm, "  ")}`, "must import"],
    ["an excerpt that differs", `<!-- sample: package.json -->\n${fence('"name": "other",')}`, "is not in"],
    ["part of a line", `<!-- sample: package.json -->\n${fence('"macrobridge",')}`, "is not in"],
  ])("fails on %s", (_, markdown, message) => expect(run(markdown)).rejects.toThrow(message));

  test("accepts an excerpt that is indented in its file", () =>
    run(`<!-- sample: package.json -->\n\n${fence('"name": "macrobridge",')}`));
});
