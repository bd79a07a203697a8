import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { findOnPath, run } from "../tools.ts";

/* Finds WordPress and PHP, or gets them from Debian's packages. Nothing here starts a server. */

const CACHE = fileURLToPath(new URL("../../node_modules/.cache", import.meta.url));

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
  installPackages(...["cli", ...extensions].map((name) => `php-${name}`));
  return findOnPath("php") as string;
}

export function installPackages(...packages: string[]): void {
  const missing = `Install ${packages.join(" ")}.`;
  needApt(missing);
  if (!run("apt-get", "install", "-y", "-qq", "--no-install-recommends", ...packages)) throw new Error(missing);
}

/** A folder of a Debian package. Installing WordPress's would bring Apache. Links to other packages lead nowhere. */
export function unpackPackage(name: string, path: string, advice = `Debian's package ${name} is needed.`): string {
  const unpacked = join(CACHE, name);
  if (existsSync(unpacked)) return unpacked;
  needApt(advice);
  mkdirSync(CACHE, { recursive: true });
  const folder = mkdtempSync(`${unpacked}-`);
  try {
    execFileSync("apt-get", ["download", "-qq", name], { cwd: folder, stdio: "pipe" });
    execFileSync("dpkg-deb", ["--extract", ...readdirSync(folder), "."], { cwd: folder });
    renameSync(join(folder, path), unpacked);
  } finally {
    rmSync(folder, { recursive: true });
  }
  return unpacked;
}

/** The folder that holds WordPress's files. Treat it as read-only. */
export function findWordPress(): string {
  const named = process.env.WORDPRESS_PATH;
  if (named && !existsSync(join(named, "wp-includes"))) throw new Error(`WORDPRESS_PATH: ${named} has no wp-includes.`);
  const advice = "WordPress was not found. Set WORDPRESS_PATH to the folder that holds its wp-includes.";
  return named || unpackPackage("wordpress", "usr/share/wordpress", advice);
}
