import { parse } from "css-what";
import type { ElementNode } from "../tree/nodes.ts";

/** A cheap test for what a selector may match, so that only those blocks are lifted into a DOM. */
export interface Prefilter {
  mayMatch(element: ElementNode): boolean;
  /** Whether a match depends on siblings, which then have to be there too. */
  needsNeighbours: boolean;
}

export function compilePrefilter(selector: string | undefined): Prefilter {
  if (selector === undefined) return { mayMatch: () => true, needsNeighbours: true };
  const subjects = parse(selector).map((tokens) => {
    const subject = tokens.slice(
      tokens.findLastIndex(({ type }) => /^(descendant|child|sibling|adjacent)$/.test(type)) + 1,
    );
    return {
      tag: subject.find((token) => token.type === "tag")?.name.toLowerCase(),
      attributes: subject.flatMap((token) => (token.type === "attribute" ? token.name.toLowerCase() : [])),
    };
  });
  return {
    mayMatch: (element) =>
      subjects.some(
        ({ tag, attributes }) =>
          (tag === undefined || tag === element.name.toLowerCase()) &&
          attributes.every((name) => element.attributes.some((attribute) => attribute.name.toLowerCase() === name)),
      ),
    needsNeighbours: /[+~]|:(first|last|only|nth)/.test(selector),
  };
}
