/** What becomes of an element that is not allowed: its tags go, all of it goes, or its tags are shown as text. */
export type Treatment = "unwrap" | "drop" | "escape";

export const VALUE_TYPES = [
  "enum",
  "boolean",
  "text",
  "id",
  "pixels",
  "length",
  "number",
  "tokens",
  "color",
  "url",
] as const;
/** The built-in kinds of value that a host's attribute can have. */
export type ValueType = (typeof VALUE_TYPES)[number];

/** Returns whether the value may stay, or the value to use in its place. */
export type ValueCheck = (value: string) => string | boolean;

/** The values that one attribute may have. */
export interface AttributeSettings {
  type: ValueType | ValueCheck;
  /** Declares that the function in `type` reads only its argument, so that texts with this attribute may be cached. */
  pure?: boolean;
  /** An element that lacks a valid value is treated as not allowed. */
  required?: boolean;
  /** What an `enum` may be, or the words that `tokens` may hold. */
  values?: readonly string[];
  /** Bounds for `number` and `pixels`. */
  min?: number;
  max?: number;
}

/** In a list, `#text` stands for text. An element with none of its `required` children is unwrapped. */
export type ChildrenSettings =
  "empty" | "inline" | "flow" | { required: readonly string[] } | { optional: readonly string[] };

/** An element of the host's own, or typed attributes for one of HTML's. */
export interface ElementSettings {
  /** The default is `inline`, or what HTML says of its own elements. */
  display?: "inline" | "block";
  attributes?: Readonly<Record<string, Exclude<ValueType, "enum"> | ValueCheck | AttributeSettings>>;
  children?: ChildrenSettings;
  /** Elements that may not stand inside it, at any depth. */
  excludes?: readonly string[];
}

/** Keeps authors' ids apart from those of the page around them. */
export interface IdSettings {
  /** Ids that the page itself uses. One may end in `*`. */
  blocked?: readonly string[];
  prefix?: string;
  /** Adds the render option `documentId` to the prefix. */
  perDocument?: boolean;
}

export const MODERNIZE_LEVELS = ["none", "light", "medium", "heavy"] as const;
/** How much obsolete markup is replaced with CSS. */
export type ModernizeLevel = (typeof MODERNIZE_LEVELS)[number];

/** A level of modernizing, with single fixes added or taken away. */
export interface ModernizeSettings {
  level?: ModernizeLevel;
  /** Single fixes, each named after the element or attribute that it replaces. */
  add?: readonly string[];
  remove?: readonly string[];
}

/** What authors may put on a page: elements, attributes, styles and URLs. */
export interface PolicySettings {
  /** The elements and attributes that authors may use: `a[href|title],em` or `<a href title> <em>`. */
  allow?: string;
  /** Added to the allow-list that is inherited. */
  alsoAllow?: string;
  /** Taken away from all that is allowed. An element listed with attributes loses only those. */
  forbid?: string;
  /** The default is `unwrap`. Give an object to choose by element, with `*` for the rest. */
  disallowed?: Treatment | Readonly<Record<string, Treatment>>;
  /** The host's own elements, and typed attributes for any element or for `*`. Declaring one allows it. */
  elements?: Readonly<Record<string, ElementSettings>>;
  /** Whether comments reach the page. */
  comments?: boolean;
  /** The CSS properties that `style` may set. One may end in `*`; `default` stands for the built-in list. */
  styles?: readonly string[];
  /** URL schemes, without the colon. Relative URLs are always allowed. */
  schemes?: readonly string[];
  /** Allows iframes from these: `player.example`, `*.video.example` or `video.example/embed/`. */
  iframeHosts?: readonly string[];
  /** Allows the safe subset of SVG. */
  svg?: boolean;
  /** Allows the safe subset of MathML. */
  mathml?: boolean;
  /** `false` takes ids from authors. */
  ids?: boolean | IdSettings;
  /** Replaces obsolete markup with CSS. The default is `none`. */
  modernize?: ModernizeLevel | ModernizeSettings;
}

/** Settings that were saved with their inheritance filled in already start with it. */
const joinLists = (inherited?: string, own?: string): string | undefined =>
  inherited && own && !`${own}, `.startsWith(`${inherited}, `) ? `${inherited}, ${own}` : own || inherited;

function mergeElements(base: PolicySettings["elements"] = {}, own: PolicySettings["elements"] = {}) {
  const merged = Object.entries(own).map(([name, element]): [string, ElementSettings] => [
    name,
    { ...base[name], ...element, attributes: { ...base[name]?.attributes, ...element.attributes } },
  ]);
  return { ...base, ...Object.fromEntries(merged) };
}

export const withoutUndefined = <Settings extends object>(settings: Settings): Settings =>
  Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined)) as Settings;

/** A setting replaces the inherited one, but `alsoAllow`, `forbid`, `elements` and the members of `ids` add up. */
export function mergePolicies(base: PolicySettings = {}, own: PolicySettings = {}): PolicySettings {
  const bothSetIds = typeof base.ids === "object" && typeof own.ids === "object";
  return withoutUndefined({
    ...base,
    ...withoutUndefined(own),
    alsoAllow: joinLists(base.alsoAllow, own.alsoAllow),
    forbid: joinLists(base.forbid, own.forbid),
    elements:
      base.elements && own.elements ? mergeElements(base.elements, own.elements) : (own.elements ?? base.elements),
    ids: bothSetIds ? { ...(base.ids as IdSettings), ...(own.ids as IdSettings) } : (own.ids ?? base.ids),
  });
}
