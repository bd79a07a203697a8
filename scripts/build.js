import { execSync } from "node:child_process";
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { bundleBrowser } from "./bundle-browser.js";
import { minifyStyles, STYLE_MODULE } from "./minify-styles.js";

rmSync("dist", { recursive: true, force: true });
execSync("tsc -p tsconfig.build.json", { stdio: "inherit" });
chmodSync("dist/server/src/cli/main.js", 0o755);
for (const file of readdirSync("dist", { recursive: true }).filter((path) => STYLE_MODULE.test(path))) {
  writeFileSync(`dist/${file}`, minifyStyles(readFileSync(`dist/${file}`, "utf8")));
}

mkdirSync("dist/browser");
for (const [name, text] of await bundleBrowser()) writeFileSync(`dist/browser/${name}`, text);
