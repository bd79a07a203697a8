/* Turns a format's settings, which are plain data, into a checked `Format` with its policy, macros and filters. */

import type { Editability, NamedStyle } from "../../../shared/src/protocol.ts";
import { readable } from "../api/fields.ts";
import type { ActiveFilter, DomFilter, Filter, GenerateFilter, Stage, TextFilter, UrlFilter } from "../api/filter.ts";
import type { Macro } from "../api/macro.ts";
import { ConfigError, listOf } from "../base/errors.ts";
import { type Limits, lowerLimits } from "../base/limits.ts";
import { Policy } from "../policy/policy.ts";
import { schemesOf } from "../policy/value-checks.ts";
import { activateFilters } from "./activate-filters.ts";
import { dialectsNamed, speaks } from "./dialects.ts";
import { type Inheritance, inherit } from "./inherit.ts";
import { orderFilters } from "./order-filters.ts";
import { compilePrefilter, type Linker, type Prefilter } from "./prefilter.ts";
import type { FormatSettings } from "./settings.ts";
import { allowedStyles } from "./styles.ts";
import { compileSyntax, type Syntax } from "./syntax.ts";

/** A format that is checked and ready to run. */
export interface Format {
  name: string;
  label: string;
  /** With all that it inherits filled in. */
  settings: FormatSettings;
  policy: Policy;
  /** The renderer's, or the format's own where they are lower. */
  limits: Limits;
  macros: Macro[];
  syntax: Syntax;
  macrosInCode: boolean;
  /** Every filter, in running order. */
  filters: ActiveFilter[];
  generate: ActiveFilter<GenerateFilter>[];
  urls: ActiveFilter<UrlFilter>[];
  dom: ActiveFilter<DomFilter>[];
  prefilter: Prefilter;
  text: ActiveFilter<TextFilter>[];
  paragraphs: boolean;
  /** Set where the text is Markdown that is edited visually. */
  markdown: boolean;
  readsHtml: boolean;
  verbatim: string;
  editability: Editability;
  /** Labels of the filters that keep it from being `wysiwyg`. */
  limitedBy: string[];
  styles: NamedStyle[];
}

/** The built-in parts that do some of their work outside their own `run`. */
export interface SpecialParts {
  /** Switches on the paragraphs that are added to the tree. */
  autoParagraphs: Filter;
  /** A DOM filter with no selector, which needs only the blocks whose text matches. */
  autolink: { filter: Filter; linkerFor(settings: ActiveFilter["settings"]): Linker };
  /** The generators whose text can be edited visually. */
  markdown: Filter;
  gfm: Filter;
  /** Joins the formats that have the `caption` filter. */
  captionedImage: Macro;
}

/** A renderer's settings, compiled. All its renders share this. */
export interface Engine {
  limits: Limits;
  formats: ReadonlyMap<string, Format>;
  filters: ReadonlyMap<string, Filter>;
  formatNamed(name: string): Format;
  /** Receives the errors that authors must not see. */
  onError(error: unknown, where: string): void;
  /** Tells the host of a mistake in its code that would otherwise be reported at every render. */
  warnOnce(message: string, where: string): void;
}

export interface Registry extends Inheritance {
  special: SpecialParts;
  limits: Limits;
  macros: readonly Macro[];
  filters: ReadonlyMap<string, Filter>;
}

function chooseMacros({ macros: names = "all" }: FormatSettings, registry: Registry, path: string): Macro[] {
  if (names === "all") return [...registry.macros];
  const known = new Set(registry.macros.map(({ name }) => name));
  const unknown = names.find((name) => !known.has(name));
  if (unknown) throw new ConfigError(`${path}.macros`, `has no macro "${unknown}"; there are ${listOf(known)}`);
  return registry.macros.filter(({ name }) => names.includes(name));
}

export function compileFormat(name: string, written: FormatSettings, registry: Registry): Format {
  const path = `formats.${name}`;
  const { autoParagraphs, autolink, captionedImage } = registry.special;
  const settings = inherit(name, written, registry);
  const active = activateFilters(settings.filters ?? [], registry.filters, `${path}.filters`);
  const resolvesEntities = active.some(({ filter }) => filter.name === "entity_links");
  const { policy: rules = {} } = settings;
  const policy = new Policy(resolvesEntities ? { ...rules, schemes: [...schemesOf(rules), "entity"] } : rules);
  const inStage = <Of extends Filter & { stage: Stage }>(stage: Of["stage"]): ActiveFilter<Of>[] =>
    orderFilters(
      active.filter((entry): entry is ActiveFilter<Of> => entry.filter.stage === stage),
      `${path}.filters`,
    );
  // GitHub's Markdown includes the plain one.
  const { markdown: commonMark, gfm } = registry.special;
  const generators = inStage<Filter & GenerateFilter>("generate").filter(
    ({ filter }) => filter !== commonMark || !active.some((other) => other.filter === gfm),
  );
  const generate = generators.filter(({ filter }) => filter !== autoParagraphs);
  const urls = inStage<Filter & UrlFilter>("sanitize").toSorted(
    (a, b) => Number(b.filter.beforeSchemeCheck === true) - Number(a.filter.beforeSchemeCheck === true),
  );
  const dom = inStage<Filter & DomFilter>("dom");
  const text = inStage<Filter & TextFilter>("text");
  const paragraphs = generators.length > generate.length && policy.allows("p");
  const languages = generate.filter(({ filter }) => filter.markup);
  // Auto-paragraphs would make breaks of Markdown's line ends.
  const markdown =
    settings.visual === true &&
    !paragraphs &&
    languages.length === 1 &&
    [commonMark, gfm].includes(languages[0]?.filter as Filter);
  const markup = markdown ? [] : languages;
  const limiting = markup.length > 0 ? markup : [...generate, ...text].filter((entry) => entry !== languages[0]);

  const macros = chooseMacros(settings, registry, path).filter((macro) => speaks(settings.dialects, macro));
  const readsHtml = generate.every(({ filter }) => filter.readsHtml !== false);
  if (readsHtml && dom.some(({ filter }) => filter.name === "caption") && policy.allows("img", "data-caption")) {
    macros.push(captionedImage);
  }
  const linking = dom.find(({ filter }) => filter === autolink.filter);
  const macrosInCode = settings.macrosInCode ?? false;
  return {
    name,
    label: settings.label ?? readable(name),
    settings,
    policy,
    limits: lowerLimits(registry.limits, settings.limits),
    macros,
    syntax: compileSyntax(macros, macrosInCode, dialectsNamed(settings.dialects)),
    macrosInCode,
    filters: [...generators, ...urls, ...dom, ...text],
    generate,
    urls,
    dom,
    prefilter: compilePrefilter(
      dom.filter(({ filter }) => filter !== autolink.filter).map(({ filter }) => filter),
      linking && autolink.linkerFor(linking.settings),
    ),
    text,
    paragraphs,
    markdown,
    readsHtml,
    verbatim: macrosInCode ? "" : generate.flatMap(({ filter }) => filter.verbatim ?? []).join("|"),
    editability: markup.length > 0 ? "source" : limiting.length > 0 ? "approximate" : "wysiwyg",
    limitedBy: limiting.map(({ filter }) => filter.label),
    styles: allowedStyles(settings.styles ?? [], policy, written.styles && `${path}.styles`),
  };
}
