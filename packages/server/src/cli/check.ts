import type { CheckOptions } from "../check/check-document.ts";
import { checkSource } from "../check/check-source.ts";
import { createRequest } from "../render/request.ts";
import { defaultFormat, defineCommand, nameOf, SHARED_OPTIONS } from "./command.ts";
import type { Config } from "./config.ts";
import { assertEncoding } from "./input/decode.ts";
import { type FileRecord, type Position, START } from "./input/record.ts";
import { INPUT_TYPES, listFiles, readRecords } from "./input/records.ts";
import { type Problem, Report } from "./report.ts";
import { causeOf, tell } from "./terminal.ts";

const CHECKED_FILES = /\.(x?html?|txt|md|markdown|jsonl|ndjson|xml|wxr)$/i;
/** Texts in work at once, so that the waits for the host's loaders overlap. */
const AT_ONCE = 4;

const failure = (
  file: string,
  { line, column }: Position,
  code: string,
  message: string,
  record?: string,
): Problem => ({
  file,
  line,
  column,
  severity: "error",
  code,
  message,
  record,
});

async function checkRecord(
  file: string,
  record: FileRecord,
  { engine, context }: Config,
  options: CheckOptions & { format?: string },
): Promise<Problem[]> {
  const { label } = record;
  if ("problem" in record) return [failure(file, record, "record-unreadable", record.problem, label)];
  try {
    // A field called `format` may mean something else, as WordPress's post formats do.
    const own = engine.formats.has(record.format ?? "") ? record.format : undefined;
    if (record.formatIsCertain && !own && !options.format) {
      const message = `There is no format "${record.format}". Define it in the config, or choose one with --format.`;
      return [failure(file, record.locate(0), "format-unknown", message, label)];
    }
    const format = engine.formatNamed(options.format ?? own ?? defaultFormat(file));
    const diagnostics = await checkSource(record.source, createRequest(engine, format, { context }), options);
    return diagnostics.map(({ offset, severity, code, message }) => ({
      file,
      ...record.locate(offset),
      severity,
      code,
      message,
      record: label,
    }));
  } catch (error) {
    return [failure(file, record.locate(0), "record-unreadable", causeOf(error), label)];
  }
}

export const command = defineCommand({
  usage: "[OPTIONS] [FILE|FOLDER|-]...",
  about: `Reports broken, obsolete and forbidden markup, duplicate ids, unknown and
malformed macros, missing assets and accessibility faults, each as
file:line:column, a code and a message. It ends with a count of the macros and
tags in use. It reads texts, whole pages, JSON Lines and WordPress exports.`,
  notes: `Examples:
  macrobridge check content/
  macrobridge check --config macrobridge.config.js --json export.xml
  macrobridge check --format basic_html --field body.value nodes.jsonl

Exit status: 0 if all is well, 1 for warnings, 2 for errors.`,
  options: {
    ...SHARED_OPTIONS,
    accessibilityCheck: {
      value: "N",
      choices: [0, 1, 2, 3],
      help: "0: none; 1: alt text and empty links; 2 (default):\nalso headings and table headers; 3: also poor alt\nand link text",
    },
    mute: { value: "CODES", help: "leave out these codes, separated by commas" },
    inputType: { value: "TYPE", choices: INPUT_TYPES, help: "text, jsonl, json or wxr; detected by default" },
    field: {
      value: "PATH",
      help: "the field of a JSON record that holds its text;\nsource, content, body, html or text by default",
    },
    json: { help: "write one JSON object: diagnostics and summary" },
    quiet: { short: "q", help: "write only the problems: no progress or summary" },
  },

  async run(paths, values, config) {
    assertEncoding(values.encoding);
    if (values.format) config.engine.formatNamed(values.format);
    const report = new Report(values);
    const options = { format: values.format, accessibility: values.accessibilityCheck, usage: report.usage };
    const inWork: (Promise<Problem[]> | Problem[])[] = [];
    const reportAllBut = async (left: number): Promise<void> => {
      while (inWork.length > left) await report.add((await inWork.shift()) ?? []);
    };

    for await (const entry of listFiles(paths, CHECKED_FILES)) {
      const file = nameOf(entry.file);
      report.files++;
      try {
        if (entry.error) throw entry.error;
        const records = readRecords(entry.file, {
          ...values,
          found: entry.found,
          notify: (message) => tell(`${file}: ${message}`),
          onDamage: (message, line) => inWork.push([failure(file, { line, column: 1 }, "encoding-invalid", message)]),
        });
        for await (const record of records) {
          inWork.push(checkRecord(file, record, config, options));
          if ("source" in record) report.texts++;
          await reportAllBut(AT_ONCE - 1);
          report.showProgress(file);
        }
      } catch (error) {
        inWork.push([failure(file, START, "file-unreadable", `Cannot be read: ${causeOf(error)}.`)]);
      }
    }
    await reportAllBut(0);
    return report.finish();
  },
});
