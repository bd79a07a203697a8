/*
 * How hosts declare macros. This folder holds all that host code is written with: declarations, fields and `html`.
 */

import { warnOfUnknownKeys } from "../../../shared/src/unknown-keys.ts";
import { aBoolean, aListOf, aString } from "../base/checks.ts";
import { ConfigError, listOf } from "../base/errors.ts";
import { BLOCK_NAME, blockDialect } from "../dialects/block.ts";
import type { Dialect } from "../dialects/define.ts";
import { hugoDialect } from "../dialects/hugo.ts";
import { shortcodeDialect } from "../dialects/shortcode.ts";
import type { Dependencies } from "./dependencies.ts";
import { checkFields, type Fields, readable, type Values } from "./fields.ts";
import type { Html } from "./html.ts";

/** Loads many things at once. It answers in the order of `keys`. */
export type BatchLoader<Key, Value, Context> = (
  keys: Key[],
  context: Context,
) => readonly Value[] | Promise<readonly Value[]>;

/** One use of a macro, as its `render` sees it. */
export interface MacroCall<Args extends Fields = Fields, Context = unknown> {
  name: string;
  args: Values<Args>;
  /** Every argument as written, undeclared ones too. Positional ones are named `0`, `1` and so on. */
  rawArgs: Readonly<Record<string, unknown>>;
  /** The rendered, sanitized body, to put into an `html` template. Undefined without a closing tag. */
  body: Html | undefined;
  /** The body as written. */
  bodySource: string | undefined;
  /** Whether the macro stands on its own, rather than in a sentence. */
  alone: boolean;
  context: Context;
  /** Aborted when the macro's time is up. */
  signal: AbortSignal;
  /** Loads one thing. All keys that a document's macros give to the same loader reach it in one call. */
  load<Key, Value>(loader: BatchLoader<Key, Value, Context>, key: Key): Promise<Value | undefined>;
  /** Renders other stored text, with its macros, in this format or a named one. */
  renderText(source: string, options?: { format?: string; inline?: boolean }): Promise<Html>;
  /** Of the attributes that an author gave, those that the format lets authors put on this element. */
  allowedAttributes(element: string, attributes: Readonly<Record<string, unknown>>): Record<string, string>;
  /** Tells the cache what the output depends on. A tag or an age lets it keep the output. */
  dependsOn(dependencies: Dependencies): void;
  /** Tells the author of a problem that does not stop the macro from rendering. */
  warn(message: string, code?: string): void;
}

/** Plain text, an `html` template, or `undefined` to leave the macro as it was typed. */
export type MacroOutput = string | number | Html | undefined;

/** Something that the editor offers for insertion. */
export interface MacroSuggestion {
  label: string;
  description?: string;
  args: Record<string, unknown>;
  value?: string;
}

/** What `defineMacro` takes. */
export interface MacroDefinition<Args extends Fields = Fields, Context = unknown> {
  name: string;
  label?: string;
  description?: string;
  /** How it is written. The default is a WordPress shortcode. */
  dialect?: Dialect;
  /** Without these, the form offers whichever arguments are written, with add and remove. `{}` says it takes none. */
  args?: Args & Fields;
  /** Names of the arguments that unnamed values fill, in order. */
  positional?: readonly string[];
  /** `rich` is rendered and typed in place. `text` is not scanned for macros, and reaches only `bodySource`. */
  body?: "rich" | "text";
  /** Set where the macro is mostly written with no body. It is then inserted, and comes alive, as one tag. */
  bodyOptional?: boolean;
  /**
   * By default, a macro that fails shows nothing. A `harmless` body is still shown then. A `guarded` one is for some
   * readers only: it is also withheld where its tags do not pair up, and is never published as typed.
   */
  bodyPolicy?: "harmless" | "guarded";
  /** What the form calls the body. */
  bodyLabel?: string;
  /** The name of the macro that its `rich` body is a list of. The editor then adds, removes and reorders those. */
  children?: string;
  /** Addresses of the style sheets that its output needs. `render` returns them, and the editor loads them. */
  styles?: readonly string[];
  /** Likewise, of its scripts. */
  scripts?: readonly string[];
  /** By default, output that holds a block element is a block. */
  display?: "inline" | "block";
  /**
   * Declares that `render` reads only what it is given, so that its output may be cached. Otherwise it runs for each
   * render, unless it gives `dependsOn` a tag or an age.
   */
  pure?: boolean;
  /**
   * Joins the cache key, which sees the code of `render` but not what it closes over. Give the settings that it uses,
   * or a function, asked at each render, that returns them.
   */
  version?: unknown;
  render(call: MacroCall<Args, Context>): MacroOutput | Promise<MacroOutput>;
  /** What the editor's insert list offers. By default, the macro once. */
  suggest?(context: Context): MacroSuggestion[] | Promise<MacroSuggestion[]>;
}

