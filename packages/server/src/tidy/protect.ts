import { decodeHTML } from "entities";
import { VOID_ELEMENTS } from "../../../shared/src/elements.ts";
import { Placeholders } from "../base/placeholders.ts";
import { findLookalikes } from "../check/unregistered-macros.ts";
import type { Engine, Format } from "../formats/compile.ts";
import type { Call } from "../render/macros/call.ts";
import { liftMacros } from "../render/macros/lift.ts";
import { createRequest } from "../render/request.ts";

/** Start tags less end tags, by name. */
function balanceOf(markup: string): Map<string, number> {
  const balance = new Map<string, number>();
  for (const [, slash, written = ""] of markup.matchAll(/<(\/?)([a-z][^\s/<>]*)/gi)) {
    const name = written.toLowerCase();
    if (!VOID_ELEMENTS.has(name)) balance.set(name, (balance.get(name) ?? 0) + (slash ? -1 : 1));
  }
  return balance;
}

/** A text in which all that must come through byte for byte is replaced by placeholders. */
export class ProtectedText {
  readonly text: string;
  /** Whether its line ends make breaks and paragraphs. */
  readonly paragraphs: boolean;
  private readonly kept = new Placeholders<{ source: string }>();
  private readonly calls: Placeholders<Call>;

  constructor(source: string, format: Format, engine: Engine) {
    const { passage } = liftMacros(source, createRequest(engine, format), { format });
    const { text, paragraphs, placeholders } = passage;
    // Such markup is right only once the template has run, so a repair could change what it makes.
    const cutting = passage.calls.find(({ standIn, hidden }) => standIn?.partner || hidden);
    if (cutting) throw new Error(`${cutting.source.slice(0, 60)} cuts through the markup around it`);
    this.calls = placeholders;
    this.paragraphs = paragraphs;
    // `&#91;` is how authors write about a macro: spelled out, it would become one.
    this.text = this.withoutLookalikes(text).replace(/<\?(?:php\s|=)[\s\S]*?(?:\?>|$)|&#?\w+;/g, (written) =>
      written[0] === "<" || /^(?![&<>"'])[!-~]$/.test(decodeHTML(written)) ? this.keep(written) : written,
    );
  }

  private keep(source: string): string {
    return this.kept.add({ source });
  }

  private withoutLookalikes(text: string): string {
    let overall: Map<string, number> | undefined;
    // A body is part of its macro, unless it holds one half of an element whose other half is outside.
    const cutsElement = (body: string): boolean => {
      overall ??= balanceOf(text);
      return [...balanceOf(body)].some(([name, open]) => open !== 0 && overall?.get(name) === 0);
    };
    let result = "";
    let copied = 0;
    for (const { start, end, partner } of findLookalikes(text)) {
      if (start < copied) continue;
      const last = partner && !cutsElement(text.slice(end, partner.start)) ? partner.end : end;
      result += text.slice(copied, start) + this.keep(text.slice(start, last));
      copied = last;
    }
    return result + text.slice(copied);
  }

  /** Puts back what the placeholders stand for. */
  restore(text: string): string {
    const withKept = this.kept.replace(text, ({ source }) => source);
    return this.calls.replace(withKept, ({ source }) => source);
  }

  /** The first protected piece that is not in `text`, if there is one. */
  findLost(text: string): string | undefined {
    const piecesOf = (within: string): { source: string }[] =>
      [...this.kept.split(within), ...this.calls.split(within)].filter((piece) => typeof piece !== "string");
    const present = new Set(piecesOf(text));
    return piecesOf(this.text).find((piece) => !present.has(piece) && piece.source[0] !== "&")?.source;
  }
}
