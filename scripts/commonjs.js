import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { posix } from "node:path";

/**
 * Writes `dist/cjs`. Node can require the ES modules, but TypeScript lets a CommonJS project import only what is
 * declared as CommonJS. So this holds a copy of the declarations, and for each entry a file that requires the real one.
 */
export function writeCommonJs() {
  for (const file of readdirSync("dist", { recursive: true })) {
    if (file.endsWith(".d.ts")) cpSync(`dist/${file}`, `dist/cjs/${file}`);
  }
  writeFileSync("dist/cjs/package.json", '{ "type": "commonjs" }\n');
  for (const entry of Object.values(JSON.parse(readFileSync("package.json", "utf8")).exports)) {
    const file = entry.require?.default;
    if (file)
      writeFileSync(file, `module.exports = require("${posix.relative(posix.dirname(file), entry.default)}");\n`);
  }
}
