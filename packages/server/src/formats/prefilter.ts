import { parse } from "css-what";
import type { Range } from "../base/diagnostics.ts";
import type { Tally } from "../base/tally.ts";
import type { ElementNode } from "../html/nodes.ts";

export interface FoundLink extends Range {
  href: string;
}

/** The `autolink` filter, which reads only text. */
export interface Linker {
  /** Matches any text that it has work in. */
  sign: RegExp;
  /** The elements in which it links nothing. */
  leftAlone: ReadonlySet<string>;
  find(text: string, tally: Tally): FoundLink[];
}

/** A cheap test for what selectors may match, so that only those blocks are lifted into a DOM. */
export interface Prefilter {
  mayMatch(element: ElementNode): boolean;
  /** Whether a match depends on siblings, which then have to be there too. */
  needsNeighbours: boolean;
  /** Whether a filter that finds a match is shown the whole page. */
  seesPage: boolean;
  linker?: Linker;
}

/** Names in SVG have capitals. The lengths spare nearly all others the conversion. */
const isNamed = ({ name }: { name: string }, lower: string): boolean =>
  name.length === lower.length && name.toLowerCase() === lower;

function hasAll({ attributes }: ElementNode, names: string[]): boolean {
  for (const name of names) if (!attributes.some((attribute) => isNamed(attribute, name))) return false;
  return true;
}

/** One test for all of a format's filters. A filter without a selector wants the whole document. */
export function compilePrefilter(filters: { select?: string; local?: boolean }[], linker?: Linker): Prefilter {
  const selectors = filters.map(({ select }) => select);
  const seesPage = filters.some(({ local }) => !local);
  if (selectors.includes(undefined)) return { mayMatch: () => true, needsNeighbours: true, seesPage };
  const given = selectors as string[];
  const subjects = given
    .flatMap((selector) => parse(selector))
    .map((tokens) => {
      const subject = tokens.slice(
        tokens.findLastIndex(({ type }) => /^(descendant|child|sibling|adjacent)$/.test(type)) + 1,
      );
      return {
        tag: subject.find((token) => token.type === "tag")?.name.toLowerCase(),
        attributes: subject.flatMap((token) => (token.type === "attribute" ? token.name.toLowerCase() : [])),
      };
    });
  const needsAttributes = subjects.every(({ attributes }) => attributes.length > 0);
  return {
    mayMatch(element) {
      if (needsAttributes && element.attributes.length === 0) return false;
      for (const { tag, attributes } of subjects) {
        if ((tag === undefined || isNamed(element, tag)) && hasAll(element, attributes)) return true;
      }
      return false;
    },
    linker,
    seesPage,
    needsNeighbours: given.some((selector) => /[+~]|:(first|last|only|nth)/.test(selector)),
  };
}
