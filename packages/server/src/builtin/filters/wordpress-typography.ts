/* The punctuation that WordPress's `wptexturize` gives. Like it, this sees one text between two tags at a time. */

/** Opening and closing double quotes, then single ones. */
export type QuoteMarks = readonly [string, string, string, string];

const SPACE = "[\\t\\n\\r \\u00a0]|&nbsp;|&#160;";
const ENDS_PHRASE = `(?=$|[.,:;!?)}\\]-]|&gt;|${SPACE})`;
const NUMBER = "\\d[.,\\d]*";

/** Noncharacters stand for the marks until all are chosen, since a language may close with another's opening mark. */
const OPEN_DOUBLE = "\ufdd0";
const CLOSE_DOUBLE = "\ufdd1";
const OPEN_SINGLE = "\ufdd2";
const CLOSE_SINGLE = "\ufdd3";
const APOSTROPHE = "\ufdd4";

type Rule = readonly [RegExp, string];
const rule = (pattern: string, replacement: string): Rule => [new RegExp(pattern, "g"), replacement];
const apply = (text: string, rules: readonly Rule[]): string =>
  rules.reduce((changed, [pattern, replacement]) => changed.replace(pattern, replacement), text);

const SINGLE_RULES = [
  rule("''", CLOSE_DOUBLE),
  rule("'tain't", `${APOSTROPHE}tain${APOSTROPHE}t`),
  rule("'(?=twere|twas|tis|twill|til|bout|nuff|round|cause|em)", APOSTROPHE),
  // A year, which may end a quotation.
  rule(`'(\\d\\d)'${ENDS_PHRASE}`, `${APOSTROPHE}$1${CLOSE_SINGLE}`),
  rule(`'(\\d\\d)"${ENDS_PHRASE}`, `${APOSTROPHE}$1${CLOSE_DOUBLE}`),
  rule("'(?=\\d\\d(?![%\\d]|[.,]\\d))", APOSTROPHE),
  rule(`(?<=^|${SPACE})'(${NUMBER})'`, `${OPEN_SINGLE}$1${CLOSE_SINGLE}`),
  rule(`(?<=^|[([{"-]|&lt;|${SPACE})'`, OPEN_SINGLE),
  rule(`'(?!$|[.,:;!?"'(){}[\\]-]|&[lg]t;|${SPACE})`, APOSTROPHE),
];
const DOUBLE_RULES = [
  rule(`(?<=^|${SPACE})"(${NUMBER})"`, `${OPEN_DOUBLE}$1${CLOSE_DOUBLE}`),
  rule(`(?<=^|[([{-]|&lt;|${SPACE})"(?!${SPACE})`, OPEN_DOUBLE),
];
const DASH_RULES = [
  rule(`---|(?<=^|${SPACE})--(?=$|${SPACE})`, "—"),
  rule(`(?<!xn)--|(?<=^|${SPACE})-(?=$|${SPACE})`, "–"),
];
const SYMBOL_RULES = [
  rule(" \\(tm\\)", " ™"),
  rule("(?<![\\d.,])\\b((?!0x)\\d[\\d.,]{0,40})x(?=\\d[\\d.,]{0,40}\\b)", "$1×"),
];

/** Tells the quote that ends each quotation from the primes in it, as in `"a 27" screen"`. */
function closeQuotations(text: string, quote: string, [open, close, prime]: [string, string, string]): string {
  const endings = new RegExp(quote + ENDS_PHRASE, "g");
  const stretches = text.split(open).map((stretch, index) => {
    const followsDigit = (at: number): boolean => /\d/.test(stretch.charAt(at - 1));
    const ends = Array.from(stretch.matchAll(endings), (match) => match.index);
    const needsEnd = index > 0 && !stretch.includes(close) && ends.every(followsDigit);
    const chosen = needsEnd ? (ends.findLast((at) => stretch[at + 1] === ".") ?? ends.at(-1)) : undefined;
    const closing = new Set(ends);
    return stretch.replaceAll(quote, (_, at: number) => {
      if (at !== chosen && followsDigit(at)) return prime;
      return quote === '"' || closing.has(at) ? close : quote;
    });
  });
  return stretches.join(open);
}

function curl(text: string, marks: QuoteMarks): string {
  if (!/["'`]/.test(text)) return text;
  const singles = closeQuotations(apply(text, SINGLE_RULES), "'", [OPEN_SINGLE, CLOSE_SINGLE, "′"]);
  return closeQuotations(apply(singles, DOUBLE_RULES), '"', [OPEN_DOUBLE, CLOSE_DOUBLE, "″"])
    .replaceAll("``", OPEN_DOUBLE)
    .replace(/[\ufdd0-\ufdd4]/g, (standIn) => marks[standIn.charCodeAt(0) - 0xfdd0] ?? "’");
}

export function texturize(text: string, marks: QuoteMarks | undefined, dashes: boolean, ellipses: boolean): string {
  const dotted = ellipses ? text.replaceAll("...", "…") : text;
  const curled = marks ? curl(dotted, marks) : dotted;
  return apply(dashes ? apply(curled, DASH_RULES) : curled, SYMBOL_RULES);
}
