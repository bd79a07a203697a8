import { nameSet } from "../../../shared/src/elements.ts";
import { boundedMemo } from "../base/bounded-memo.ts";
import type { Attribute, Namespace } from "../html/nodes.ts";
import { matchesAny, wordsOf } from "./allow-list.ts";
import { type Declaration, filterStyle, type ParsedStyle, parseStyle } from "./css.ts";
import { definesId } from "./ids.ts";
import { DEFAULT_SCHEMES, DEFAULT_STYLES, IFRAME_FEATURES } from "./presets.ts";
import type { PolicySettings } from "./settings.ts";
import { hasAllowedScheme, mapSrcset, matchHosts, type ParsedUrl, parseUrl } from "./urls.ts";

/** The element whose attributes are being checked, and what the checks find besides each value. */
export interface Subject {
  name: string;
  attributes: readonly Attribute[];
  rewrite: UrlRewriter | undefined;
  /** Set by a check that kept only a part of the value. */
  trimmed: boolean;
  /** Words that URL filters add to `rel`. */
  rel: string[] | undefined;
}

export interface UrlUse {
  attribute: string;
  /** Whether the page loads it, rather than linking to it. */
  embedded: boolean;
  passesSchemeCheck(url: string): boolean;
}

/** Runs a format's URL filters, with the scheme check among them. */
export type UrlRewriter = (url: string, use: UrlUse, subject: Subject) => string | false;

/** Gives the value to use, or false. */
export type AttributeCheck = (value: string, subject: Subject) => string | false;

interface KnownStyle {
  css: string;
  parsed: ParsedStyle;
  result?: ReturnType<typeof filterStyle>;
}

const LINKING = nameSet("href xlink:href cite action formaction longdesc ping");
const EMBEDDING = nameSet("src poster background lowsrc dynsrc srcset imagesrcset");
const SVG_PAINT = /^(?:fill|stroke|clip-path|mask|filter|cursor|marker(?:-start|-mid|-end)?)$/;
const SAFE_FEATURES = nameSet(IFRAME_FEATURES);

const isFragment = (url: string): boolean => url.startsWith("#");

const keepSafeFeatures: AttributeCheck = (value, subject) => {
  const features = value.split(";").filter((feature) => feature.trim());
  const kept = features.filter((feature) => SAFE_FEATURES.has(wordsOf(feature)[0] ?? ""));
  subject.trimmed = kept.length < features.length;
  return subject.trimmed ? kept.length > 0 && kept.join(";").trim() : value;
};

/** An inline document is safe only while its sandbox keeps it out of the page's origin. */
const needSandbox: AttributeCheck = (value, { name, attributes }) => {
  const sandboxes = attributes.filter((attribute) => attribute.name.toLowerCase() === "sandbox");
  const confined = sandboxes.length > 0 && !sandboxes.some((sandbox) => /allow-same-origin/i.test(sandbox.value));
  return name === "iframe" && confined && value;
};

/** The checks that follow from what an attribute means to a browser, for authors' markup or for the host's. */
export class ValueChecks {
  private readonly schemes: ReadonlySet<string>;
  private readonly properties: readonly string[];
  private readonly blockedIds: readonly string[];
  private readonly isListedFrame: (url: ParsedUrl) => boolean;
  private readonly readStyle = boundedMemo<KnownStyle>({ most: 1000, longest: 1000 }, (css) => ({
    css,
    parsed: parseStyle(css),
  }));

  constructor(
    private readonly settings: PolicySettings,
    private readonly forAuthors: boolean,
  ) {
    const { styles = ["default"], ids, iframeHosts = [] } = settings;
    this.schemes = new Set([...schemesOf(settings), ...(forAuthors ? [] : ["data"])]);
    this.properties = styles.flatMap((name) => (name === "default" ? wordsOf(DEFAULT_STYLES) : name));
    this.blockedIds = (typeof ids === "object" && ids.blocked) || [];
    this.isListedFrame = matchHosts(iframeHosts);
  }

