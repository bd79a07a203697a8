import { nameSet } from "../../../shared/src/elements.ts";
import type { Catalog } from "../../../shared/src/protocol.ts";
import type { Attribute, Namespace } from "../tree/nodes.ts";
import { type AllowList, matchesName, parseAllowList } from "./allow-list.ts";

export interface PolicySettings {
  /** The elements and attributes that authors may use. */
  allow?: string;
  /** Whether comments reach the page. */
  comments?: boolean;
  /** URL schemes, without the colon. Relative URLs are always allowed. */
  schemes?: readonly string[];
}

export interface Candidate {
  name: string;
  namespace?: Namespace;
  attributes: Attribute[];
}

export interface Verdict {
  action: "keep" | "unwrap" | "drop";
  name: string;
  /** The array that was given, where nothing in it changed. */
  attributes: Attribute[];
  /** Names of attributes that were removed, wholly or in part. */
  refused?: string[];
}

/** Runs a format's URL filters. */
export type UrlRewriter = (url: string, element: string, attribute: string) => string | false;

const DEFAULT_SCHEMES = ["http", "https", "mailto", "tel", "sms", "ftp", "sftp", "irc", "news", "webcal"];
const NEVER_ALLOWED = nameSet(
  "script style template noscript noembed noframes xmp plaintext object embed applet base link meta frame frameset title animate set",
);
const DROPPED_WHOLE = nameSet("iframe textarea select svg math");
const URL_ATTRIBUTES = nameSet("href src cite poster action formaction longdesc background data ping xlink:href");

/** Decides what reaches a page. */
export class Policy {
  readonly allowList: AllowList;
  readonly comments: boolean;
  readonly schemes: readonly string[];

  constructor(settings: PolicySettings) {
    this.allowList = parseAllowList(settings.allow ?? "");
    this.comments = settings.comments ?? false;
    this.schemes = settings.schemes ?? DEFAULT_SCHEMES;
  }

  /** What the editor may offer. */
  describe(): Pick<Catalog, "elements" | "schemes"> {
    return {
      elements: Object.fromEntries([...this.allowList].filter(([name]) => this.allows(name))),
      schemes: [...this.schemes],
    };
  }

  allows(element: string, attribute?: string): boolean {
    const own = this.allowList.get(element);
    if (!own || NEVER_ALLOWED.has(element)) return false;
    return !attribute || matchesName(own, attribute) || matchesName(this.allowList.get("*"), attribute);
  }

  /** Judges an element that an author wrote. */
  review(candidate: Candidate, rewrite?: UrlRewriter): Verdict {
    const { name, namespace } = candidate;
    if (!namespace && this.allows(name))
      return this.keep(candidate, rewrite, (attribute) => this.allows(name, attribute));
    return { action: NEVER_ALLOWED.has(name) || DROPPED_WHOLE.has(name) ? "drop" : "unwrap", name, attributes: [] };
  }

  /** Judges an element that a macro or filter made. The allow-list does not apply, but it may hold authors' values. */
  guard(candidate: Candidate, rewrite?: UrlRewriter): Verdict {
    if (NEVER_ALLOWED.has(candidate.name)) return { action: "drop", name: candidate.name, attributes: [] };
    return this.keep(candidate, rewrite, () => true);
  }

  private keep(
    { name, attributes }: Candidate,
    rewrite: UrlRewriter | undefined,
    allowed: (attribute: string) => boolean,
  ): Verdict {
    const kept: Attribute[] = [];
    let refused: string[] | undefined;
    let changed = false;
    for (const attribute of attributes) {
      const value = allowed(attribute.name) && this.checkValue(name, attribute, rewrite);
      if (value === false) refused = [...(refused ?? []), attribute.name];
      else kept.push({ name: attribute.name, value });
      changed ||= value !== attribute.value;
    }
    return { action: "keep", name, attributes: changed ? kept : attributes, refused };
  }

  private checkValue(element: string, { name, value }: Attribute, rewrite: UrlRewriter | undefined): string | false {
    if (/^(on|data-macro|srcdoc$|contenteditable$)/.test(name) || !/^[a-z_][\w:.-]*$/i.test(name)) return false;
    if (name === "style") return /\\|expression|javascript:|behavior|binding/i.test(value) ? false : value;
    if (name === "srcset") return value.split(/,\s+/).every((url) => this.checkUrl(url) !== false) && value;
    if (!URL_ATTRIBUTES.has(name)) return value;
    const rewritten = rewrite ? rewrite(value, element, name) : value;
    return rewritten !== false && this.checkUrl(rewritten);
  }

  private checkUrl(url: string): string | false {
    const scheme = /^([a-z][a-z\d+.-]*):/i.exec(url.replace(/^[\0- ]+|[\t\n\r]/g, ""))?.[1]?.toLowerCase();
    return !scheme || (this.schemes.includes(scheme) && !/^(javascript|vbscript|data)$/.test(scheme)) ? url : false;
  }
}
