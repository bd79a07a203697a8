import type { Fields, Values } from "../../api/fields.ts";
import { defineFilter, type Filter } from "../../api/filter.ts";
import { ConfigError, listOf } from "../../base/errors.ts";
import { isWithinPath, type ParsedUrl, parseUrl } from "../../policy/urls.ts";

const STYLES = ["path", "protocol-relative", "full"] as const;
/** How links within the site are written: `/about`, `//example.org/about`, or in full. */
export type PathStyle = (typeof STYLES)[number];

/** The parts of path correction that need code. One that returns nothing leaves the format's setting in force. */
export interface PathCorrectionOptions<Context = unknown> {
  /** Declares that these functions read only what they are given, so that their results may be cached. */
  pure?: boolean;
  style?(context: Context): PathStyle | undefined;
  baseUrl?(context: Context): string | undefined;
  /**
   * Sees each local URL. `path` is relative to the site's root. Return another path, or a full URL, to use in its
   * place, or `false` to leave the URL as it was written.
   */
  alter?(
    link: { path: string; url: ParsedUrl; element: string; attribute: string },
    context: Context,
  ): string | false | undefined;
}

const isWeb = ({ scheme }: ParsedUrl): boolean => scheme === "" || scheme === "http" || scheme === "https";

function isPlace(written: string): boolean {
  const url = parseUrl(written);
  return isWeb(url) && !url.query && !url.fragment && (url.host !== "" || (!url.scheme && url.path.startsWith("/")));
}

const PLACE = 'like "https://example.org/site/" or "/site/"';

const SETTINGS = {
  style: {
    type: "choice",
    options: {
      path: "Path (/about)",
      "protocol-relative": "Protocol-relative (//example.org/about)",
      full: "Full URL",
    },
    default: "path",
  },
  baseUrl: {
    type: "text",
    label: "Site address",
    default: "/",
    help: "Where the site is now, such as https://example.org/site/.",
    validate: (value: string) => (value === "" || isPlace(value) ? undefined : `must be ${PLACE}`),
  },
  formerUrls: {
    type: "list",
    label: "Former addresses",
    default: [],
    help: "Links under these count as local, over http and https alike.",
    validate: (values: readonly string[]) => (values.every(isPlace) ? undefined : `must each be ${PLACE}`),
  },
  filesPath: { type: "text", default: "files/", help: "Where files: points: a path in the site, or a full URL." },
} as const satisfies Fields;

const asFolder = (path: string): string => (path === "" || path.endsWith("/") ? path : `${path}/`);
/** A path that began with two slashes would name another host. */
const unrooted = (path: string): string => path.replace(/^[/\\]+/, "");

/** The path from the site's root, or nothing for a URL that is not the site's. */
function sitePath(url: ParsedUrl, base: ParsedUrl, settings: Values<typeof SETTINGS>): string | undefined {
  if (url.scheme === "internal") return unrooted(url.path);
  if (url.scheme === "files") {
    const folder = parseUrl(settings.filesPath).host ? settings.filesPath : unrooted(settings.filesPath);
    return asFolder(folder) + unrooted(url.path);
  }
  if (!isWeb(url) || (url.scheme && !url.host)) return undefined;
  if (!url.host && !url.path.startsWith("/")) return url.path.replace(/^(?:\.\.?(?:\/|$))+/, "");
  const holds = (place: ParsedUrl): boolean => {
    // A former path is on this host, and a former host's path says nothing about links without a host.
    const { host, port } = place.host ? place : base;
    const sameHost = url.host ? url.host === host && url.port === port : place === base || !place.host;
    return sameHost && isWithinPath(url.path, asFolder(place.path));
  };
  const lengths = [base, ...settings.formerUrls.map(parseUrl)].filter(holds).map(({ path }) => asFolder(path).length);
  return lengths.length > 0 ? unrooted(url.path.slice(Math.max(...lengths))) : undefined;
}

/** `index.php?q=news` is `news`. On any other path `q` is somebody's search. */
function withoutFrontController(written: string, query: string): [path: string, query: string] {
  const path = written.replace(/^index\.php(?:\/+|$)/, "");
  const parameters = query.slice(1).split("&");
  const q = path === "" ? parameters.find((parameter) => parameter.startsWith("q=")) : undefined;
  if (q === undefined) return [path, query];
  const others = parameters.filter((parameter) => parameter !== q).join("&");
  return [unrooted(q.slice(2).replace(/%2f/gi, "/").replaceAll("?", "%3F")), others && `?${others}`];
}

function originFor(style: string, { href, scheme, host }: ParsedUrl): string {
  if (!STYLES.includes(style as PathStyle)) throw new ConfigError("style", `must be one of ${listOf(STYLES)}`);
  if (style === "path") return "";
  if (!host)
    throw new ConfigError("baseUrl", `must have a host, as in "https://example.org/", for the style "${style}"`);
  return `${style === "full" ? `${scheme || "https"}:` : ""}${/\/\/[^/]+/.exec(href)?.[0] ?? `//${host}`}`;
}

/** The `path_correction` filter with the host's own code. Given in `filters`, it replaces the built-in one. */
export function pathCorrection<Context = unknown>(options: PathCorrectionOptions<Context> = {}): Filter<Context> {
  return defineFilter<typeof SETTINGS, Context>({
    name: "path_correction",
    description: "Makes links and images within the site work wherever the site, or the text, is shown.",
    help: "Link to a page of this site with internal:about, and to a file with files:report.pdf.",
    stage: "sanitize",
    pure: options.pure ?? !(options.style || options.baseUrl || options.alter),
    beforeSchemeCheck: true,
    settings: SETTINGS,
    version: options,
    check({ style, baseUrl }) {
      if (!options.baseUrl) originFor(style, parseUrl(baseUrl));
    },
    run(url, call) {
      if (!url.scheme && !url.host && !url.path && !url.query) return undefined;
      const { settings, element, attribute } = call;
      const base = parseUrl(options.baseUrl?.(call.context) ?? settings.baseUrl);
      const origin = (): string => originFor(options.style?.(call.context) ?? settings.style, base);
      const local = sitePath(url, base, settings);
      if (local !== undefined || (!url.scheme && !url.host)) call.markLocal();
      // A path outside the site's folder is still on its host, which a feed has to name.
      if (local === undefined)
        return url.scheme || url.host ? undefined : origin() + url.path + url.query + url.fragment;
      const [path, query] = withoutFrontController(local, url.query);
      const altered = options.alter?.({ path, url, element, attribute }, call.context) ?? path;
      if (altered === false) return undefined;
      const target = parseUrl(altered);
      const leavesSite = target.host !== "" && (altered !== path || url.scheme === "files");
      const start = leavesSite ? altered : origin() + (asFolder(base.path) || "/") + unrooted(altered);
      return start + (target.query ? query.replace("?", "&") : query) + url.fragment;
    },
  });
}
