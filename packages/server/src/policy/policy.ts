/*
 * Decides what may reach a page: elements, attributes, URLs, styles, ids and nesting. A format's settings are compiled
 * into one `Policy`, which has no state of any render.
 */

import { nameSet } from "../../../shared/src/elements.ts";
import type { Catalog } from "../../../shared/src/protocol.ts";
import { type Attribute, type Namespace, WRAPPER_CLASS } from "../html/nodes.ts";
import { matchesAny, wordsOf } from "./allow-list.ts";
import { type ContentModel, contentModels } from "./content-models.ts";
import { isDangerousAttribute, isDangerousComment, isDangerousElement } from "./hazards.ts";
import { chooseFixes, modernizeElement } from "./modernize.ts";
import { Permissions } from "./permissions.ts";
import type { AttributeSettings, ElementSettings, PolicySettings, Treatment, ValueCheck } from "./settings.ts";
import { type AttributeCheck, type Subject, schemesOf, type UrlRewriter, ValueChecks } from "./value-checks.ts";
import { readWords, valueReader } from "./value-types.ts";

export interface Candidate {
  name: string;
  namespace?: Namespace;
  attributes: Attribute[];
}

export interface Verdict {
  action: "keep" | Treatment;
  name: string;
  /** The array that was given, where nothing in it changed. */
  attributes: Attribute[];
  /** Names of attributes that were removed, wholly or in part. */
  refused?: string[];
  /** The required attribute for want of which the element is not kept. */
  lacks?: string;
  /** Set where the host declared the element a block. */
  block?: boolean;
}

/** All that is known about one allowed element. Checks are compiled when an attribute is first seen. */
interface ElementRule {
  /** `true` lets any value pass, and `false` none. */
  checks: Map<string, AttributeCheck | boolean>;
  compile(attribute: string): AttributeCheck | boolean;
  required: string[];
  block: true | undefined;
}

/** What they hold is no text for readers, so unwrapping them would show code or noise. */
const DROPPED_WHOLE = nameSet("iframe textarea select datalist svg annotation annotation-xml");
/** They are never kept, but what they hold is the page's text. */
const HOLDS_TEXT = nameSet("html body object applet xmp plaintext");
/** Authors choose names freely, so the tables that remember them have an end. Keys are copied, as styles are. */
const MOST_REMEMBERED = 500;

function remember<Value>(table: Map<string, Value>, key: string, value: Value): Value {
  if (table.size < MOST_REMEMBERED && key.length < 100) table.set(structuredClone(key), value);
  return value;
}

const isImpure = (declared: string | ValueCheck | AttributeSettings): boolean =>
  typeof declared === "object" ? typeof declared.type === "function" && !declared.pure : typeof declared === "function";

function addRel(attributes: Attribute[], words: string[]): Attribute[] {
  const rel = attributes.find(({ name }) => name === "rel");
  const present = wordsOf(rel?.value.toLowerCase() ?? "");
  const missing = [...new Set(words)].filter((word) => !present.includes(word));
  if (missing.length === 0) return attributes;
  const extended = { name: "rel", value: [...wordsOf(rel?.value ?? ""), ...missing].join(" ") };
  return rel ? attributes.map((attribute) => (attribute === rel ? extended : attribute)) : [...attributes, extended];
}

/** A wrapper that got into stored text, or that an author imitates, is published as an ordinary element. */
const withoutWrapperClass = (attributes: Attribute[]): Attribute[] =>
  attributes.flatMap((attribute) => {
    if (attribute.name !== "class") return attribute;
    const others = wordsOf(attribute.value).filter((word) => word !== WRAPPER_CLASS);
    return others.length > 0 ? { name: "class", value: others.join(" ") } : [];
  });

function applyRule(rule: ElementRule, { name, attributes }: Candidate, rewrite: UrlRewriter | undefined): Verdict {
  let kept: Attribute[] | undefined;
  let refused: string[] | undefined;
  let subject: Subject | undefined;
  for (let index = 0; index < attributes.length; index++) {
    const attribute = attributes[index] as Attribute;
    const check =
      rule.checks.get(attribute.name) ??
      remember(rule.checks, attribute.name, rule.compile(attribute.name.toLowerCase()));
    let value = check !== false && attribute.value;
    if (typeof check === "function") {
      subject ??= { name, attributes, rewrite, trimmed: false, rel: undefined };
      subject.trimmed = false;
      value = check(attribute.value, subject);
    }
    if (value === attribute.value) {
      kept?.push(attribute);
      continue;
    }
    kept ??= attributes.slice(0, index);
    if (value !== false) kept.push({ name: attribute.name, value });
    if (value === false || subject?.trimmed) {
      refused ??= [];
      refused.push(attribute.name);
    }
  }
  const checked = subject?.rel ? addRel(kept ?? attributes, subject.rel) : (kept ?? attributes);
  return { action: "keep", name, attributes: checked, refused, block: rule.block };
}

/** Decides what reaches a page, one element at a time. */
export class Policy {
  /** The host's own elements. */
  readonly declared: ReadonlyMap<string, ElementSettings>;
  readonly models: ReadonlyMap<string, ContentModel>;
  /** Whether some element that is not allowed is shown as text. */
  readonly escapes: boolean;
  /** The attributes whose values a function of the host's judges, unless it is declared pure. */
  private readonly judgedByHost: ReadonlySet<string>;
  private readonly permissions: Permissions;
  private readonly treatments: ReadonlyMap<string, Treatment>;
  private readonly fixes: ReadonlySet<string>;
  private readonly authorChecks: ValueChecks;
  private readonly hostChecks: ValueChecks;
  /** By name, after its namespace if it has one. `false` marks an element that is not allowed. */
  private readonly authorRules = new Map<string, ElementRule | false>();
  private readonly hostRules = new Map<string, ElementRule | false>();

