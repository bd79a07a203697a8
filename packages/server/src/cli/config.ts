import { access } from "node:fs/promises";
import { pathToFileURL } from "node:url";
import { isRecord } from "../base/checks.ts";
import { listOf } from "../base/errors.ts";
import { type TagPair, tagPair } from "../builtin/macros/tag-pair.ts";
import { type TokenValue, tokens } from "../builtin/macros/tokens.ts";
import type { Engine } from "../formats/compile.ts";
import { parseFormats } from "../formats/json.ts";
import { createEngine } from "../renderer/engine.ts";
import type { RendererOptions } from "../renderer/renderer.ts";
import { readWhole } from "./input/decode.ts";
import { causeOf, tell } from "./terminal.ts";

/** What a config file holds. */
interface ConfigFile extends RendererOptions {
  /** As `stringifyFormats` writes it, so that saved formats are a config file. */
  version?: unknown;
  $schema?: unknown;
  context?: unknown;
  tokens?: Record<string, TokenValue<unknown>>;
  tagPairs?: TagPair[];
  format?: unknown;
  encoding?: unknown;
  render?: unknown;
  check?: unknown;
  tidy?: unknown;
}

export interface Config {
  options: RendererOptions;
  engine: Engine;
  context: unknown;
  /** Options for every command. */
  shared: Record<string, unknown>;
  /** Options by command. */
  sections: Record<string, unknown>;
}

const SHAPES: Record<Exclude<keyof ConfigFile, "$schema">, "list" | "object" | "any"> = {
  macros: "list",
  filters: "list",
  formats: "object",
  policy: "object",
  defaultFilters: "list",
  limits: "object",
  cache: "any",
  onError: "any",
  version: "any",
  context: "any",
  tokens: "object",
  tagPairs: "list",
  format: "any",
  encoding: "any",
  render: "object",
  check: "object",
  tidy: "object",
};

async function readConfigFile(file: string): Promise<ConfigFile> {
  await access(file);
  const written: unknown = /\.[cm]?[jt]s$/i.test(file)
    ? await (await import(pathToFileURL(file).href)).default
    : JSON.parse(await readWhole(file, { notify: (message) => tell(`${file}: ${message}`) }));
  if (!isRecord(written)) throw new Error("must hold an object of options, as its default export if it is a module");
  for (const [key, value] of Object.entries(written)) {
    if (key === "$schema" || value === undefined) continue;
    if (!Object.hasOwn(SHAPES, key))
      throw new Error(`${key}: is not an option; there are ${listOf(Object.keys(SHAPES))}`);
    const shape = SHAPES[key as keyof typeof SHAPES];
    if (shape === "list" && !Array.isArray(value)) throw new Error(`${key}: must be a list`);
    if (shape === "object" && !isRecord(value)) throw new Error(`${key}: must be an object`);
  }
  return written;
}

export async function loadConfig(file: string | undefined): Promise<Config> {
  const written = file === undefined ? {} : await readConfigFile(file);
  const {
    context,
    tokens: values = {},
    tagPairs = [],
    format,
    encoding,
    render,
    check,
    tidy,
    version,
    $schema: _,
    ...given
  } = written;
  if (version !== undefined) parseFormats(JSON.stringify({ version, formats: {} }));
  const options: RendererOptions = {
    onError: (error, where) => tell(`macrobridge: ${where}: ${causeOf(error)}`),
    ...given,
    macros: [...(given.macros ?? []), tokens(values), tagPairs.map((pair) => tagPair(pair))],
    cache: false,
  };
  const shared = Object.fromEntries(Object.entries({ format, encoding }).filter(([, value]) => value !== undefined));
  return { options, engine: createEngine(options), context, shared, sections: { render, check, tidy } };
}
