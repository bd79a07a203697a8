import type { EditorView } from "prosemirror-view";
import { withoutLineNotes } from "../../../../shared/src/markdown.ts";
import type { MacroContext } from "../context.ts";
import { fieldRow } from "./fields.ts";
import { openForm } from "./form-popover.ts";

interface SourceForm {
  title: string;
  source: string;
  anchor(): Element | null;
  wasClicked: boolean;
  /** Why some source cannot be taken, if it cannot. */
  problemWith?(source: string): string | undefined;
  onChange(source: string): void;
  onRemove(): void;
}

/** A form for source that the editor keeps whole. */
export function editSource(context: MacroContext, view: EditorView, form: SourceForm): void {
  const original = withoutLineNotes(form.source);
  let source = original;
  const onChange = (value: unknown): void => {
    // A textarea gives every line end as LF.
    source = String(value ?? "").replaceAll("\n", original.includes("\r\n") ? "\r\n" : "\n");
  };
  const field = { name: "source", type: "text", label: context.session.strings.source, multiline: true };
  const row = fieldRow(field, source, onChange, context);
  openForm(context, {
    title: form.title,
    content: [row.dom],
    anchor: form.anchor,
    waitsBeside: form.wasClicked ? view.dom : undefined,
    onApply() {
      row.setError(form.problemWith?.(source));
      return !form.problemWith?.(source);
    },
    onRemove: form.onRemove,
    onClose(how) {
      if (how !== "outside") view.focus();
      if (how !== "escape" && source !== original && !form.problemWith?.(source)) form.onChange(source);
    },
  });
}
