import { nameSet } from "../../../shared/src/elements.ts";
import type { Namespace } from "../html/nodes.ts";
import {
  type AllowList,
  impliedAttributes,
  type ListedAttribute,
  matchesPattern,
  parseAllowList,
  readEntries,
  wordsOf,
} from "./allow-list.ts";
import { isDangerousAttribute, isDangerousElement, isHostOnlyAttribute } from "./hazards.ts";
import { IFRAME, MATHML_ATTRIBUTES, MATHML_ELEMENTS, SVG_ATTRIBUTES, SVG_ELEMENTS } from "./presets.ts";
import type { AttributeSettings, PolicySettings } from "./settings.ts";

const FOREIGN = {
  svg: { elements: nameSet(SVG_ELEMENTS), attributes: wordsOf(SVG_ATTRIBUTES).map((name) => ({ name })) },
  math: { elements: nameSet(MATHML_ELEMENTS), attributes: wordsOf(MATHML_ATTRIBUTES).map((name) => ({ name })) },
};

/** How an attribute is allowed: with a declared type, with some words only, or with any value. */
export interface Permission {
  declared?: AttributeSettings;
  words?: string[];
}

/** What the lists and declarations of a policy add up to. Names are given in lower case. */
export class Permissions {
  private readonly allowed: AllowList;
  private readonly forbidden: AllowList;
  private readonly forbiddenWhole: string[];
  private readonly declared = new Map<string, Map<string, AttributeSettings>>();

  constructor(private readonly settings: PolicySettings) {
    const { allow = "", alsoAllow = "", forbid = "", elements = {}, iframeHosts = [] } = settings;
    const declaredNames = Object.entries(elements).map(
      ([name, { attributes = {} }]) => `${name}[${Object.keys(attributes).join("|")}]`,
    );
    const allowed = parseAllowList([allow, alsoAllow, ...declaredNames, iframeHosts.length > 0 ? IFRAME : ""].join());
    allowed.set("*", [...(allowed.get("*") ?? []), ...impliedAttributes(allow)]);
    if (iframeHosts.length === 0) allowed.delete("iframe");
    // The parser supplies these whether or not they are written.
    if (allowed.has("table") && allowed.has("tr") && !allowed.has("tbody")) allowed.set("tbody", []);
    if (allowed.has("table") && allowed.has("col") && !allowed.has("colgroup")) allowed.set("colgroup", []);
    this.allowed = allowed;
    this.forbidden = parseAllowList(forbid);
    this.forbiddenWhole = readEntries(forbid).flatMap(([name, attributes]) => (attributes.length === 0 ? name : []));
    for (const [name, { attributes = {} }] of Object.entries(elements)) {
      const entries = Object.entries(attributes);
      this.declared.set(name, new Map(entries.map(([key, type]) => [key, typeof type === "object" ? type : { type }])));
    }
  }

  private allowsSubset(namespace: Namespace): boolean {
    return (namespace === "svg" ? this.settings.svg : this.settings.mathml) === true;
  }

  allowsElement(name: string, namespace?: Namespace): boolean {
    if (name === "*" || isDangerousElement(name, namespace) || this.forbiddenWhole.includes(name)) return false;
    if (!namespace) return this.allowed.has(name);
    return FOREIGN[namespace].elements.has(name) && (this.allowsSubset(namespace) || this.allowed.has(name));
  }

  private isBanned(element: string, attribute: string): boolean {
    const forbids = (key: string): boolean =>
      this.forbidden.get(key)?.some(({ name }) => matchesPattern(name, attribute)) === true;
    const checked = attribute.replace(/\*$/, "x");
    return isDangerousAttribute(checked) || isHostOnlyAttribute(checked) || forbids(element) || forbids("*");
  }

  declaration(element: string, attribute: string): AttributeSettings | undefined {
    return this.declared.get(element)?.get(attribute) ?? this.declared.get("*")?.get(attribute);
  }

  permission(element: string, attribute: string, namespace?: Namespace): Permission | undefined {
    if (this.isBanned(element, attribute)) return undefined;
    const declared = this.declaration(element, attribute);
    if (declared) return { declared };
    const listed: ListedAttribute[] = [
      ...(this.allowed.get(element) ?? []),
      ...(this.allowed.get("*") ?? []),
      ...(namespace && this.allowsSubset(namespace) ? FOREIGN[namespace].attributes : []),
    ].filter(({ name }) => matchesPattern(name, attribute));
    if (listed.length === 0) return undefined;
    return listed.every(({ words }) => words) ? { words: listed.flatMap(({ words = [] }) => words) } : {};
  }

  requiredAttributes(element: string): string[] {
    const own = [...(this.declared.get(element) ?? [])].filter(([, { required }]) => required).map(([name]) => name);
    return element === "iframe" ? [...own, "src"] : own;
  }

  /** Allowed attribute names by HTML element, with `*` for those of every element. */
  list(): Record<string, string[]> {
    const roots = (["svg", "math"] as const).filter((name) => this.allowsElement(name, name));
    const names = [...this.allowed.keys()].filter((name) => name === "*" || this.allowsElement(name));
    const withheld = this.settings.ids === false ? ["id"] : [];
    const entries = [...names, ...roots].map((element): [string, string[]] => {
      const attributes = new Set(this.allowed.get(element)?.map(({ name }) => name));
      return [element, [...attributes].filter((name) => !this.isBanned(element, name) && !withheld.includes(name))];
    });
    return Object.fromEntries(entries.filter(([name, attributes]) => name !== "*" || attributes.length > 0));
  }
}
