import { expect, test } from "vitest";
import { Draft } from "../../test/documents.ts";
import { groupProblems } from "./problem-list.ts";

test("repeats are one entry, and what changes the page comes first", async () => {
  const source = `${'<font>a</font><i onclick="x()">b</i>[vc_row]'.repeat(40)}[/tip]`;
  const groups = groupProblems((await Draft.open(source)).reply.diagnostics);
  expect(groups.map((group) => `${group[0].code} ${group.length}`)).toEqual([
    "macro-malformed 1",
    "macro-unknown 40",
    "attribute-not-allowed 40",
    "markup-obsolete 40",
  ]);
});
