import { cpSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ROOT, run } from "./support.ts";

/** Installs the packed package outside the checkout, where nothing resolves to the sources by accident. */
export default async function install() {
  const folder = mkdtempSync(join(tmpdir(), "macrobridge-runtimes-"));
  const npm = (...args) =>
    run(folder, "npm", ...args, "--ignore-scripts", "--prefer-offline", "--no-audit", "--no-fund");
  cpSync(join(import.meta.dirname, "project"), folder, { recursive: true });
  cpSync(join(ROOT, "examples"), join(folder, "examples"), { recursive: true });
  const [packed] = await Promise.all([run(ROOT, "npm", "pack", "--pack-destination", folder), npm("ci")]);
  renameSync(join(folder, packed.trim().split("\n").at(-1)), join(folder, "macrobridge.tgz"));
  await npm("install", "./macrobridge.tgz");
  process.env.RUNTIMES_PROJECT = folder;
  return () => rmSync(folder, { recursive: true, force: true });
}
