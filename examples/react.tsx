import { defineEditorElement, type EditorElement } from "macrobridge/editor";
import type { DetailedHTMLProps, InputHTMLAttributes } from "react";

defineEditorElement();

export function BodyField({ value, onChange }: { value: string; onChange(text: string): void }) {
  return (
    <macrobridge-editor
      name="body"
      endpoint="/macrobridge"
      value={value}
      onInput={(event) => onChange(event.currentTarget.value)}
    />
  );
}

declare module "react" {
  namespace JSX {
    interface IntrinsicElements {
      "macrobridge-editor": DetailedHTMLProps<InputHTMLAttributes<EditorElement>, EditorElement> & {
        endpoint: string;
        format?: string;
      };
    }
  }
}
