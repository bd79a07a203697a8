/*
 * Finds the mistakes that a render passes over, for `macrobridge check` and for the list of problems in the editor.
 */

import { type Finding, NEVER_ENDS, type PlacedFinding, type Range } from "../base/diagnostics.ts";
import { getAttribute, type Node, textOf } from "../html/nodes.ts";
import { auditMarkup } from "../html/parser/audit.ts";
import { DEFINITION_MARKUP } from "../markdown/map-blocks.ts";
import { type Build, startBuild } from "../render/build/build.ts";
import { generate } from "../render/filters/generate.ts";
import { findingIn, type Passage, sourceOffset } from "../render/macros/call.ts";
import type { Expanded } from "../render/pipeline.ts";
import type { RenderRequest } from "../render/request.ts";
import { type AccessibilityLevel, accessibilityRules } from "./accessibility.ts";
import { describeObsolete } from "./obsolete.ts";
import { findLookalikes, isBareWordAlone, macroLabel } from "./unregistered-macros.ts";

/** How often each macro and tag is written. */
export interface Counts {
  macros: Map<string, number>;
  unknownMacros: Map<string, number>;
  tags: Map<string, number>;
}

export interface CheckOptions {
  /** The default is 2. */
  accessibility?: AccessibilityLevel;
  /** Is added to. */
  usage?: Counts;
}

/** Each search may read the whole source, so their number is capped to keep the check linear. */
const MOST_SEARCHES = 200;

const COMMENT = new RegExp(`(?!${DEFINITION_MARKUP})<!--`);

export const count = (counts: Map<string, number> | undefined, key: string): void =>
  void counts?.set(key, (counts.get(key) ?? 0) + 1);

const toSource = (passage: Passage, { start, end }: Range): Range =>
  passage.reportAt ?? { start: sourceOffset(passage, start), end: sourceOffset(passage, end) };

class Checker {
  private readonly ids: (Range & { id: string })[] = [];
  private readonly reported = new Set<string>();
  private readonly accessibilityFault = accessibilityRules();
  private searches = 0;

  constructor(
    private readonly document: Passage,
    private readonly build: Build,
    private readonly options: CheckOptions,
  ) {}

  /** The parser copies an unclosed element into later blocks, and a macro may show its body twice. */
  private report(finding: Finding, range: Range): void {
    const key = `${range.start} ${finding.message}`;
    if (!this.reported.has(key)) this.build.findings.push(findingIn(this.document, finding, range));
    this.reported.add(key);
  }

  /** Markdown leaves no trace of where its output came from, so the text itself is looked for. */
  private search(passage: Passage, snippet: string): Range {
    const start =
      snippet && this.searches++ < MOST_SEARCHES ? (passage.map?.markup ?? passage.text).indexOf(snippet) : -1;
    return toSource(passage, start < 0 ? { start: 0, end: 0 } : { start, end: start + snippet.length });
  }

  /** What the author wrote, whether or not it reaches the page. */
  checkWritten(passage: Passage): void {
    const { usage } = this.options;
    const { markup, findings, tags } =
      this.build.audits?.get(passage) ?? auditMarkup(generate(passage, this.build), passage.kind === "body");
    const place = (range: Range): Range =>
      markup === passage.text || passage.map
        ? toSource(passage, range)
        : this.search(passage, markup.slice(range.start, range.end));

    for (const { start, end, ...finding } of findings) {
      // Rendering has reported what never ends.
      if (!Object.values(NEVER_ENDS).includes(finding.message)) this.report(finding, place({ start, end }));
    }
    for (const tag of tags) {
      count(usage?.tags, tag.name);
      const message = describeObsolete(tag);
      if (message) this.report({ code: "markup-obsolete", severity: "warning", message }, place(tag));
      const id = getAttribute(tag, "id");
      if (id) this.ids.push({ id: passage.placeholders.replace(id, (call) => call.source), ...place(tag) });
    }

    const comment = passage.format.policy.keepsComment("") ? -1 : markup.search(COMMENT);
    if (comment >= 0) {
      const message = "Comments are not allowed, and are left out of the page.";
      this.report(
        { code: "comment-not-allowed", severity: "info", message },
        place({ start: comment, end: comment + 4 }),
      );
    }

    for (const found of findLookalikes(markup, this.build.tally)) {
      if (found.quoted || found.closes || !(found.certain || isBareWordAlone(markup, found))) continue;
      count(usage?.unknownMacros, found.label);
      const message = `${found.label} is not a macro of the format "${passage.format.name}", so it does not expand.`;
      this.report({ code: "macro-unknown", severity: found.certain ? "warning" : "info", message }, place(found));
    }

    for (const call of passage.calls) {
      if (call.macro && !call.standIn?.closes) count(usage?.macros, macroLabel(call.dialect.name, call.macro.name));
      if (call.body && !call.body.plain) this.checkWritten(call.body);
    }
  }

  /** What readers get. A fault in a macro's output is reported at the macro. */
  checkShown(nodes: Node[], passage: Passage, macro?: Range): void {
    for (const node of nodes) {
      if (node.type === "macro") this.checkShown(node.children, passage, macro ?? passage.reportAt ?? node.call);
      else if (node.type === "slot") this.checkShown(node.children, node.passage, node.passage.reportAt);
      else if (node.type === "refused") this.checkShown(node.children, passage, macro);
      else if (node.type === "element") {
        const id = macro && getAttribute(node, "id");
        if (id) this.ids.push({ id, start: macro.start, end: macro.end });
        const fault = this.accessibilityFault(node);
        if (fault && fault.level <= (this.options.accessibility ?? 2)) {
          const open = node.origin?.open;
          const snippet = (): string =>
            getAttribute(node, "src") ??
            getAttribute(node, "href") ??
            textOf(node.children).trim().split("\n")[0] ??
            "";
          const range = macro ?? (open ? toSource(passage, open) : this.search(passage, snippet()));
          this.report({ code: fault.code, severity: "warning", message: fault.message }, range);
        }
        this.checkShown(node.children, passage, macro);
      }
    }
  }

  checkIds(): void {
    const seen = new Set<string>();
    for (const { id, ...range } of this.ids.sort((a, b) => a.start - b.start)) {
      const message = `The id "${id}" is already used in this text.`;
      if (seen.has(id)) this.report({ code: "id-duplicate", severity: "warning", message }, range);
      seen.add(id);
    }
  }
}

/**
 * Finds what rendering passes over: broken and obsolete markup, duplicate ids, unknown macros and
 * accessibility faults. Call it on the result of `expandSource` with `locate` and `audits` set, before the DOM stage.
 */
export function checkDocument(
  { passage, nodes, tally, audits }: Expanded,
  request: RenderRequest,
  options: CheckOptions = {},
): PlacedFinding[] {
  const build = startBuild(request, { tally, audits });
  const checker = new Checker(passage, build, options);
  checker.checkWritten(passage);
  checker.checkShown(nodes, passage);
  checker.checkIds();
  return build.findings;
}