  /** Names are given in lower case. Nothing comes back where any value is harmless. */
  checkFor(element: string, attribute: string, namespace?: Namespace, holdsUrl = false): AttributeCheck | undefined {
    if (attribute === "style") return this.styleCheck();
    if (attribute === "usemap") return (url) => isFragment(url) && url;
    if (attribute === "srcdoc") return needSandbox;
    if (holdsUrl || LINKING.has(attribute) || EMBEDDING.has(attribute))
      return this.linkCheck(element, attribute, namespace);
    if (definesId(element, attribute)) return this.idCheck();
    if (attribute === "allow" && element === "iframe" && this.forAuthors) return keepSafeFeatures;
    return namespace === "svg" && SVG_PAINT.test(attribute) ? this.paintCheck(attribute) : undefined;
  }

  private idCheck(): AttributeCheck | undefined {
    if (this.forAuthors && this.settings.ids === false) return () => false;
    return this.blockedIds.length > 0 ? (value) => !matchesAny(this.blockedIds, value) && value : undefined;
  }

  private urlCheck(attribute: string, embedded: boolean, image = embedded): AttributeCheck {
    const use: UrlUse = { attribute, embedded, passesSchemeCheck: (url) => hasAllowedScheme(url, this.schemes, image) };
    return (url, subject) => (subject.rewrite ? subject.rewrite(url, use, subject) : use.passesSchemeCheck(url) && url);
  }

  private linkCheck(element: string, attribute: string, namespace?: Namespace): AttributeCheck {
    const reusesSvg = namespace === "svg" && element !== "a";
    const check = this.urlCheck(
      attribute,
      reusesSvg || EMBEDDING.has(attribute),
      /^(?:img|image|source|video)$/.test(element),
    );
    if (this.forAuthors && reusesSvg && element !== "image") return (url) => isFragment(url) && url;
    if (this.forAuthors && element === "iframe" && attribute === "src") {
      return (written, subject) => {
        const url = check(written, subject);
        return url !== false && this.isListedFrame(parseUrl(url)) && url;
      };
    }
    if (attribute !== "ping" && !attribute.endsWith("srcset")) return check;
    return (value, subject) => {
      const checkOne = (written: string): string | false => {
        const url = check(written, subject);
        subject.trimmed ||= url === false;
        return url;
      };
      if (attribute !== "ping") return mapSrcset(value, checkOne);
      const urls = wordsOf(value)
        .map(checkOne)
        .filter((url) => url !== false);
      return urls.map((url) => url.replace(/\s/g, encodeURIComponent)).join(" ") || false;
    };
  }

  /** SVG's paint attributes are CSS values. They may point at the document's own gradients and masks only. */
  private paintCheck(attribute: string): AttributeCheck {
    return (value) => {
      if (!/[(\\]/.test(value)) return value;
      const css = `${attribute}:${value}`;
      return (
        !filterStyle(
          css,
          parseStyle(css),
          () => true,
          (url) => isFragment(url) && url,
        ).refused && value
      );
    };
  }

  /** The host's markup may set any property, but an argument must not be able to pin it over the page. */
  private readonly accepts = ({ property, value }: Declaration): boolean =>
    (!this.forAuthors && (property !== "position" || /^(?:static|relative|absolute|sticky)$/i.test(value))) ||
    matchesAny(this.properties, property);

  private styleCheck(): AttributeCheck {
    const checkUrl = this.urlCheck("style", true);
    return (written, subject) => {
      const known = this.readStyle(written);
      let { result } = known;
      if (!result) {
        let hasUrls = false;
        result = filterStyle(known.css, known.parsed, this.accepts, (url) => {
          hasUrls = true;
          return checkUrl(url, subject);
        });
        // What URL filters do may depend on the render.
        if (!hasUrls) known.result = result;
      }
      subject.trimmed = result.refused;
      return result.value;
    };
  }
}

export const schemesOf = ({ schemes = wordsOf(DEFAULT_SCHEMES) }: PolicySettings): string[] =>
  schemes.map((scheme) => scheme.toLowerCase());
