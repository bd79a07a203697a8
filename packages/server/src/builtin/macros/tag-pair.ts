import type { Fields } from "../../api/fields.ts";
import { type Html, type HtmlValue, html } from "../../api/html.ts";
import { defineMacro, type Macro } from "../../api/macro.ts";
import { isRecord } from "../../base/checks.ts";
import { ConfigError } from "../../base/errors.ts";

/** The markup around a tag pair's body. */
export interface TagPairMarkup {
  /** `{{name}}` stands for an argument, escaped for its place. `{{#name}}…{{/name}}` is left out while that argument is empty. */
  before: string;
  after: string;
}

/** A macro that puts markup around its body, as plain data. */
export interface TagPair
  extends TagPairMarkup,
    Pick<Macro, "children" | "styles" | "scripts">,
    Partial<Pick<Macro, "dialect">> {
  name: string;
  label?: string;
  description?: string;
  args?: Fields;
  /** True by default, unless an argument has a `validate` function. */
  pure?: boolean;
  /** The markup to use inside a sentence, where that differs. */
  inline?: TagPairMarkup;
}

const SECTION = /\{\{#([\w-]+)\}\}([\s\S]*?)\{\{\/\1\}\}/g;
const VARIABLE = /\{\{([\w-]+)\}\}/;

function fill(template: string, args: Record<string, unknown>): Html {
  const pieces = template
    .replace(SECTION, (_, name: string, content: string) => (args[name] ? content : ""))
    .split(VARIABLE);
  const strings = pieces.filter((_, index) => index % 2 === 0);
  const values = pieces.filter((_, index) => index % 2 === 1).map((name) => args[name] as HtmlValue);
  return html(Object.assign(strings, { raw: strings }), ...values);
}

/**
 * Declares `[name]…[/name]` with no code.
 *
 * @example
 * tagPair({ name: "tip", before: '<aside class="tip">', after: "</aside>" });
 */
export function tagPair(pair: TagPair): Macro {
  if (!isRecord(pair as unknown))
    throw new ConfigError("tagPair", 'must be an object with "name", "before" and "after"');
  const { before, after, inline, args = {}, ...about } = pair;
  for (const [key, template] of Object.entries({
    before,
    after,
    ...(inline && { "inline.before": inline.before, "inline.after": inline.after }),
  })) {
    const path = `macros.${about.name}.${key}`;
    if (typeof template !== "string") throw new ConfigError(path, "must be text");
    for (const [, name = ""] of template.matchAll(/\{\{[#/]?([\w-]+)\}\}/g)) {
      if (!Object.hasOwn(args, name)) throw new ConfigError(path, `uses "${name}", which is not among its args`);
    }
  }
  return defineMacro({
    bodyPolicy: "harmless",
    pure: !Object.values(args).some((field) => field?.validate),
    ...about,
    args,
    body: "rich",
    version: { before, after, inline },
    render(call) {
      const markup = inline && !call.alone ? inline : { before, after };
      return html`${fill(markup.before, call.args)}${call.body}${fill(markup.after, call.args)}`;
    },
  });
}
