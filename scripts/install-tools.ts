import { findTool, run, TOOLS, type Tool } from "./tools.ts";

/** Installs the browsers and the Redis server that the tests need and this machine lacks. */

const missing = (): Tool[] => (Object.keys(TOOLS) as Tool[]).filter((tool) => !findTool(tool));

if (missing().length > 0 && process.platform === "linux" && process.getuid?.() === 0) {
  const packages = missing().map((tool) => TOOLS[tool].debianPackage);
  if (run("apt-get", "update", "-qq"))
    run("apt-get", "install", "-y", "-qq", "--no-install-recommends", "fonts-dejavu-core", ...packages);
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
