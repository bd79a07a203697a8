import type { Diagnostic, Inspection } from "macrobridge/server";
import { byId, create } from "./page.ts";

type Step = Inspection["steps"][number];

const STAGES: Record<Step["name"], string> = {
  lift: "Macros lifted out",
  generate: "HTML generated",
  sanitize: "Sanitized",
  expand: "Macros expanded",
  dom: "DOM filters",
  text: "Text filters",
};

function finding({ severity, message, line, column, offset, length }: Diagnostic, textarea: HTMLTextAreaElement) {
  const onclick = (): void => {
    textarea.focus();
    textarea.setSelectionRange(offset, offset + length);
  };
  const place = create("button", { type: "button", onclick }, `Line ${line}, column ${column}`);
  return create("li", {}, create("span", { className: `badge ${severity}` }, severity), " ", place, `: ${message}`);
}

function stage({ name, filters, output }: Step, before: Step | undefined, open: boolean): HTMLElement {
  const notes = [filters.join(", "), output === before?.output && "no change"].filter(Boolean).join(" · ");
  const summary = create("summary", {}, STAGES[name], " ", create("span", { className: "hint" }, notes));
  return create("details", { className: "fold", open }, summary, create("pre", { className: "code" }, output));
}

/** Fills the playground's result panes. A diagnostic leads to its place in `textarea`. */
export function showInspection({ html, diagnostics, steps }: Inspection, textarea: HTMLTextAreaElement): void {
  byId("playground-published").innerHTML = html;
  const findings = diagnostics.map((diagnostic) => finding(diagnostic, textarea));
  if (findings.length === 0) findings.push(create("li", { className: "muted" }, "Nothing to report."));
  byId("playground-diagnostics").replaceChildren(...findings);
  const stages = byId("playground-stages");
  const wasOpen = [...stages.querySelectorAll("details")].map(({ open }) => open);
  stages.replaceChildren(...steps.map((step, index) => stage(step, steps[index - 1], wasOpen[index] ?? false)));
}

export function showRefusal({ message }: Error): void {
  byId("playground-published").replaceChildren();
  byId("playground-stages").replaceChildren();
  byId("playground-diagnostics").replaceChildren(create("li", { className: "notice error" }, message));
}
