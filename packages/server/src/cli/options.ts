import { isRecord } from "../base/checks.ts";
import { listOf } from "../base/errors.ts";

/** One table of options gives a command its flags, its part of the config file and its help. */

export interface Option {
  help: string;
  short?: string;
  /** Tidy's name, where ours differs. */
  alias?: string;
  /** What help calls its value; `N` is a whole number. A switch has none. */
  value?: string;
  choices?: readonly (string | number)[];
}

export type Options = Readonly<Record<string, Option>>;

type ValueOf<Of extends Option> = Of extends { choices: readonly (infer Choice)[] }
  ? Choice
  : Of extends { value: "N" }
    ? number
    : Of extends { value: string }
      ? string
      : boolean;

export type Values<Table extends Options> = { -readonly [Name in keyof Table]?: ValueOf<Table[Name]> };

export class UsageError extends Error {}

const SWITCH_VALUES = new Map(Object.entries({ yes: true, true: true, auto: true, no: false, false: false }));

const dashed = (name: string): string => name.replace(/[A-Z]|(?<=[a-z])\d/g, (start) => `-${start.toLowerCase()}`);

const find = (table: Options, written: string): [string, Option] | undefined =>
  Object.entries(table).find(([name, { alias }]) => [dashed(name), alias].includes(dashed(written)));

function readValue({ value, choices }: Option, given: unknown, subject: string): unknown {
  const text = typeof given === "object" && !Array.isArray(given) ? "" : String(given);
  if (choices) {
    const choice = choices.find((candidate) => String(candidate) === text.toLowerCase());
    if (choice === undefined) throw new UsageError(`${subject} must be one of ${listOf(choices.map(String))}`);
    return choice;
  }
  if (!value) {
    if (!SWITCH_VALUES.has(text)) throw new UsageError(`${subject} must be yes or no`);
    return SWITCH_VALUES.get(text);
  }
  if (value === "N" && !/^\d{1,4}$/.test(text))
    throw new UsageError(`${subject} must be a whole number from 0 to 9999`);
  if (!text && !Array.isArray(given)) throw new UsageError(`${subject} needs a value`);
  return value === "N" ? Number(text) : text;
}

/** Node's `parseArgs` cannot read a switch with an optional value, such as Tidy's `--indent no`. */
export function parseArguments<Table extends Options>(
  table: Table,
  args: string[],
): { values: Values<Table>; files: string[] } {
  const values: Record<string, unknown> = {};
  const files: string[] = [];
  for (let index = 0; index < args.length; index++) {
    const argument = args[index] as string;
    if (argument === "--") return { values: values as Values<Table>, files: files.concat(args.slice(index + 1)) };
    const [, flag, attached] = /^(--?[^=]+)(?:=(.*))?$/s.exec(argument) ?? [];
    if (!flag) {
      files.push(argument);
      continue;
    }
    const negated = flag.startsWith("--no-") ? find(table, flag.slice(5)) : undefined;
    const [name, option] =
      (negated && !negated[1].value ? negated : undefined) ??
      find(table, flag.replace(/^--?/, "")) ??
      Object.entries(table).find(([, { short }]) => flag === `-${short}`) ??
      [];
    if (!name || !option) throw new UsageError(`there is no option ${flag}`);
    const next = args[index + 1] ?? "--";
    const takesNext = attached === undefined && (option.value ? !next.startsWith("--") : SWITCH_VALUES.has(next));
    if (negated) values[name] = false;
    else values[name] = readValue(option, takesNext ? args[++index] : (attached ?? (option.value ? "" : "yes")), flag);
  }
  return { values: values as Values<Table>, files };
}

/** Reads a command's part of the config file, where a name is written `wrap`, `outputXhtml` or `output-xhtml`. */
export function readSection<Table extends Options>(table: Table, section: unknown, path: string): Values<Table> {
  if (section === undefined) return {};
  if (!isRecord(section)) throw new Error(`${path}: must be an object`);
  const entries = Object.entries(section).map(([key, given]) => {
    const [name, option] = find(table, key) ?? [];
    if (!option) throw new Error(`${path}.${key}: is not an option; there are ${listOf(Object.keys(table))}`);
    return [name, readValue(option, given, `${path}.${key}:`)];
  });
  return Object.fromEntries(entries);
}

export function describeOptions(table: Options): string {
  const rows = Object.entries(table).map(([name, { short, value, help }]) => ({
    flags: `  ${short ? `-${short},` : "   "} --${dashed(name)}${value ? ` ${value}` : ""}`,
    help,
  }));
  const width = Math.max(...rows.map(({ flags }) => flags.length)) + 2;
  return rows
    .map(({ flags, help }) => flags.padEnd(width) + help.replaceAll("\n", `\n${" ".repeat(width)}`))
    .join("\n");
}
