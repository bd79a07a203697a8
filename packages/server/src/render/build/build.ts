import { LimitError, wrongResult } from "../../base/errors.ts";
import { addParagraphs, withParagraphs } from "../../builtin/filters/auto-paragraphs.ts";
import type { Format } from "../../formats/compile.ts";
import { collectInto, isBlank, isElement, type Node, type NodeSink } from "../../html/nodes.ts";
import { type ParsedElement, parseHtml } from "../../html/parser/parse.ts";
import type { Unended } from "../../html/parser/tokenizer.ts";
import { withinTimeLimit } from "../filters/time-limit.ts";
import { type Passage, sourceOffset } from "../macros/call.ts";
import { tooLarge } from "../macros/expansion-limits.ts";
import type { Job } from "../request.ts";

import { TreeBuilder } from "./tree-builder.ts";

/** In nodes. A macro's body has a parser of its own, and so has the output around it. */
const COST_OF_PARSER = 8;

export function generate(passage: Passage, job: Job): string {
  const { format } = passage;
  if (passage.kind === "argument") return passage.text;
  // A markup language is all there is to see. Other generators cannot be undone, so the editor goes without them.
  const skipped = job.mode === "edit" && format.editability !== "source" && !passage.reportAt;
  return (skipped ? [] : format.generate).reduce((written, active) => {
    try {
      const run = (): string => active.filter.run(written, job.filterCall(active));
      const generated = active.filter.timeLimited ? withinTimeLimit(job, written, run) : run();
      if (typeof generated !== "string") throw wrongResult(generated, "A generator must return a string");
      if (generated.length - written.length > job.limits.expandedLength)
        throw tooLarge(job.limits, `What the filter "${active.filter.label}" adds`);
      return generated;
    } catch (error) {
      if (error instanceof LimitError) throw error;
      job.reportFilterFailure(active.filter, error);
      return written;
    }
  }, passage.text);
}

function sanitizePassage(passage: Passage, markup: string, job: Job, sink: NodeSink): void {
  const { format } = passage;
  const generated = markup !== passage.text;
  const located = job.locate && !generated;
  const keepsRefused = located && job.mode === "edit" && (!passage.reportAt || passage.kind === "argument");
  const builder = new TreeBuilder({ format, job, markup, passage, located, keepsRefused }, sink);
  // In `<p>[b]one</p><p>two[/b]</p>` the body's first `</p>` closes the outer paragraph; alone it would make an empty one.
  const closesOuter = passage.kind === "body" && /^<\/p/i.test(/<\/?p[\s>]/i.exec(markup)?.[0] ?? "");
  const handOver = (root: ParsedElement): void => builder.takeFrom(root);
  const onUnended = ({ message, start }: Unended): void => {
    // A generator's output has no places in the source, so the tag's first characters are looked for.
    const lifted = generated ? passage.text.lastIndexOf(markup.slice(start, start + 4)) : start;
    const at = sourceOffset(passage, Math.max(0, lifted));
    job.report({ code: "markup-broken", severity: "error", message }, { start: at, end: at + 1 }, passage);
  };
  const locate = located || format.policy.escapes;
  const parsed = parseHtml(markup, job.limits, {
    locate,
    tally: job.tally,
    handOver: closesOuter ? undefined : handOver,
    onUnended,
  });
  const stray = closesOuter ? parsed.findIndex((node) => node.nodeName === "p") : -1;
  builder.finish(stray < 0 ? parsed : parsed.toSpliced(stray, 1));
}

/** Generates, parses and sanitizes a passage whose macros have run. */
export function buildPassage(passage: Passage, job: Job): Node[] {
  if (passage.kind !== "document") job.tally.add(COST_OF_PARSER);
  const markup = generate(passage, job);
  const nodes: Node[] = [];
  sanitizePassage(passage, markup, job, collectInto(nodes));
  if (passage.inline) {
    const [only, ...others] = nodes.filter((node) => !isBlank(node));
    if (markup !== passage.text && isElement(only, "p") && others.length === 0) return only.children;
  }
  return passage.paragraphs
    ? addParagraphs(
        nodes,
        passage.inline ? "never" : passage.kind === "document" ? "always" : "at-blank-lines",
        job.tally,
      )
    : nodes;
}

/** `buildPassage` for a whole document, whose nodes are handed on as they are finished. */
export function streamDocument(document: Passage, job: Job, sink: NodeSink): void {
  sanitizePassage(document, generate(document, job), job, document.paragraphs ? withParagraphs(sink, job.tally) : sink);
}

/** Passes an author's markup through the policy, with no macros and no findings. */
export function sanitizeMarkup(markup: string, format: Format, job: Job): Node[] {
  const nodes: Node[] = [];
  const settings = { format, job, markup, passage: undefined, located: false, keepsRefused: false };
  new TreeBuilder(settings, collectInto(nodes)).finish(
    parseHtml(markup, job.limits, { locate: format.policy.escapes }),
  );
  return nodes;
}
