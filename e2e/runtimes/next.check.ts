import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { ENV, inProject, run, test } from "./support.ts";

/** The server takes no port 0, so one is borrowed from a listener that is closed again. */
async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return String(port);
}

test("a standalone Next.js build edits and publishes", async ({ page, origins }) => {
  const app = inProject("next");
  await run(app, inProject("node_modules/.bin/next"), "build");
  // Away from the project, so that it has only the files that Next.js traced.
  const folder = mkdtempSync(join(tmpdir(), "macrobridge-next-"));
  cpSync(join(app, ".next/standalone"), folder, { recursive: true, verbatimSymlinks: true });
  cpSync(join(app, ".next/static"), join(folder, "next/.next/static"), { recursive: true });
  const env = { ...ENV, HOSTNAME: "127.0.0.1", PORT: await freePort() };
  const server = spawn("node", ["next/server.js"], { cwd: folder, env, stdio: ["ignore", "ignore", "inherit"] });
  const origin = `http://127.0.0.1:${env.PORT}`;
  origins.add(origin);
  const stored = () => fetch(`${origin}/api/save`).then((response) => response.text(), String);
  try {
    await expect.poll(stored, { timeout: 60_000 }).toContain("Hello");
    await page.goto(`${origin}/edit`);
    await page.locator(".ProseMirror").getByText("Harbour Post").click();
    await page.getByRole("dialog").getByRole("combobox").selectOption("site:slogan");
    await page.getByRole("button", { name: "Apply" }).click();
    await expect(page.getByRole("dialog")).toHaveCount(0);
    await page.locator(".ProseMirror p").click();
    await page.keyboard.type("!");
    await page.getByRole("button", { name: "Publish" }).click();
    await expect(page.locator("#article")).toHaveText("Hello from From the quay!");
    await expect(page.locator("#markdown strong")).toHaveText("b");
    await expect(page.locator("#comment a")).toHaveAttribute("href", "https://www.example.org");
    expect(await stored()).toBe("<p>Hello  from [site:slogan]!</p>");
  } finally {
    server.kill();
    rmSync(folder, { recursive: true, force: true });
  }
});
