import type { Habits } from "../../../shared/src/node-attrs.ts";
import type { Piece } from "./pieces.ts";

type Habit = Exclude<keyof Habits, "github" | "underlined"> | "h1" | "h2";

/** For each element, where its Markdown shows a habit. */
const SIGNS: Record<string, [Habit, RegExp][] | undefined> = {
  em: [["em", /^[*_]/]],
  strong: [["strong", /^[*_]{2}/]],
  li: [
    ["bullet", /^[-+*](?: +|\t)/],
    ["delimiter", /(?<=^\d+)[.)]/],
  ],
  pre: [["fence", /^(?:```|~~~)/]],
  hr: [["rule", /.*\S/]],
  br: [["break", /^(?:\\| {2})/]],
  h1: [["h1", /^#?/]],
  h2: [["h2", /^#?/]],
};

/** The spellings that a text uses most. */
export function findHabits(pieces: Piece[], github: boolean): Habits {
  const counts: Partial<Record<Habit, Map<string, number>>> = {};
  const count = (habit: Habit, spelling: string | undefined): void => {
    counts[habit] ??= new Map();
    if (spelling !== undefined) counts[habit].set(spelling, (counts[habit].get(spelling) ?? 0) + 1);
  };
  const visit = (piece: Piece): void => {
    if (piece.kind !== "element") return;
    for (const [habit, sign] of (piece.markdown && SIGNS[piece.node.origin?.name ?? ""]) ?? [])
      count(habit, sign.exec(piece.markdown?.open ?? "")?.[0]);
    for (const [index, child] of piece.markdown && piece.node.origin?.name === "li"
      ? (piece.children ?? []).entries()
      : []) {
      const gap = piece.children?.[index - 1];
      if (child.kind === "element" && /^[ou]l$/.test(child.node.origin?.name ?? "") && gap?.kind === "text")
        count("nesting", gap.raw.split(/[\r\n]/).at(-1));
    }
    piece.children?.forEach(visit);
  };
  pieces.forEach(visit);
  const usual = (habit: Habit): string | undefined => [...(counts[habit] ?? [])].sort((a, b) => b[1] - a[1])[0]?.[0];
  return {
    github,
    em: usual("em") ?? "*",
    strong: usual("strong") ?? "**",
    bullet: usual("bullet") ?? "- ",
    nesting: usual("nesting") ?? "",
    delimiter: usual("delimiter") ?? ".",
    fence: usual("fence") ?? "```",
    rule: usual("rule") ?? "---",
    // Editors strip spaces from the ends of lines, and a backslash can be seen.
    break: usual("break") ?? "\\",
    underlined: ["h1", "h2"].filter((tag) => (usual(tag as Habit) ?? usual("h1") ?? usual("h2")) === ""),
  };
}
