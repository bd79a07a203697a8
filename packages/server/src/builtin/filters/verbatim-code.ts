import { escapeText } from "../../../../shared/src/spelling.ts";
import { defineFilter } from "../../api/filter.ts";

/** The scanner's expression has no `i` flag. */
const CODE = "[cC][oO][dD][eE]";
const SAMPLE = `(<${CODE}(?:\\s[^<>]*)?>)([^]*?)(</${CODE}\\s*>|$)`;

export const verbatimCode = defineFilter({
  name: "verbatim_code",
  description: "Shows what stands between <code> and </code> exactly as it was typed.",
  help: "Put code between <code> and </code>. It needs no escaping there.",
  stage: "generate",
  pure: true,
  // Such a text is no longer HTML: a visual editor would write entities, and they would be shown.
  markup: true,
  verbatim: SAMPLE,
  run: (text) =>
    text.replace(new RegExp(SAMPLE, "g"), (whole, open: string, code: string, close: string) =>
      close ? open + escapeText(code.replace(/\r\n?/g, "\n")) + close : whole,
    ),
});
