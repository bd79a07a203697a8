/// <reference lib="dom" preserve="true" />

import { parse } from "css-what";
import { warnOfUnknownKeys } from "../../../shared/src/unknown-keys.ts";
import { aBoolean, aListOf, aPattern, aString } from "../base/checks.ts";
import { ConfigError, listOf } from "../base/errors.ts";
import type { ParsedUrl } from "../policy/urls.ts";
import type { Dependencies } from "./dependencies.ts";
import { checkFields, type Fields, readable, type Values } from "./fields.ts";

export const STAGES = ["generate", "sanitize", "dom", "text"] as const;
/** When a filter runs: on the text, on each URL, on the DOM, or on the finished HTML. */
export type Stage = (typeof STAGES)[number];

/** What every filter is given. */
export interface FilterCall<Settings extends Fields = Fields, Context = unknown> {
  settings: Values<Settings>;
  context: Context;
  dependsOn(dependencies: Dependencies): void;
}

/** What a DOM filter is given beside the element. */
export interface DomFilterCall<Settings extends Fields = Fields, Context = unknown>
  extends FilterCall<Settings, Context> {
  document: Document;
  /** Passes an author's markup, such as an attribute's value, through the format's policy. */
  sanitize(markup: string): string;
  /** Scratch space that lasts for one document, for counters and the like. */
  state: Map<string, unknown>;
}

/** What a URL filter is given beside the URL. */
export interface UrlFilterCall<Settings extends Fields = Fields, Context = unknown>
  extends FilterCall<Settings, Context> {
  element: string;
  /** `style` for a `url()` in CSS. */
  attribute: string;
  /** Whether the page loads the URL, as it does an image, rather than linking to it. */
  embedded: boolean;
  /** Reads another attribute of the element, as it was written. */
  getAttribute(name: string): string | undefined;
  /** Whether the URL has no host, or an earlier filter has called `markLocal`. */
  isLocal(): boolean;
  /** Tells later filters that the URL is the site's own, whatever its host. */
  markLocal(): void;
  /** Adds words to a link's `rel`, keeping those that are there. */
  addRel(...words: string[]): void;
}

interface FilterBase<Settings extends Fields> {
  name: string;
  label?: string;
  /** What it does, for administrators. */
  description?: string;
  /** A tip for authors, shown on the format's help page. */
  help?: string | ((settings: Values<Settings>) => string);
  /** A text field with `input: "json"` may be given any JSON value, and receives it as JSON text. */
  settings?: Settings;
  /** Runs at start-up, for each format. Throw `new ConfigError(settingName, problem)` to refuse the settings. */
  check?(settings: Values<Settings>): void;
  /** Fetches what `run` needs, such as a large library. It is awaited before a format with the filter first renders. */
  load?(): Promise<unknown>;
  /** Declares that `run` reads only what it is given, so that pages may be cached without a call of `dependsOn`. */
  pure?: boolean;
  /** Joins the cache key, which sees the code of `run` but not what it closes over. Data, or a function that returns it. */
  version?: unknown;
  /** Filters of the same stage that must run later, or earlier. */
  before?: readonly string[];
  after?: readonly string[];
}

/** Turns text into HTML. Macros are placeholders at this point, and the result is sanitized. */
export interface GenerateFilter<Settings extends Fields = Fields, Context = unknown> extends FilterBase<Settings> {
  stage: "generate";
  /** Whether the text is written in another language than HTML, and so is edited as source. */
  markup?: boolean;
  /** Set to false where `<` in the text never starts a tag. */
  readsHtml?: boolean;
  /** A regular expression source for stretches in which macros stay as typed, such as code fences. */
  verbatim?: string;
  /** Set this where some input could keep `run` busy. It is then stopped after a second, or more for a long text. */
  timeLimited?: boolean;
  run(text: string, call: FilterCall<Settings, Context>): string;
}

/** Sees every URL. Returns another one, `false` to reject it, or nothing to leave it. */
export interface UrlFilter<Settings extends Fields = Fields, Context = unknown> extends FilterBase<Settings> {
  stage: "sanitize";
  /** Set this to see URLs whose scheme is not allowed, such as `image:Foo`. The result is checked either way. */
  beforeSchemeCheck?: boolean;
  run(url: ParsedUrl, call: UrlFilterCall<Settings, Context>): string | false | undefined;
}

