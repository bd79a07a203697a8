import type { NamedStyle } from "../../../shared/src/protocol.ts";
import { aListOf, anObjectWith, type Check, matching, satisfying } from "../base/checks.ts";
import { ConfigError } from "../base/errors.ts";
import type { Policy } from "../policy/policy.ts";

const checkElements: Check = (value, path) => {
  aListOf(matching(/^[a-z][a-z\d-]*$/, "an element's name in lower case"))(value, path);
  satisfying((list) => (list as string[]).length > 0, "a list of at least one element")(value, path);
};

export const checkStyles: Check = aListOf(
  anObjectWith(
    {
      label: matching(/\S/, "text"),
      elements: checkElements,
      class: matching(/^[^\s"'<>&]+( [^\s"'<>&]+)*$/, "class names, with one space between them"),
    },
    ["label", "elements", "class"],
  ),
);

/** Whether an attribute that an author writes reaches the page whole. */
export function keepsAttribute(policy: Policy, element: string, name: string, value: string): boolean {
  const { action, attributes, refused } = policy.review({ name: element, attributes: [{ name, value }] });
  return action === "keep" && !refused && attributes.some((kept) => kept.name === name);
}

/** The styles that the policy keeps. A refused one is a mistake if the format declares it, but not if it inherits it. */
export function allowedStyles(styles: readonly NamedStyle[], policy: Policy, ownPath?: string): NamedStyle[] {
  return styles.flatMap((style, index) => {
    const elements = style.elements.filter((element) => keepsAttribute(policy, element, "class", style.class));
    const refused = style.elements.find((element) => !elements.includes(element));
    if (refused && ownPath)
      throw new ConfigError(`${ownPath}[${index}]`, `needs a policy that allows <${refused} class="${style.class}">`);
    return elements.length > 0 ? { ...style, elements } : [];
  });
}
