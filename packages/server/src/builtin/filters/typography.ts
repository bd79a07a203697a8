import { BLOCK_ELEMENTS, nameSet } from "../../../../shared/src/elements.ts";
import { defineFilter } from "../../api/filter.ts";
import { type QuoteMarks, texturize } from "./wordpress-typography.ts";

const LEFT_ALONE = nameSet("code kbd pre samp tt var textarea math");
/** The serialiser escapes `<` and `>` everywhere else, in attributes too. */
const MARKUP = /(<!--[\s\S]*?-->|<[^<>]*>)/;
const TAG = /^<(\/?)([^\s/>]+)/;
const ADDRESS = /:\/\/|^www\.|\w@[\w-]+\./;
const BEFORE_OPENING = /[\s([{<\-–—/]/;
const WORD_CHARACTER = /[\p{L}\p{N}]/u;
/** '90s, rock 'n' roll, 'tis: an apostrophe stands for what was left out. */
const ELISION = /^(?:\d\ds?(?![.,]\d|%)|n|em|tis|twas|twere|twill|til|cause|bout|nuff)(?![\p{L}\p{N}])/iu;

const QUOTES = {
  english: ["“", "”", "‘", "’"],
  german: ["„", "“", "‚", "‘"],
  french: ["«\u202f", "\u202f»", "‹\u202f", "\u202f›"],
  swiss: ["«", "»", "‹", "›"],
} as const;

/** Curls quotes. What came before is remembered across inline tags, as in `"<em>this</em>"`. */
class Quotes {
  private opens = true;
  private insideSingle = false;

  constructor(private readonly marks: QuoteMarks) {}

  startBlock(): void {
    this.opens = true;
    this.insideSingle = false;
  }

  pass(text: string): void {
    if (text) this.opens = BEFORE_OPENING.test(text.slice(-1)) || /&(?:nbsp|#160|lt);$/.test(text.slice(-6));
  }

  curl(text: string): string {
    let copied = 0;
    const curled = text.replace(/["']/g, (quote, index: number) => {
      this.pass(text.slice(copied, index));
      copied = index + 1;
      const after = text.slice(copied, copied + 8);
      // A quote that nothing follows closes, even after a dash: "Wait—" she said.
      this.opens &&= !/^\s/.test(after) && !(after === "" && /[-–—]/.test(text.charAt(index - 1)));
      return quote === '"' ? this.marks[this.opens ? 0 : 1] : this.single(after);
    });
    this.pass(text.slice(copied));
    return curled;
  }

  private single(after: string): string {
    if (this.opens && !ELISION.test(after)) {
      this.insideSingle = true;
      return this.marks[2];
    }
    this.opens = false;
    if (!this.insideSingle || WORD_CHARACTER.test(after.charAt(0))) return "’";
    this.insideSingle = false;
    return this.marks[3];
  }
}

export const typography = defineFilter({
  name: "typography",
  description: "Curls quotes, and makes dashes and ellipses. Code, addresses and attributes are left alone.",
  help: "Straight quotes are curled, -- and --- become dashes, and ... becomes an ellipsis.",
  stage: "text",
  pure: true,
  settings: {
    rules: {
      type: "choice",
      options: { standard: "Standard", wordpress: "As WordPress: also primes, × and ™, and dashes by their spaces" },
      default: "standard",
    },
    quotes: {
      type: "choice",
      options: { english: "“English”", german: "„German“", french: "« French »", swiss: "«Swiss»", none: "Straight" },
      default: "english",
    },
    dashes: {
      type: "choice",
      options: { "en-em": "-- is – and --- is —", "em-en": "-- is — and --- is –", none: "Hyphens" },
      default: "en-em",
    },
    ellipses: { type: "boolean", default: true },
  },
  run(html, { settings: { rules, quotes: language, dashes, ellipses } }) {
    const marks = language === "none" ? undefined : QUOTES[language as keyof typeof QUOTES];
    const quotes = marks && new Quotes(marks);
    const punctuate = (word: string): string => {
      if (ADDRESS.test(word)) return word;
      const dashed =
        dashes === "none"
          ? word
          : word.replace(/(?<!-|\bxn)-{2,3}(?!-)/g, ({ length }) =>
              (length === 2) === (dashes === "en-em") ? "–" : "—",
            );
      return ellipses ? dashed.replace(/(?<!\.)\.{3}(?!\.)/g, "…") : dashed;
    };
    let codeDepth = 0;
    const pieces = html.split(MARKUP).map((piece, index) => {
      if (index % 2 === 1) {
        const [, closes, name = ""] = TAG.exec(piece) ?? [];
        if (LEFT_ALONE.has(name)) codeDepth += closes ? -1 : 1;
        if (name === "br" || BLOCK_ELEMENTS.has(name)) quotes?.startBlock();
        else if (name === "img" || (closes && LEFT_ALONE.has(name))) quotes?.pass("x");
        return piece;
      }
      if (codeDepth > 0) return piece;
      if (rules === "wordpress") return texturize(piece, marks, dashes !== "none", ellipses);
      const punctuated = /--|\.{3}/.test(piece) ? piece.replace(/\S+/g, punctuate) : piece;
      return quotes?.curl(punctuated) ?? punctuated;
    });
    return pieces.join("");
  },
});
