import { once } from "node:events";
import { getSystemErrorMap } from "node:util";

/** Control characters in stored text or file names must not reach a terminal. */
export const printable = (text: string): string =>
  // biome-ignore lint/suspicious/noControlCharactersInRegex: finding them is the point
  text.replace(/[\0-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]+/g, " ");

/** The cause of an error in plain words, with no stack trace or system code. */
export function causeOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const { errno, code } = error as NodeJS.ErrnoException;
  if (code === "EISDIR") return "this is a folder, not a file";
  return (errno && getSystemErrorMap().get(errno)?.[1]) || (error.message.split("\n")[0] ?? "");
}

/** All controls but tabs and line ends, and those that reorder text. A lone return would overwrite its line. */
const ACTS_ON_TERMINAL = /(?![\t\n]|\r\n)[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu;

const escapeControls = (text: string): string =>
  text.replace(ACTS_ON_TERMINAL, (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`);

/** Exact to a file or a pipe. It waits for a slow reader, so that output never piles up in memory. */
export async function write(text: string): Promise<void> {
  if (!process.stdout.write(process.stdout.isTTY ? escapeControls(text) : text)) await once(process.stdout, "drain");
}

let progressShown = false;

export function clearProgress(): void {
  if (progressShown) process.stderr.write("\r\x1b[K");
  progressShown = false;
}

export function showProgress(text: string): void {
  if (!process.stderr.isTTY) return;
  process.stderr.write(`\r${printable(text).slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
  progressShown = true;
}

/** Writes one line to standard error. */
export function tell(message: string): void {
  clearProgress();
  process.stderr.write(`${printable(message)}\n`);
}

export const plural = (number: number, noun: string): string =>
  `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
