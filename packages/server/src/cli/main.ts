#!/usr/bin/env node
import { readFile } from "node:fs/promises";
import { text } from "node:stream/consumers";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { createRenderer } from "../renderer.ts";

const USAGE = "Usage: macrobridge render [--format NAME] [--edit] [--config FILE] [FILE|-]";

try {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      format: { type: "string" },
      edit: { type: "boolean" },
      config: { type: "string" },
      help: { type: "boolean" },
    },
  });
  const [command, file = "-"] = positionals;
  if (values.help) console.log(USAGE);
  else if (command !== "render") throw new Error(USAGE);
  else {
    const config = values.config ? (await import(pathToFileURL(values.config).href)).default : {};
    const source = file === "-" ? await text(process.stdin) : await readFile(file, "utf8");
    const result = await createRenderer(config).render(source, {
      format: values.format,
      mode: values.edit ? "edit" : "view",
    });
    for (const { line, column, code, message } of result.diagnostics)
      console.error(`${file}:${line}:${column}: ${code}: ${message}`);
    process.stdout.write(result.html);
  }
} catch (error) {
  console.error(`macrobridge: ${error instanceof Error ? error.message : error}`);
  process.exitCode = 2;
}
