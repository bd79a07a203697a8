import { expect, test } from "vitest";
import { Draft } from "./documents.ts";

/** Each case is the source, the selection, what the author does (commands and typed text), and what is saved. */
export function savesAs(format, cases) {
  test.each(Object.entries(cases))("%s", async (_, [source, selection, steps, saved]) => {
    const draft = (await Draft.open(source, format)).select(selection);
    for (const step of steps) typeof step === "string" ? draft.type(step) : draft.run(step);
    expect(draft.source).toBe(saved);
  });
}
