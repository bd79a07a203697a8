import { createRenderer } from "../renderer/renderer.ts";
import { defaultFormat, defineCommand, nameOf, SHARED_OPTIONS } from "./command.ts";
import { assertEncoding, readWhole } from "./input/decode.ts";
import { inputTypeOf, wholeRecord } from "./input/records.ts";
import { UsageError } from "./options.ts";
import { formatProblem } from "./report.ts";
import { causeOf, tell, write } from "./terminal.ts";

export const command = defineCommand({
  usage: "[OPTIONS] [FILE|-]",
  about:
    "Writes the published HTML of one stored text to standard output, and the\nauthor's mistakes to standard error. Of a whole page, it renders the body.",
  notes: `Examples:
  macrobridge render --format classic post.html
  echo 'Welcome to [site:name]' | macrobridge render --config site.json

Exit status: 0 if it rendered, even with mistakes in the text; otherwise 2.`,
  options: {
    ...SHARED_OPTIONS,
    edit: { help: "wrap each macro, with its source, as for the editor" },
    outputXhtml: { help: "write well-formed XHTML" },
    quiet: { short: "q", help: "do not report mistakes in the text" },
  },

  async run([file = "-", ...others], { format = defaultFormat(file), encoding, edit, outputXhtml, quiet }, config) {
    if (others.length > 0) throw new UsageError("render takes one file");
    assertEncoding(encoding);
    config.engine.formatNamed(format);
    const name = nameOf(file);
    try {
      const text = await readWhole(file, { encoding, notify: (message) => tell(`${name}: ${message}`) });
      if (inputTypeOf(file, text) === "wxr") throw new Error("this is an export of many texts, and render takes one");
      const record = wholeRecord(text);
      const { html, diagnostics, overLimit } = await createRenderer(config.options).render(record.source, {
        format,
        mode: edit ? "edit" : "view",
        output: outputXhtml ? "xhtml" : undefined,
        context: config.context,
      });
      if (overLimit) throw new Error(diagnostics[0]?.message);
      for (const diagnostic of quiet ? [] : diagnostics) {
        tell(formatProblem({ ...diagnostic, file: name, ...record.locate(diagnostic.offset) }));
      }
      await write(process.stdout.isTTY && !html.endsWith("\n") ? `${html}\n` : html);
      return 0;
    } catch (error) {
      throw new Error(`${name}: ${causeOf(error)}`);
    }
  },
});
