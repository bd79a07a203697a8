/// <reference path="./textile-js.d.ts" />

import { defineFilter } from "../../api/filter.ts";
import { Tally } from "../../base/tally.ts";
import { tallyFor } from "../../render/filters/calls.ts";
import { lazily } from "./lazy.ts";
import { withMacrosAsWords } from "./stand-ins.ts";

const convert = lazily(async () => (await import("textile-js")).default);

/** `bc.` runs to the next blank line, and `bc..` to the next block that names its kind. */
const CODE_BLOCK =
  "(?<=^|\\n)(?:bc|pre)\\.(?: [^]*?(?=\\n\\r?\\n|$)|\\. [^]*?(?=\\n\\r?\\n(?:p|h[1-6]|bq|bc|pre)\\.|$))";

export const textile = defineFilter({
  name: "textile",
  description: "Reads the text as Textile.",
  help: 'Write Textile: *bold*, _italic_, "a link":https://example.com, h2. Heading, * list item.',
  stage: "generate",
  pure: true,
  markup: true,
  timeLimited: true,
  verbatim: `${CODE_BLOCK}|(?<![\\w@])@[^@\\s][^@\\n]*@(?!\\w)`,
  load: convert.load,
  run(text, call) {
    // Each of these can start a block, a cell or a phrase.
    new Tally(tallyFor(call).limits).addMatches(text, /[\r\n<|*_^~%@+!"?-]/g, 1);
    return withMacrosAsWords(text.replace(/\r\n?/g, "\n").replaceAll("\0", "\ufffd"), (masked) => convert()(masked));
  },
});
