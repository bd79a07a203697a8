import { nameSet, VOID_ELEMENTS } from "../../../shared/src/elements.ts";
import type { ElementSettings } from "./settings.ts";

/** What is open around a node, as bits. */
export const Within = {
  link: 1,
  button: 2,
  form: 4,
  nobr: 8,
  heading: 16,
  /** A list is nearer than any item. */
  list: 32,
  definitions: 64,
  inlineOnly: 128,
  textOnly: 256,
} as const;

/** Where an element may stand and what it may hold. */
export interface ContentModel {
  /** `Within` bits that it sets and clears for its content. */
  sets: number;
  clears: number;
  /** It is unwrapped within any of these. */
  notWithin: number;
  /** It needs this bit, or else one of these parents. */
  needs: number;
  parents: ReadonlySet<string> | undefined;
  /** What is put around it where it lacks them: anywhere, or only in the parents named. */
  wrapper: string | undefined;
  wrapsIn: ReadonlySet<string> | undefined;
  /** Other children move out. `#text` stands for text. */
  children: ReadonlySet<string> | undefined;
  needsChild: boolean;
  excludes: readonly string[] | undefined;
}

const model = (own: Partial<ContentModel>): ContentModel => ({
  sets: 0,
  clears: 0,
  notWithin: 0,
  needs: 0,
  parents: undefined,
  wrapper: undefined,
  wrapsIn: undefined,
  children: undefined,
  needsChild: false,
  excludes: undefined,
  ...own,
});

const NOTHING: ReadonlySet<string> = new Set();
const SECTIONS = "thead tbody tfoot";
const neverNested = (bit: number): Partial<ContentModel> => ({ sets: bit, notWithin: bit });

/** Only what a browser's parser would rearrange is listed: other invalid nesting is shown as its author wrote it. */
const PARSER_RULES: Record<string, Partial<ContentModel>> = {
  a: neverNested(Within.link),
  button: neverNested(Within.button),
  form: neverNested(Within.form),
  nobr: neverNested(Within.nobr),
  "h1 h2 h3 h4 h5 h6": neverNested(Within.heading),
  "ul ol menu dir": { sets: Within.list },
  li: { needs: Within.list, clears: Within.list, wrapper: "ul" },
  dl: { sets: Within.definitions },
  "dt dd": { needs: Within.definitions, clears: Within.definitions, wrapper: "dl" },
  table: { children: nameSet(`caption colgroup ${SECTIONS}`) },
  caption: { parents: nameSet("table") },
  colgroup: { parents: nameSet("table"), children: nameSet("col") },
  [SECTIONS]: { parents: nameSet("table"), children: nameSet("tr") },
  tr: { parents: nameSet(SECTIONS), wrapper: "tbody", wrapsIn: nameSet("table"), children: nameSet("td th") },
  "td th": { parents: nameSet("tr"), wrapper: "tr", wrapsIn: nameSet(`table ${SECTIONS}`) },
  "rb rtc": { parents: nameSet("ruby") },
  "rt rp": { parents: nameSet("ruby rtc") },
  select: { children: nameSet("option optgroup") },
  optgroup: { parents: nameSet("select"), children: nameSet("option") },
  option: { parents: nameSet("select optgroup datalist"), sets: Within.textOnly },
  textarea: { sets: Within.textOnly },
  [[...VOID_ELEMENTS].join(" ")]: { children: NOTHING },
  col: { parents: nameSet("colgroup"), wrapper: "colgroup", wrapsIn: nameSet("table"), children: NOTHING },
};

const HTML_MODELS: ReadonlyMap<string, ContentModel> = new Map(
  Object.entries(PARSER_RULES).flatMap(([names, own]) => names.split(" ").map((name) => [name, model(own)] as const)),
);

/** HTML's rules, with those of the host's declarations on top. */
export function contentModels(declared: ReadonlyMap<string, ElementSettings>): ReadonlyMap<string, ContentModel> {
  const models = new Map(HTML_MODELS);
  for (const [name, { children, excludes }] of declared) {
    const own = model({ ...models.get(name), excludes });
    if (children === "inline") own.sets |= Within.inlineOnly;
    else if (children === "empty") own.children = NOTHING;
    else if (typeof children === "object") {
      own.needsChild = "required" in children;
      own.children = new Set("required" in children ? children.required : children.optional);
    }
    models.set(name, own);
  }
  return models;
}

/** A browser reads the content of these SVG and MathML elements as HTML, so they are given text only. */
export const FOREIGN_TEXT = nameSet("title desc mi mn mo ms mtext annotation-xml");

/** A start tag with one of these names ends all open SVG and MathML. */
export const ENDS_FOREIGN = nameSet(
  `b big blockquote body br center code dd div dl dt em embed font h1 h2 h3 h4 h5 h6 head hr i img li listing menu meta
   nobr ol p pre ruby s small span strike strong sub sup table tt u ul var`,
);
