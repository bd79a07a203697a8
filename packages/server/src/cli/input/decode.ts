import { isAscii } from "node:buffer";
import { createReadStream } from "node:fs";
// Node 20's own decoder reads Windows-1252 as Latin-1, which loses curly quotes, dashes and the euro sign.
import { getBOMEncoding, normalizeEncoding, TextDecoder } from "@exodus/bytes/encoding.js";
import { UsageError } from "../options.ts";

/** The one place where bytes become text. */

export interface DecodeOptions {
  /** Overrides all but a byte-order mark. */
  encoding?: string;
  /** Is told of a guess. */
  notify(message: string): void;
  /** Is told of bytes that are not valid, which become U+FFFD. Without it they are an error. */
  onDamage?(message: string, line: number): void;
}

/** How many bytes an encoding is judged by. */
const SAMPLE = 64 * 1024;
const ADVICE = "name its encoding with --encoding";
const DECLARATION =
  /^\s*(?:<\?xml\s[^>]*?encoding|(?=<)(?!<\?xml[^>]*>\s*(?:<!--[\s\S]*?)?<rss)(?:<!--[\s\S]*?-->|(?!<!--|<body)[\s\S])*?<meta\s[^>]*?charset)\s*=\s*["']?\s*([\w.:-]+)/i;

function encodingNamed(label: string): string | undefined {
  const spellings = [label, label.replaceAll("_", "-"), label.replace(/[-_]/g, ""), label.replace(/^cp932$/i, "sjis")];
  return spellings.map(normalizeEncoding).find((name) => name && name !== "replacement") ?? undefined;
}

export function assertEncoding(label: string | undefined): void {
  if (label === undefined || encodingNamed(label)) return;
  throw new UsageError(`there is no encoding "${label}"; some are utf-8, windows-1251, iso-8859-2, shift_jis and gbk`);
}

/** Without a byte-order mark, UTF-16 shows in the zero halves of its ASCII characters. */
function wideEncoding(sample: Buffer): string | undefined {
  let [even, odd] = [0, 0];
  for (let at = sample.indexOf(0); at >= 0; at = sample.indexOf(0, at + 1)) at % 2 ? odd++ : even++;
  if (even + odd <= sample.length / 100) return undefined;
  if (Math.max(even, odd) > 8 * Math.min(even, odd)) return odd > even ? "utf-16le" : "utf-16be";
  throw new Error("this is not text, or it is in an encoding that cannot be read, such as UTF-32");
}

/** Chooses between UTF-8 and a legacy encoding, for a sample that is not all ASCII. */
function narrowEncoding(sample: Buffer, declared: string | undefined, { notify }: DecodeOptions): string {
  const asUtf8 = new TextDecoder().decode(sample, { stream: true });
  const invalid = asUtf8.match(/\ufffd/g)?.length ?? 0;
  const valid = asUtf8.match(/[\u0080-\ufffc]/g)?.length ?? 0;
  if (valid >= invalid && valid > 0 && (!declared || invalid === 0)) {
    if (declared) notify(`declares ${declared} but is valid UTF-8, and was read as that; if that is wrong, ${ADVICE}`);
    return "utf-8";
  }
  if (declared) return declared;
  if (valid === 0 && sample.includes("\ufffd")) return "utf-8";
  // Western text has an accent here and there. Other scripts are runs of such bytes.
  const bytes = sample.toString("latin1");
  const inRuns = bytes.match(/[\x80-\x9f\xa1-\xff]{4,}/g)?.join("").length ?? 0;
  if (/[\x81\x8d\x8f\x90\x9d]/.test(bytes) || inRuns * 2 > (bytes.match(/[\x80-\xff]/g)?.length ?? 0)) {
    throw new Error(`this is neither UTF-8 nor Western text; ${ADVICE}, such as shift_jis or windows-1251`);
  }
  notify(`is not UTF-8, so it was read as Windows-1252; if that is wrong, ${ADVICE}`);
  return "windows-1252";
}

/** What the start of a file settles. `declared` is only a claim, to be weighed against the bytes. */
function readMarks(sample: Buffer, options: DecodeOptions): { certain?: string; declared?: string } {
  const isUtf32 = sample.subarray(0, 4).toString("hex") === "fffe0000";
  const marked = isUtf32 ? undefined : getBOMEncoding(sample);
  const certain = marked ?? (options.encoding ? encodingNamed(options.encoding) : wideEncoding(sample));
  if (certain) return { certain };
  const label = DECLARATION.exec(sample.toString("latin1", 0, 4096))?.[1];
  const declared = label && encodingNamed(label);
  if (label && !declared) options.notify(`declares the unknown encoding "${label}", which was ignored`);
  // This one is all ASCII bytes.
  if (declared === "iso-2022-jp") return { certain: declared };
  return { declared: declared && !declared.startsWith("utf-") ? declared : undefined };
}

async function* samplesOf(file: string): AsyncGenerator<Buffer> {
  let held: Buffer[] = [];
  let size = 0;
  for await (const chunk of file === "-" ? process.stdin : createReadStream(file)) {
    held.push(chunk);
    size += chunk.length;
    // A sample that ends inside a character would look invalid.
    if (size < SAMPLE || (chunk.at(-1) >= 0x80 && size < 4 * SAMPLE)) continue;
    yield Buffer.concat(held);
    [held, size] = [[], 0];
  }
  yield Buffer.concat(held);
}

/** The text of a file, or of standard input for `-`, piece by piece, with LF line ends. */
export async function* readText(file: string, options: DecodeOptions): AsyncGenerator<string> {
  let marks: ReturnType<typeof readMarks> | undefined;
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let strict: InstanceType<typeof TextDecoder> | undefined;
  let afterReturn = false;
  let line = 1;

  const decode = (bytes: Buffer, stream: boolean): string => {
    const decoded = decoder?.decode(bytes, { stream }) ?? bytes.toString("latin1");
    const text = (afterReturn ? decoded.replace(/^\n/, "") : decoded).replace(/\r\n?/g, "\n");
    afterReturn = decoded.endsWith("\r");
    try {
      strict?.decode(bytes, { stream });
    } catch {
      strict = undefined;
      const at = line + countLines(text.slice(0, Math.max(0, text.indexOf("\ufffd"))));
      const message = `has bytes that are not valid ${decoder?.encoding}; repair them, or ${ADVICE}`;
      if (!options.onDamage) throw new Error(`line ${at} ${message}`);
      options.onDamage(`This line ${message}.`, at);
    }
    line += countLines(text);
    return text;
  };

  for await (const sample of samplesOf(file)) {
    marks ??= readMarks(sample, options);
    // ASCII reads the same in them all, so the choice can wait for the first byte that is not.
    if (!decoder && (marks.certain || !isAscii(sample))) {
      const encoding = marks.certain ?? narrowEncoding(sample, marks.declared, options);
      decoder = new TextDecoder(encoding);
      strict = new TextDecoder(encoding, { fatal: true });
    }
    yield decode(sample, true);
  }
  yield decode(Buffer.alloc(0), false);
}

export function countLines(text: string): number {
  let lines = 0;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) lines++;
  return lines;
}

/** More than any one text that a renderer takes, and little enough to hold in memory. */
const LONGEST_TEXT = 64 * 1024 * 1024;

export function assertHoldable(text: string): void {
  if (text.length > LONGEST_TEXT)
    throw new Error("a single text or record of over 64 million characters cannot be read");
}

export async function joinText(pieces: AsyncIterable<string>): Promise<string> {
  let text = "";
  for await (const piece of pieces) {
    text += piece;
    assertHoldable(text);
  }
  return text;
}

export const readWhole = (file: string, options: DecodeOptions): Promise<string> => joinText(readText(file, options));
