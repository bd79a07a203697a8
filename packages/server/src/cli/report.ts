import type { Diagnostic } from "../../../shared/src/protocol.ts";
import { type Counts, count } from "../check/check-document.ts";
import { clearProgress, plural, printable, showProgress, write } from "./terminal.ts";

/** A diagnostic with its place in a file. */
export interface Problem extends Omit<Diagnostic, "offset" | "length"> {
  file: string;
  record?: string;
}

export const formatProblem = ({ file, line, column, severity, code, message, record }: Problem): string =>
  printable(`${file}:${line}:${column}: ${severity} ${code}: ${message}${record ? ` (${record})` : ""}`);

const PROGRESS_MS = 100;
const LINE_WIDTH = 100;

const byFrequency = (counts: Map<string, number>): [string, number][] =>
  [...counts].sort(([a, first], [b, second]) => second - first || (a < b ? -1 : 1));

function describeCounts(title: string, counts: Map<string, number>): string {
  if (counts.size === 0) return "";
  const lines = [`${title}:`];
  for (const [name, number] of byFrequency(counts)) {
    const entry = ` ${printable(name)} ${number},`;
    if (`${lines.at(-1)}${entry}`.length > LINE_WIDTH) lines.push(" ");
    lines[lines.length - 1] += entry;
  }
  return `${lines.join("\n").slice(0, -1)}\n`;
}

/** Writes problems as they come, and keeps only their counts. */
export class Report {
  readonly usage: Counts = { macros: new Map(), unknownMacros: new Map(), tags: new Map() };
  files = 0;
  texts = 0;
  private readonly severities = { error: 0, warning: 0, info: 0 };
  private readonly codes = new Map<string, number>();
  private readonly muted: Set<string>;
  private progressAt = Date.now();

  constructor(private readonly options: { json?: boolean; quiet?: boolean; mute?: string }) {
    this.muted = new Set(options.mute?.split(/[\s,]+/));
  }

  async add(problems: Problem[]): Promise<void> {
    let output = "";
    for (const problem of problems.filter(({ code }) => !this.muted.has(code))) {
      if (this.options.json) output += `${this.codes.size > 0 ? "," : '{"diagnostics":['}\n${JSON.stringify(problem)}`;
      else output += `${formatProblem(problem)}\n`;
      this.severities[problem.severity]++;
      count(this.codes, problem.code);
    }
    if (!output) return;
    if (process.stdout.isTTY) clearProgress();
    await write(output);
  }

  showProgress(file: string): void {
    // JSON leaves its line open, which the progress line would wipe.
    if (this.options.quiet || (this.options.json && process.stdout.isTTY)) return;
    if (Date.now() - this.progressAt < PROGRESS_MS) return;
    this.progressAt = Date.now();
    showProgress(`${this.totals()} ${file}`);
  }

  private totals(): string {
    const { error, warning } = this.severities;
    const checked = `${plural(this.texts, "text")} in ${plural(this.files, "file")}`;
    return `Checked ${checked}: ${plural(error, "error")}, ${plural(warning, "warning")}.`;
  }

  /** Writes the summary, and gives the exit status. */
  async finish(): Promise<number> {
    clearProgress();
    const { files, texts, codes, usage } = this;
    const { error: errors, warning: warnings } = this.severities;
    if (this.options.json) {
      const counts = Object.entries({ codes, ...usage }).map(([key, map]) => [
        key,
        Object.fromEntries(byFrequency(map)),
      ]);
      const summary = JSON.stringify({ files, texts, errors, warnings, ...Object.fromEntries(counts) });
      await write(`${codes.size > 0 ? "" : '{"diagnostics":['}\n],"summary":${summary}}\n`);
    } else if (!this.options.quiet) {
      await write(
        `${codes.size > 0 ? "\n" : ""}${this.totals()}\n` +
          describeCounts("Problems", codes) +
          (describeCounts("Macros", usage.macros) || "Macros: none\n") +
          describeCounts("Unknown macros", usage.unknownMacros) +
          (describeCounts("Tags", usage.tags) || "Tags: none\n"),
      );
    }
    return errors > 0 ? 2 : warnings > 0 ? 1 : 0;
  }
}
