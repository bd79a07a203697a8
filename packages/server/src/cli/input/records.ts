import { readdir, realpath, stat } from "node:fs/promises";
import { join } from "node:path";
import { contentRange } from "../../tidy/page.ts";
import { type DecodeOptions, joinText, readText } from "./decode.ts";
import { readJson, readJsonLines } from "./json.ts";
import { advance, type FileRecord, recordOf, START, type TextRecord } from "./record.ts";
import { readWxr } from "./wxr.ts";

export const INPUT_TYPES = ["text", "jsonl", "json", "wxr"] as const;
export type InputType = (typeof INPUT_TYPES)[number];

export function inputTypeOf(file: string, text: string): InputType {
  if (/\.(jsonl|ndjson)$/i.test(file)) return /^\s*\[\s*\{/.test(text) ? "json" : "jsonl";
  const start = text.slice(0, 16_384).replace(/<\?[^>]*>|<!--[\s\S]*?-->/g, "");
  if (/^\s*<rss[\s>]/.test(start) || /\.wxr$/i.test(file)) return "wxr";
  if (/\.(x?html?|md|markdown)$/i.test(file)) return "text";
  // PHP prints its warnings into an export, in front of the XML.
  if (/<rss\s[^<>]*wordpress\.org\/export\/|<wp:wxr_version>/.test(text)) return "wxr";
  if (/^\s*\{ *"[^"\n]*" *:[^\n]*\n\s*\{/.test(start) || /^\s*\{ *"[^"\n]*" *:[^\n]*\s*$/.test(start)) return "jsonl";
  return /\.json$/i.test(file) || /^\s*\[\s*\{\s*"/.test(start) ? "json" : "text";
}

/** A file that is one text. */
export function wholeRecord(text: string): TextRecord {
  const { start, end } = contentRange(text);
  return recordOf(text.slice(start, end), advance(START, text.slice(0, start)));
}

export interface ReadOptions extends DecodeOptions {
  inputType?: InputType;
  field?: string;
  /** Whether it was only found in a folder, where XML of other kinds is passed over. */
  found?: boolean;
}

export async function* readRecords(file: string, options: ReadOptions): AsyncGenerator<FileRecord> {
  const rest = readText(file, options);
  try {
    const first: string = (await rest.next()).value ?? "";
    const text = (async function* () {
      yield first;
      yield* rest;
    })();
    // A failed export must not pass for a clean one.
    if (first === "" && /\.(jsonl?|ndjson|xml|wxr)$/i.test(file)) throw new Error("the file is empty");
    const type = options.inputType ?? inputTypeOf(file, first);
    if (type === "wxr") yield* readWxr(text);
    else if (type !== "text") yield* (type === "json" ? readJson : readJsonLines)(text, options.field);
    else if (options.found && /\.xml$/i.test(file)) options.notify?.("Skipped: it is not a WordPress export.");
    else yield wholeRecord(await joinText(text));
  } finally {
    await rest.return(undefined);
  }
}

export interface ListedFile {
  file: string;
  found: boolean;
  error?: unknown;
}

/** The files that were named, and those in the named folders whose names match, in a fixed order. */
export async function* listFiles(
  paths: string[],
  names: RegExp,
  found = false,
  seen = new Set<string>(),
): AsyncGenerator<ListedFile> {
  for (const file of paths) {
    try {
      const info = file === "-" ? undefined : await stat(file);
      if (!info?.isDirectory()) {
        if (!found || (names.test(file) && info?.isFile())) yield { file, found };
        continue;
      }
      // A link may lead back to a folder above it.
      const real = await realpath(file);
      if (seen.has(real)) continue;
      seen.add(real);
      const inside = (await readdir(file)).filter((name) => !name.startsWith(".") && name !== "node_modules").sort();
      let isEmpty = true;
      for await (const entry of listFiles(
        inside.map((name) => join(file, name)),
        names,
        true,
        seen,
      )) {
        isEmpty = false;
        yield entry;
      }
      if (isEmpty && !found) throw new Error("this folder has no files of a kind that can be read");
    } catch (error) {
      if (!found || names.test(file) || (error as NodeJS.ErrnoException).code !== "ENOENT")
        yield { file, found, error };
    }
  }
}