/** A checked macro, for the `macros` option of `createRenderer`. */
export interface Macro<Context = unknown> extends MacroDefinition<Fields, Context> {
  label: string;
  dialect: Dialect;
  args: Fields;
  /** Set where the definition had no `args`. */
  undeclared?: boolean;
}

export const macroId = (macro: Macro): string => `${macro.dialect.name}:${macro.name}`;

const KEYS =
  "name label description dialect args undeclared positional body bodyOptional bodyPolicy bodyLabel children styles scripts display pure version render suggest".split(
    " ",
  );
const CHOICES = { body: ["rich", "text"], bodyPolicy: ["harmless", "guarded"], display: ["inline", "block"] };

function checkChoices(definition: Partial<Record<keyof typeof CHOICES, string>>, path: string): void {
  for (const key of ["body", "bodyPolicy", "display"] as const) {
    const value = definition[key];
    if (value !== undefined && !CHOICES[key].includes(value)) {
      throw new ConfigError(`${path}.${key}`, `must be one of ${listOf(CHOICES[key])}`);
    }
  }
}

/**
 * Declares a macro. Its preview, form, list entry and help text all follow from this.
 *
 * @example
 * const button = defineMacro({
 *   name: "button",
 *   args: { href: { type: "url", required: true } },
 *   render: ({ args }) => html`<a class="button" href="${args.href}">Read more</a>`,
 * });
 */
export function defineMacro<const Args extends Fields = Record<never, never>, Context = unknown>(
  definition: MacroDefinition<Args, Context>,
): Macro<Context>;
/**
 * Names the type of the context, while the types of the arguments are still inferred.
 *
 * @example
 * const greeting = defineMacro<{ user: string }>()({
 *   name: "greeting",
 *   args: { word: { type: "text", default: "Hello" } },
 *   render: ({ args, context }) => `${args.word}, ${context.user}`,
 * });
 */
export function defineMacro<Context>(): <const Args extends Fields = Record<never, never>>(
  definition: MacroDefinition<Args, Context>,
) => Macro<Context>;
export function defineMacro(...given: [] | [MacroDefinition]): unknown {
  return given.length === 0 ? checkMacro : checkMacro(given[0]);
}

function checkMacro(definition: MacroDefinition): Macro {
  const { name, dialect = shortcodeDialect, args = {} } = definition;
  const isBlock = dialect === blockDialect;
  if (isBlock && !BLOCK_NAME.test(name)) {
    throw new ConfigError(
      "macro.name",
      `${JSON.stringify(name)} must be a block's full name, such as "core/latest-posts"`,
    );
  }
  const words = isBlock || dialect === hugoDialect ? String(name).split("/") : [name];
  if (typeof name !== "string" || !words.every((word) => /^[^\s<>&/[\]=:]+$/.test(word))) {
    throw new ConfigError("macro.name", `${JSON.stringify(name)} must be text without white space or any of <>&/[]=:`);
  }
  if (typeof definition.render !== "function") throw new ConfigError(`macros.${name}.render`, "must be a function");
  warnOfUnknownKeys(definition, KEYS, `macros.${name}`);
  aBoolean(definition.pure ?? false, `macros.${name}.pure`);
  if (definition.bodyPolicy === "guarded" && !definition.body)
    throw new ConfigError(`macros.${name}.body`, 'is required with bodyPolicy: "guarded"');
  if (definition.children !== undefined && definition.body !== "rich")
    throw new ConfigError(`macros.${name}.body`, 'must be "rich" with children');
  for (const key of ["styles", "scripts"] as const) aListOf(aString)(definition[key] ?? [], `macros.${name}.${key}`);
  checkFields(args, `macros.${name}.args`);
  checkChoices(definition, `macros.${name}`);
  const unknown = definition.positional?.find((argument) => !Object.hasOwn(args, argument));
  if (unknown) throw new ConfigError(`macros.${name}.positional`, `has "${unknown}", which is not among its args`);
  if (typeof dialect.name !== "string" || !dialect.patterns || !dialect.parse || !dialect.print) {
    throw new ConfigError(`macros.${name}.dialect`, "must have a name and the functions patterns, parse and print");
  }
  return {
    ...(isBlock && { display: "block" }),
    ...definition,
    label: definition.label ?? readable(name.replace(/^.*\//, "")),
    dialect,
    args,
    ...(!definition.args && { undeclared: true }),
  };
}
