import { MacrobridgeEditor } from "macrobridge/react";

export function BodyField({ value, onChange }: { value: string; onChange(text: string): void }) {
  return <MacrobridgeEditor name="body" aria-label="Body" endpoint="/macrobridge" value={value} onChange={onChange} />;
}
