import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "@playwright/test";

/** The programs that tests drive. Each is found through its variable, on the PATH or in its usual place. */
export const TOOLS = {
  chromium: {
    variable: "CHROMIUM_PATH",
    debianPackage: "chromium",
    names: ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "google-chrome-stable"],
    places: ["/Applications/Google Chrome.app/Contents/MacOS/Google Chrome", chromium.executablePath()],
  },
  firefox: {
    variable: "FIREFOX_PATH",
    debianPackage: "firefox-esr",
    names: ["firefox-esr", "firefox"],
    places: ["/Applications/Firefox.app/Contents/MacOS/firefox"],
  },
  redis: { variable: "REDIS_SERVER_PATH", debianPackage: "redis-server", names: ["redis-server"], places: [] },
};

export type Tool = keyof typeof TOOLS;

export const findOnPath = (name: string): string | undefined =>
  (process.env.PATH ?? "")
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find((path) => existsSync(path));

export function findTool(tool: Tool): string | undefined {
  const { variable, names, places } = TOOLS[tool];
  return process.env[variable] ?? names.map(findOnPath).find(Boolean) ?? places.find((path) => existsSync(path));
}

/** Without these, Chromium calls its maker's hosts as it starts. */
export const CHROMIUM_ARGS = [
  "--disable-quic",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

export const chromiumOptions = (): { executablePath?: string; args: string[] } => ({
  executablePath: findTool("chromium"),
  args: CHROMIUM_ARGS,
});

export const run = (command: string, ...args: string[]): boolean =>
  spawnSync(command, args, { stdio: "inherit", env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" } }).status ===
  0;
