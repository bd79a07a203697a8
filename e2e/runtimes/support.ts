import { execFile } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { promisify } from "node:util";
import express from "express";
import { test as base } from "../support/fixtures.ts";

export const ROOT = join(import.meta.dirname, "../..");

/** Without what npm tells its children about this checkout, and with all telemetry off. */
export const ENV = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_config_(local_)?prefix$/.test(name))),
  NEXT_TELEMETRY_DISABLED: "1",
  DO_NOT_TRACK: "1",
  npm_config_update_notifier: "false",
};

/** A path in the copy of `project` that has the packed package installed. */
export const inProject = (...path) => join(process.env.RUNTIMES_PROJECT, ...path);

/** Gives what the command printed. */
export async function run(cwd, command, ...args) {
  const { stdout } = await promisify(execFile)(command, args, { cwd, env: ENV, maxBuffer: 2 ** 28 }).catch((error) => {
    throw new Error(error.message + error.stdout);
  });
  return stdout;
}

export const test = base.extend({
  /** `host(folder)` serves files below a path, answers nothing else, and gives their address. */
  host: async ({ origins }, use) => {
    const servers = [];
    await use(async (folder) => {
      const server = express().use("/some/path", express.static(folder)).listen(0, "127.0.0.1");
      servers.push(server);
      await once(server, "listening");
      const origin = `http://127.0.0.1:${server.address().port}`;
      origins.add(origin);
      return `${origin}/some/path/`;
    });
    for (const server of servers) server.close().closeAllConnections();
  },
});
