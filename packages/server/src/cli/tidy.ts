import { readFile } from "node:fs/promises";
import { tidy } from "../tidy/tidy.ts";
import { defaultFormat, defineCommand, nameOf, SHARED_OPTIONS } from "./command.ts";
import { assertEncoding, readWhole } from "./input/decode.ts";
import { inputTypeOf, listFiles } from "./input/records.ts";
import { UsageError } from "./options.ts";
import { replaceFile } from "./replace-file.ts";
import { causeOf, tell, write } from "./terminal.ts";

const TIDIED_FILES = /\.x?html?$/i;

export const command = defineCommand({
  usage: "[OPTIONS] [FILE|FOLDER|-]...",
  about: `Corrects and pretty-prints a fragment or a whole page, and writes it as UTF-8.
Macros come through byte for byte, registered or not. Nothing is sanitized.
Give --format classic for text in which line ends make breaks and paragraphs.`,
  notes: `A switch may be followed by yes or no, as in HTML Tidy: --indent no.

Examples:
  macrobridge tidy --wrap 80 page.html
  macrobridge tidy --word-2000 --bare --show-body-only -o clean.html report.htm
  macrobridge tidy --format classic --clean --modify posts/

Exit status: 0, or 2 if a file could not be tidied. That file is left alone.`,
  options: {
    ...SHARED_OPTIONS,
    output: { short: "o", value: "FILE", alias: "output-file", help: "write to this file, not to standard output" },
    modify: { short: "m", alias: "write-back", help: "replace each file, atomically" },
    indent: { short: "i", help: "indent nested blocks (default: yes)" },
    indentSpaces: { value: "N", help: "spaces for each level (default: 2)" },
    wrap: {
      short: "w",
      value: "N",
      help: "wrap text at this column; 0 (the default) keeps the\nline ends that the text has",
    },
    outputXhtml: { alias: "asxhtml", help: "write well-formed XHTML" },
    showBodyOnly: { help: "of a whole page, write only what is in its body" },
    namedEntities: { help: "write all but ASCII as entities, such as &eacute;" },
    numericEntities: { short: "n", help: "write all but ASCII as numbers, such as &#233;" },
    clean: { help: "turn obsolete tags and attributes into CSS" },
    bare: { short: "b", help: "make curly quotes, dashes and ellipses plain" },
    word2000: { help: "clean up what came from Microsoft Word" },
    gdoc: { short: "g", help: "clean up what came from Google Docs" },
    dropEmptyParas: { help: "drop empty paragraphs" },
    hideComments: { help: "drop comments, except those that WordPress reads" },
    newline: { value: "END", choices: ["lf", "crlf"], help: "lf (the default) or crlf" },
    quiet: { short: "q", help: "do not name the files that were changed" },
  },

  async run(paths, values, { engine }) {
    const { output, modify, encoding } = values;
    assertEncoding(encoding);
    if (values.format) engine.formatNamed(values.format);
    if (modify && output) throw new UsageError("give either --modify or --output");
    if (modify && paths.includes("-")) throw new UsageError("--modify needs a file, not standard input");
    if (!modify && paths.length > 1) throw new UsageError("several files need --modify");
    if (values.namedEntities && (values.numericEntities || values.outputXhtml)) {
      throw new UsageError("--named-entities goes with neither --numeric-entities nor --output-xhtml");
    }
    let status = 0;
    for await (const { file, found, error } of listFiles(paths, TIDIED_FILES)) {
      if (found && !modify) throw new UsageError(`${paths[0]} is a folder, which needs --modify`);
      let subject = nameOf(file);
      try {
        if (error) throw error;
        const source = await readWhole(file, { encoding, notify: (message) => tell(`${subject}: ${message}`) });
        if (inputTypeOf(file, source) !== "text") throw new Error("this is JSON or an export, and tidy takes HTML");
        const tidied = tidy(source, engine, { ...values, format: values.format ?? defaultFormat(file) });
        const text = values.newline === "crlf" ? tidied.replaceAll("\n", "\r\n") : tidied;
        if (output && output !== "-") {
          subject = output;
          await replaceFile(output, text);
        } else if (!modify) await write(text);
        else if (!(await readFile(file)).equals(Buffer.from(text))) {
          await replaceFile(file, text);
          if (!values.quiet) tell(`${subject}: tidied`);
        }
      } catch (failure) {
        tell(`macrobridge: ${subject}: ${causeOf(failure)}`);
        status = 2;
      }
    }
    return status;
  },
});
