import type { Config } from "./config.ts";
import type { Options, Values } from "./options.ts";

export const SHARED_OPTIONS = {
  format: {
    short: "f",
    value: "NAME",
    help: "full_html (the default), classic (for WordPress\nexports), markdown (for .md files), basic_html,\nrestricted_html, plain_text, or one of your own",
  },
  encoding: { value: "NAME", alias: "input-encoding", help: "the input's encoding, such as shift_jis" },
} as const satisfies Options;

export interface Command<Table extends Options = Options> {
  /** What follows the command's name. */
  usage: string;
  about: string;
  /** Examples and exit statuses. */
  notes: string;
  options: Table;
  /** Gives the exit status. */
  run(files: string[], values: Values<Table>, config: Config): Promise<number>;
}

export const defineCommand = <const Table extends Options>(command: Command<Table>): Command =>
  command as unknown as Command;

export const defaultFormat = (file: string): string => (/\.(md|markdown)$/i.test(file) ? "markdown" : "full_html");

/** How a file is named in messages. */
export const nameOf = (file: string): string => (file === "-" ? "<stdin>" : file);