/** Changes the page through the standard DOM. The editor shows the changes and never saves them. */
export interface DomFilter<Settings extends Fields = Fields, Context = unknown> extends FilterBase<Settings> {
  stage: "dom";
  /** `run` is called for each element that matches. Without a selector it is called once, with the root: slower. */
  select?: string;
  /** Declares that `run` looks only at the top-level block of each match. The rest of the page then stays out of the DOM. */
  local?: boolean;
  run(element: HTMLElement, call: DomFilterCall<Settings, Context>): unknown;
}

/** Changes the finished HTML. This cannot be undone, so the editor leaves it out. */
export interface TextFilter<Settings extends Fields = Fields, Context = unknown> extends FilterBase<Settings> {
  stage: "text";
  run(html: string, call: FilterCall<Settings, Context>): string | Promise<string>;
}

/** What `defineFilter` takes. `stage` decides what `run` gets and returns. */
export type FilterDefinition<Settings extends Fields = Fields, Context = unknown> =
  | GenerateFilter<Settings, Context>
  | UrlFilter<Settings, Context>
  | DomFilter<Settings, Context>
  | TextFilter<Settings, Context>;

/** A checked filter, for the `filters` option of `createRenderer`. */
export type Filter<Context = unknown> = FilterDefinition<Fields, Context> & { label: string; settings: Fields };

function checkSelector(selector: string, path: string): void {
  aString(selector, path);
  try {
    parse(selector);
  } catch (error) {
    throw new ConfigError(path, `must be a CSS selector (${(error as Error).message})`);
  }
}

const COMMON_KEYS = "name stage run label description help settings check load pure version before after".split(" ");
const KEYS_BY_STAGE: Record<Stage, string[]> = {
  generate: ["markup", "readsHtml", "verbatim", "timeLimited"],
  sanitize: ["beforeSchemeCheck"],
  dom: ["select", "local"],
  text: [],
};

/**
 * Declares a filter. Its stage decides when it runs; formats switch it on by name.
 *
 * @example
 * const wideTables = defineFilter({
 *   name: "wide_tables",
 *   stage: "dom",
 *   select: "table",
 *   pure: true,
 *   run: (table) => table.classList.add("wide"),
 * });
 */
export function defineFilter<const Settings extends Fields = Record<never, never>, Context = unknown>(
  definition: FilterDefinition<Settings, Context>,
): Filter<Context>;
/** Names the type of the context, while the types of the settings are still inferred: `defineFilter<Visit>()({ … })`. */
export function defineFilter<Context>(): <const Settings extends Fields = Record<never, never>>(
  definition: FilterDefinition<Settings, Context>,
) => Filter<Context>;
export function defineFilter(...given: [] | [FilterDefinition]): unknown {
  return given.length === 0 ? checkFilter : checkFilter(given[0]);
}

function checkFilter(definition: FilterDefinition): Filter {
  const { name, stage, settings = {} } = definition;
  if (typeof name !== "string" || !name) throw new ConfigError("filter.name", "is required");
  if (!STAGES.includes(stage)) throw new ConfigError(`filters.${name}.stage`, `must be one of ${listOf(STAGES)}`);
  warnOfUnknownKeys(definition, [...COMMON_KEYS, ...KEYS_BY_STAGE[stage]], `filters.${name}`);
  aBoolean(definition.pure ?? false, `filters.${name}.pure`);
  if (typeof definition.run !== "function") throw new ConfigError(`filters.${name}.run`, "must be a function");
  for (const key of ["before", "after"] as const) aListOf(aString)(definition[key] ?? [], `filters.${name}.${key}`);
  if (definition.stage === "dom" && definition.select !== undefined)
    checkSelector(definition.select, `filters.${name}.select`);
  if (definition.stage === "generate") aPattern(definition.verbatim ?? "", `filters.${name}.verbatim`);
  checkFields(settings, `filters.${name}.settings`);
  return { ...definition, label: definition.label ?? readable(name), settings };
}

/** A filter as one format has set it up. */
export interface ActiveFilter<Of extends FilterDefinition = FilterDefinition> {
  filter: Of & Filter;
  settings: Values<Fields>;
}
