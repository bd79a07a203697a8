import { execSync } from "node:child_process";
import { chmodSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { bundleBrowser } from "./bundle-browser.js";
import { writeCommonJs } from "./commonjs.js";

rmSync("dist", { recursive: true, force: true });
execSync("tsc -p tsconfig.build.json", { stdio: "inherit" });
chmodSync("dist/server/src/cli/main.js", 0o755);
writeCommonJs();

mkdirSync("dist/browser");
for (const [name, text] of await bundleBrowser()) writeFileSync(`dist/browser/${name}`, text);
