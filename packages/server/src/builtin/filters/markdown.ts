import { FRONT_MATTER } from "../../../../shared/src/markdown.ts";
import { defineFilter, type Filter } from "../../api/filter.ts";

import { loadParsers, parse } from "../../markdown/parser.ts";
import { readMarkdown } from "../../markdown/read.ts";
import { VERBATIM } from "../../markdown/verbatim.ts";
import { tallyFor } from "../../render/filters/calls.ts";
import { generating } from "../../render/filters/generate.ts";
import { lazily } from "./lazy.ts";

const HELP = "Write Markdown: **bold**, *italic*, [a link](https://example.com), # Heading, - list item";

function markdownFilter(
  github: boolean,
  about: { name: string; label: string; description: string; help: string },
): Filter {
  const parsers = lazily(() => loadParsers(github));
  return defineFilter({
    ...about,
    stage: "generate",
    pure: true,
    markup: true,
    verbatim: github ? `${FRONT_MATTER}|${VERBATIM}` : VERBATIM,
    load: parsers.load,
    run(text, call) {
      const { passage, forEditor } = generating(call);
      const tally = tallyFor(call);
      if (github || passage.format.markdown)
        return readMarkdown(text, passage, { parsers: parsers(), tally, forEditor });
      // Here a macro's body is a document of its own.
      const { page } = parsers();
      const env = { tally };
      return page.renderer.render(parse(page, text, env, false), page.options, env);
    },
  });
}

export const markdown = markdownFilter(false, {
  name: "markdown",
  label: "Markdown",
  description: "Reads the text as CommonMark, with tables and strikethrough.",
  help: `${HELP}.`,
});

export const gfm = markdownFilter(true, {
  name: "gfm",
  label: "GitHub Flavored Markdown",
  description: "Reads the text as CommonMark, with front matter and GitHub's tables, task lists, footnotes and alerts.",
  help: `${HELP}, - [ ] task, ~~struck out~~, a footnote[^1].`,
});