  constructor(readonly settings: PolicySettings) {
    const { disallowed = {}, elements = {}, modernize = "none" } = settings;
    this.declared = new Map(Object.entries(elements));
    this.models = contentModels(this.declared);
    const attributes = Object.values(elements).flatMap(({ attributes = {} }) => Object.entries(attributes));
    this.judgedByHost = new Set(attributes.flatMap(([name, type]) => (isImpure(type) ? name.toLowerCase() : [])));
    this.permissions = new Permissions(settings);
    this.treatments = new Map(Object.entries(typeof disallowed === "string" ? { "*": disallowed } : disallowed));
    this.escapes = [...this.treatments.values()].includes("escape");
    this.fixes = chooseFixes(modernize);
    this.authorChecks = new ValueChecks(settings, true);
    this.hostChecks = new ValueChecks(settings, false);
  }

  /** What the editor may offer. */
  describe(): Pick<Catalog, "elements" | "schemes"> {
    return { elements: this.permissions.list(), schemes: schemesOf(this.settings).filter((name) => name !== "data") };
  }

  allows(element: string, attribute?: string): boolean {
    const { permissions } = this;
    return (
      permissions.allowsElement(element) && (!attribute || permissions.permission(element, attribute) !== undefined)
    );
  }

  /** Whether the verdict on these may differ from one render to the next. */
  asksHost(attributes: Attribute[]): boolean {
    return this.judgedByHost.size > 0 && attributes.some(({ name }) => this.judgedByHost.has(name.toLowerCase()));
  }

  keepsComment(value: string): boolean {
    return this.settings.comments === true && !isDangerousComment(value);
  }

  /** Judges an element that an author wrote. */
  review(written: Candidate, rewrite?: UrlRewriter): Verdict {
    const candidate = this.fixes.size > 0 && !written.namespace ? this.modernized(written) : written;
    const { name, namespace } = candidate;
    const key = namespace ? `${namespace} ${name}` : name;
    const rule =
      this.authorRules.get(key) ?? remember(this.authorRules, key, this.authorRule(name.toLowerCase(), namespace));
    if (!rule) return { action: this.treatmentOf(written), name, attributes: [] };
    const verdict = applyRule(rule, candidate, rewrite);
    if (verdict.refused?.includes("data-macro")) verdict.attributes = withoutWrapperClass(verdict.attributes);
    for (const lacks of rule.required) {
      if (verdict.attributes.some((attribute) => attribute.name === lacks)) continue;
      return { action: this.treatmentOf(written), name, attributes: [], lacks };
    }
    return verdict;
  }

  /** Judges an element that a macro or filter made. The allow-list does not apply, but it may hold authors' values. */
  guard(candidate: Candidate, rewrite?: UrlRewriter): Verdict {
    const { name, namespace } = candidate;
    const key = namespace ? `${namespace} ${name}` : name;
    const rule = this.hostRules.get(key) ?? remember(this.hostRules, key, this.hostRule(name.toLowerCase(), namespace));
    return rule ? applyRule(rule, candidate, rewrite) : { action: "drop", name, attributes: [] };
  }

  /** Obsolete markup that is allowed stays as it is where its modern form would not be. */
  private modernized(written: Candidate): Candidate {
    const modern = modernizeElement(written, this.fixes);
    if (!modern || !this.allows(modern.name)) return written;
    return !modern.styled || this.allows(modern.name, "style") || !this.allows(written.name) ? modern : written;
  }

  private treatmentOf({ name: written, namespace }: Candidate): Treatment {
    const name = written.toLowerCase();
    const own = this.treatments.get(name);
    const treatment = own ?? this.treatments.get("*") ?? "unwrap";
    if (treatment !== "unwrap") return treatment;
    const holdsCode = isDangerousElement(name, namespace) && /^[a-z]+$/.test(name) && !HOLDS_TEXT.has(name);
    return holdsCode || (!own && (DROPPED_WHOLE.has(name) || namespace === "svg")) ? "drop" : "unwrap";
  }

  private ruleFor(element: string, required: string[], compile: ElementRule["compile"]): ElementRule {
    return {
      checks: new Map(),
      compile,
      required,
      block: this.declared.get(element)?.display === "block" || undefined,
    };
  }

  private authorRule(element: string, namespace?: Namespace): ElementRule | false {
    const { permissions } = this;
    if (!permissions.allowsElement(element, namespace)) return false;
    return this.ruleFor(element, permissions.requiredAttributes(element), (attribute) => {
      const permission = permissions.permission(element, attribute, namespace);
      if (!permission) return false;
      const { declared, words } = permission;
      const check = this.authorChecks.checkFor(element, attribute, namespace, declared?.type === "url");
      const read = declared ? valueReader(attribute, declared) : words && readWords((word) => matchesAny(words, word));
      if (!read) return check ?? true;
      const dropsWords = !declared || declared.type === "tokens";
      // The value is read first, so that not even the host's function has the last word on a URL or a style.
      return (written, subject) => {
        const value = read(written);
        const checked = value !== false && check ? check(value, subject) : value;
        subject.trimmed ||= dropsWords && value !== written;
        return checked;
      };
    });
  }

  private hostRule(element: string, namespace?: Namespace): ElementRule | false {
    if (element === "*" || isDangerousElement(element, namespace)) return false;
    return this.ruleFor(element, [], (attribute) => {
      if (isDangerousAttribute(attribute)) return false;
      const holdsUrl = this.permissions.declaration(element, attribute)?.type === "url";
      return this.hostChecks.checkFor(element, attribute, namespace, holdsUrl) ?? true;
    });
  }
}
