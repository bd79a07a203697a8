import { type Attribute, type ElementNode, getAttribute } from "../html/nodes.ts";
import { type Declaration, parseStyle } from "./css.ts";
import type { Verdict } from "./policy.ts";

/*
 * Players' share dialogs give an iframe that fills a padded box. That needs `position`, which could otherwise cover the
 * page, so it passes only in this pair: a box that stays in its place, and a frame at that box's corners.
 */

const declarationsOf = (attributes: readonly Attribute[]): Declaration[] =>
  parseStyle(getAttribute({ attributes }, "style") ?? "").declarations;

const placesBox = ({ property, value }: Declaration): boolean => property === "position" && /^relative$/i.test(value);

const placesFrame = ({ property, value }: Declaration): boolean =>
  property === "position"
    ? /^absolute$/i.test(value)
    : /^(?:top|right|bottom|left|inset)$/.test(property) && /^0(?:px|%)?$/.test(value);

/** With another `display`, such as `contents`, it would not hold what is positioned in it. */
function holdsFrames(box: ElementNode | undefined): boolean {
  const declarations = box && /^(?:div|p|figure)$/.test(box.name) ? declarationsOf(box.attributes) : [];
  const undoes = ({ property, value }: Declaration): boolean => /^(?:display|all)$/.test(property) && value !== "block";
  return declarations.some(placesBox) && !declarations.some(undoes);
}

const withStyle = (attributes: Attribute[], value: string): Attribute[] =>
  attributes.map((attribute) => (attribute.name === "style" ? { name: "style", value } : attribute));

const join = (declarations: Declaration[]): string =>
  declarations.map(({ property, value }) => `${property}:${value}`).join("; ");

/** By the attributes of a frame that was let through: those that it has outside its box. */
const unplaced = new WeakMap<Attribute[], Attribute[]>();

/** A verdict that keeps the position of a frame or of its box. `review` judges all the rest as usual. */
export function keepPosition(
  name: string,
  written: Attribute[],
  review: (attributes: Attribute[]) => Verdict,
): Verdict {
  const places = name === "iframe" ? placesFrame : placesBox;
  const css = getAttribute({ attributes: written }, "style") ?? "";
  const { declarations, complete } = parseStyle(css);
  const rest = join(declarations.filter((declaration) => !places(declaration)));
  if (!complete || !declarations.some(places)) return review(written);
  const verdict = review(withStyle(written, rest));
  const allowed = getAttribute(verdict, "style");
  if (allowed === undefined) return verdict;
  const attributes = withStyle(
    verdict.attributes,
    allowed === rest ? css : `${allowed}; ${join(declarations.filter(places))}`,
  );
  unplaced.set(attributes, verdict.attributes);
  return { ...verdict, attributes };
}

/** Takes a frame's position away again, unless it has ended up in a box that holds it. */
export function confineFrame(frame: ElementNode, parent: ElementNode | undefined): void {
  const attributes = unplaced.get(frame.attributes);
  if (attributes && !holdsFrames(parent)) frame.attributes = attributes;
}
