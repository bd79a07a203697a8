/* CommonMark's rules for which `*`, `_` and `~` pair up, so that the writer can tell how its source will be read. */

import { isInAddress } from "../../../../shared/src/markdown.ts";

/** Marks of one kind, side by side. */
export interface Run {
  start: number;
  end: number;
  /** Those in a link's text pair only with each other. */
  scope: unknown;
}

/** Which marks of two runs are read as the two ends of an element. */
export interface Pair {
  opener: Run;
  closer: Run;
  open: number;
  close: number;
  size: number;
}

interface Candidate extends Run {
  mark: string;
  /** What has not been paired yet. */
  from: number;
  to: number;
  opens: boolean;
  closes: boolean;
}

function toCandidate(text: string, run: Run, github: boolean): Candidate {
  const { start, end } = run;
  const mark = text.charAt(start);
  const [before, after] = [text.slice(Math.max(0, start - 2), start), text.slice(end, end + 2)];
  const [spaceBefore, spaceAfter] = [/^$|\s$/.test(before), /^$|^\s/.test(after)];
  const [signBefore, signAfter] = [/[\p{P}\p{S}]$/u.test(before), /^[\p{P}\p{S}]/u.test(after)];
  const left = !spaceAfter && (!signAfter || spaceBefore || signBefore);
  const right = !spaceBefore && (!signBefore || spaceAfter || signAfter);
  const isText =
    mark === "~" ? (github ? end - start > 2 : end - start < 2) : github && mark === "_" && isInAddress(text, start);
  const opens = !isText && left && (mark !== "_" || !right || signBefore);
  const closes = !isText && right && (mark !== "_" || !left || signAfter);
  return Object.assign(run, { mark, from: start, to: end, opens, closes });
}

function canPair(opener: Candidate, closer: Candidate): boolean {
  const [first, second] = [opener.end - opener.start, closer.end - closer.start];
  if (opener.mark !== closer.mark) return false;
  if (opener.mark === "~") return first === second || Math.min(first, second) > 1;
  return !(opener.closes || closer.opens) || (first + second) % 3 > 0 || first % 3 === 0;
}

export function findPairs(text: string, runs: Run[], github: boolean): Pair[] {
  const pairs: Pair[] = [];
  const stacks = new Map<unknown, Candidate[]>();
  for (const run of runs) {
    const closer = toCandidate(text, run, github);
    const stack = stacks.get(run.scope) ?? [];
    stacks.set(run.scope, stack);
    while (closer.closes && closer.from < closer.to) {
      const index = stack.findLastIndex((candidate) => canPair(candidate, closer));
      const opener = stack[index];
      if (!opener) break;
      const size = Math.min(2, opener.to - opener.from, closer.to - closer.from);
      opener.to -= size;
      pairs.push({ opener, closer, open: opener.to, close: closer.from, size });
      closer.from += size;
      stack.length = opener.from < opener.to ? index + 1 : index;
    }
    if (closer.opens && closer.from < closer.to) stack.push(closer);
  }
  return pairs;
}
