import { findOnPath, findTool, run, TOOLS, type Tool } from "./tools.ts";

/** Installs the browsers and the Redis server that the tests need and this machine lacks. */

/** The browser tests take less than half as long in it as in the full Chromium. */
const HEADLESS_SHELL = "chromium-headless-shell";

const missing = (): Tool[] => (Object.keys(TOOLS) as Tool[]).filter((tool) => !findTool(tool));
const install = (...packages: string[]): boolean =>
  run("apt-get", "install", "-y", "-qq", "--no-install-recommends", "fonts-dejavu-core", ...packages);

const wantsShell = !process.env[TOOLS.chromium.variable] && !findOnPath(HEADLESS_SHELL);
const usesApt = process.getuid?.() === 0 && findOnPath("apt-get") !== undefined;

if (usesApt && (wantsShell || missing().length > 0) && run("apt-get", "update", "-qq")) {
  // On its own, since not every release has the package.
  if (wantsShell) install(HEADLESS_SHELL);
  if (missing().length > 0) install(...missing().map((tool) => TOOLS[tool].debianPackage));
}
if (missing().includes("chromium")) run("npx", "playwright", "install", "chromium");

for (const tool of missing()) {
  const { debianPackage, variable } = TOOLS[tool];
  const required = tool === "chromium" || Boolean(process.env.CI);
  console.error(
    `${tool} was not found${required ? "" : ", so its tests are skipped"}. Install ${debianPackage}, or set ${variable}.`,
  );
  if (required) process.exitCode = 1;
}
