import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { expect } from "@playwright/test";
import { findSamples } from "../../docs/samples.ts";
import { button } from "./demo.ts";

const TUTORIAL = readFileSync(new URL("../../docs/tutorial.md", import.meta.url), "utf8");

const expectShown = (text) => expect(TUTORIAL).toContain(`\`\`\`text\n${text}\`\`\``);

/** Does what the tutorial says, with its own commands and code, in a folder that holds only the packed package. */
export async function followTutorial({ folder, run, page, origins }) {
  for (const command of /```sh\n([^`]*)\n```/.exec(TUTORIAL)[1].split("\n")) await run(folder, ...command.split(" "));
  for (const { path, code } of findSamples(TUTORIAL)) writeFileSync(join(folder, basename(path)), code);
  expectShown(await run(folder, "node", "try.js"));

  const options = { cwd: folder, env: { ...process.env, PORT: "0" }, stdio: ["ignore", "pipe", "inherit"] };
  const server = spawn("node", ["server.js"], options);
  try {
    const [url] = /http:\S+/.exec(String(await once(server.stdout, "data")));
    origins.add(url);
    await page.goto(url);
    await page.getByRole("link", { name: "Edit" }).click();
    await page.locator(".ProseMirror .notice").click();
    await page.keyboard.type(" Bring a coat.");
    await page.getByRole("button", { name: /Notice/ }).click();
    await page.getByLabel("Tone").selectOption({ label: "Warning" });
    await expect(page.locator(".ProseMirror .notice.warning")).toBeVisible();
    await button(page, "Apply").click();
    await button(page, "Save").click();
    await expect(page.locator("article .notice.warning")).toHaveText("The ferry leaves at noon. Bring a coat.");
    expectShown(readFileSync(join(folder, "article.txt"), "utf8"));
  } finally {
    server.kill();
  }
}
