import { mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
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

const pages = ["README.md", ...readdirSync(import.meta.dirname).map((name) => `docs/${name}`)];
for (const page of pages.filter((name) => name.endsWith(".md"))) {
  for (const sample of findSamples(read(page))) test(`${page}:${sample.line}`, () => check(sample));
}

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
