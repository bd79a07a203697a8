#!/usr/bin/env node
/* The `macrobridge` command: it reads the arguments and the config file, and runs `render`, `check` or `tidy`. */

import { createRequire } from "node:module";
import type { Command } from "./command.ts";
import { loadConfig } from "./config.ts";
import { describeOptions, type Options, parseArguments, readSection, UsageError } from "./options.ts";
import { causeOf, tell, write } from "./terminal.ts";

const COMMANDS = new Map<string, () => Promise<{ command: Command }>>([
  ["render", () => import("./render.ts")],
  ["check", () => import("./check.ts")],
  ["tidy", () => import("./tidy.ts")],
]);

const OWN_OPTIONS = {
  config: {
    short: "c",
    value: "FILE",
    help: "a JavaScript module or JSON file with your macros,\nformats and options",
  },
  help: { short: "h", help: "show this help" },
} as const satisfies Options;

const HELP = `Usage: macrobridge COMMAND [OPTIONS] [FILE...]

Commands:
  render  turn a stored text into the HTML that is published
  check   report what is wrong in files, folders, JSON Lines and WordPress exports
  tidy    correct and pretty-print HTML, leaving macros as they are

Each reads standard input when no file is given.
"macrobridge COMMAND --help" lists its options; "macrobridge --version" gives the version.

Examples:
  macrobridge render --format classic post.html
  macrobridge check --config macrobridge.config.js export.xml
  macrobridge tidy --word-2000 --modify report.html
`;

async function run([name, ...args]: string[]): Promise<number> {
  if (name === "help" && args[0]) return run([args[0], "--help"]);
  if (name === undefined) {
    process.stderr.write(HELP);
    return 2;
  }
  if (["--help", "-h", "help"].includes(name)) return write(HELP).then(() => 0);
  if (name === "--version" || name === "-v") {
    return write(`${createRequire(import.meta.url)("macrobridge/package.json").version}\n`).then(() => 0);
  }
  const load = COMMANDS.get(name);
  if (!load) throw new UsageError(`"${name}" is not a command; there are render, check and tidy`);
  const { command } = await load();
  const table = { ...command.options, ...OWN_OPTIONS };
  const { values, files } = parseArguments(table, args);
  if (values.help) {
    const { usage, about, notes } = command;
    await write(`Usage: macrobridge ${name} ${usage}\n\n${about}\n\nOptions:\n${describeOptions(table)}\n\n${notes}\n`);
    return 0;
  }
  if (files.length === 0 && process.stdin.isTTY) throw new UsageError("name a file, or - for standard input");

  const { config, defaults } = await loadConfig(values.config)
    .then((loaded) => {
      const shared = readSection(command.options, loaded.shared, "config");
      return { config: loaded, defaults: { ...shared, ...readSection(command.options, loaded.sections[name], name) } };
    })
    .catch((error) => Promise.reject(new Error(`${values.config}: ${causeOf(error)}`)));
  return command.run(files.length > 0 ? files : ["-"], { ...defaults, ...(values as object) }, config);
}

function fail(error: unknown): never {
  const [name = ""] = process.argv.slice(2);
  const help = `macrobridge ${COMMANDS.has(name) ? `${name} ` : ""}--help`;
  tell(`macrobridge: ${causeOf(error)}${error instanceof UsageError ? ` (see "${help}")` : ""}`);
  process.exit(2);
}

process.stdout.on("error", (error: NodeJS.ErrnoException) =>
  fail(`stopped, because ${error.code === "EPIPE" ? "the output was closed" : `writing failed: ${causeOf(error)}`}`),
);
process.stderr.on("error", () => process.exit(2));
// A config file is the host's code, and may fail at any time or wait for what never comes.
process.on("uncaughtException", fail);
process.on("beforeExit", () => fail("stopped, because a promise in the config was never settled"));

run(process.argv.slice(2)).then((status) => {
  // Its database connections may also keep the process alive.
  process.stderr.write("", () => process.stdout.write("", (error) => error || process.exit(status)));
}, fail);
