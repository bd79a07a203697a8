import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, afterEach, describe, expect, test, vi } from "vitest";
import { loadConfig } from "./config.ts";
import { command as render } from "./render.ts";
import { command as tidy } from "./tidy.ts";

const folder = mkdtempSync(join(tmpdir(), "macrobridge-terminal-"));
const file = join(folder, "post.html");
const TEXT = "a\x1b]0;title\x07\x9b2J\u202eb\tc\nd";
writeFileSync(file, `<pre>${TEXT}</pre>`);
afterAll(() => rmSync(folder, { recursive: true }));
afterEach(() => vi.unstubAllGlobals());

describe.each(Object.entries({ render, tidy }))("%s", (_, command) => {
  async function outputTo(isTTY) {
    const config = await loadConfig(undefined);
    let output = "";
    const write = (text) => {
      output += text;
      return true;
    };
    vi.stubGlobal("process", Object.create(process, { stdout: { value: { isTTY, write } } }));
    await command.run([file], {}, config);
    return output;
  }

  test("spells out control characters for a terminal", async () => {
    expect(await outputTo(true)).toBe("<pre>a\\u001b]0;title\\u0007\\u009b2J\\u202eb\tc\nd</pre>\n");
  });

  test("writes them as they are to a pipe", async () => {
    expect(await outputTo(false)).toContain(TEXT);
  });
});
