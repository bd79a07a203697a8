import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { findOnPath, run } from "../tools.ts";

/* Finds WordPress and PHP, or gets them from Debian's packages. Nothing here starts a server. */

const CACHE = fileURLToPath(new URL("../../node_modules/.cache", import.meta.url));
const UNPACKED = join(CACHE, "wordpress");

let hasLists = false;

function needApt(what: string): void {
  if (process.getuid?.() !== 0 || !findOnPath("apt-get")) throw new Error(what);
  if (!hasLists) hasLists = run("apt-get", "update", "-qq");
}

/** The path of `php`, with the extensions that are named. */
export function findPhp(...extensions: string[]): string {
  const php = findOnPath("php");
  const loaded = php ? execFileSync(php, ["-m"], { encoding: "utf8" }).toLowerCase() : "";
  if (php && extensions.every((name) => loaded.includes(name))) return php;
  const packages = ["cli", ...extensions].map((name) => `php-${name}`);
  const missing = `PHP was not found, or lacks an extension. Install ${packages.join(" ")}.`;
  needApt(missing);
  const installed = run("apt-get", "install", "-y", "-qq", "--no-install-recommends", ...packages) && findOnPath("php");
  if (!installed) throw new Error(missing);
  return installed;
}

/** Installing the package would bring Apache, so it is only unpacked. Its links to other packages then lead nowhere. */
function unpack(): void {
  needApt("WordPress was not found. Set WORDPRESS_PATH to the folder that holds its wp-includes.");
  mkdirSync(CACHE, { recursive: true });
  const folder = mkdtempSync(`${UNPACKED}-`);
  try {
    execFileSync("apt-get", ["download", "-qq", "wordpress"], { cwd: folder, stdio: "pipe" });
    execFileSync("dpkg-deb", ["--extract", ...readdirSync(folder), "."], { cwd: folder });
    renameSync(join(folder, "usr/share/wordpress"), UNPACKED);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The folder that holds WordPress's files. Treat it as read-only. */
export function findWordPress(): string {
  const named = process.env.WORDPRESS_PATH;
  if (named && !existsSync(join(named, "wp-includes"))) throw new Error(`WORDPRESS_PATH: ${named} has no wp-includes.`);
  if (!named && !existsSync(UNPACKED)) unpack();
  return named || UNPACKED;
}
