import { isScriptScheme } from "./hazards.ts";

/** A URL in parts. Unlike `URL` it may be relative, and its path, query and fragment stay as they were written. */
export interface ParsedUrl {
  /** The whole of it. */
  readonly href: string;
  /** In lower case, without the colon. Empty for a relative URL. */
  readonly scheme: string;
  /** The host that a browser would go to: in lower case and Punycode, with no final dot. Empty where there is none. */
  readonly host: string;
  readonly port: string;
  readonly path: string;
  /** With its `?`, or empty. */
  readonly query: string;
  /** With its `#`, or empty. */
  readonly fragment: string;
}

const SCHEME = /^[\0- ]*([a-z][a-z\d+.\t\n\r-]*):/i;
const WEB_AUTHORITY = /^[/\\]*([^/\\?#]*)/;
const AUTHORITY = /^\/\/([^/?#]*)/;
const REST = /^([^?#]*)(\?[^#]*)?(.*)$/s;
const RASTER_IMAGE = /^data:image\/(?:png|gif|jpeg|webp|avif);base64,[a-z\d+/=\s]*$/i;

/** Browsers ignore tabs and line ends anywhere in a URL, and control characters around it. */
function clean(written: string): string {
  let end = written.length;
  while (end > 0 && written.charCodeAt(end - 1) <= 32) end--;
  return written.slice(0, end).replace(/^[\0- ]+|[\t\n\r]/g, "");
}

function schemeOf(written: string): string {
  const scheme = SCHEME.exec(written)?.[1];
  if (scheme === undefined) return "";
  return scheme === "https" || scheme === "http" ? scheme : clean(scheme).toLowerCase();
}

export function parseUrl(href: string): ParsedUrl {
  const scheme = schemeOf(href);
  let rest = clean(href).slice(scheme ? scheme.length + 1 : 0);
  // On the web `\\host`, `/\host` and `http:host` all name a host.
  const onWeb = scheme ? /^(?:https?|ftp|wss?)$/.test(scheme) : /^[/\\]{2}/.test(rest);
  const [written = "", authority = ""] = (onWeb ? WEB_AUTHORITY : AUTHORITY).exec(rest) ?? [];
  rest = rest.slice(written.length);
  const absolute = `${onWeb && scheme ? scheme : "https"}://${authority}`;
  const { hostname, port } =
    authority && URL.canParse(absolute) ? new URL(absolute) : { hostname: authority.toLowerCase(), port: "" };
  const [, path = "", query = "", fragment = ""] = REST.exec(rest) ?? [];
  return { href, scheme, host: hostname.replace(/(?<=.)\.$/, ""), port, path, query, fragment };
}

/** `data:` can hold a whole page, so even where it is listed it passes only as a raster image to embed. */
export function hasAllowedScheme(url: string, schemes: ReadonlySet<string>, embedded: boolean): boolean {
  const scheme = schemeOf(url);
  if (scheme === "") return true;
  if (scheme === "data") return embedded && schemes.has(scheme) && RASTER_IMAGE.test(url);
  return schemes.has(scheme) && !isScriptScheme(scheme);
}

/** A host, or `*.` and a host for all below it, and optionally a port and the start of a path. */
export const HOST_PATTERN = /^(\*\.)?([^\s/\\:*?#@]+)(?::(\d+))?(\/[^\s?#*]*)?$/;

export const isWithinHost = (host: string, domain: string): boolean => host === domain || host.endsWith(`.${domain}`);

export function normalizeHost(host: string): string {
  const isDomain = !/[:@]/.test(host) || /^\[.*\]$/.test(host);
  const url = `http://${host}`;
  return (isDomain && URL.canParse(url) ? new URL(url).hostname : host.toLowerCase()).replace(/\.$/, "");
}

/** Whether a path is `start` or lies below it. */
export const isWithinPath = (path: string, start: string): boolean =>
  `${path}/`.startsWith(start.endsWith("/") ? start : `${start}/`);

/** Makes a test for whether a web address lies under one of some `HOST_PATTERN`s. */
export function matchHosts(patterns: readonly string[]): (url: ParsedUrl) => boolean {
  const places = patterns.map((pattern) => {
    const [, below, host = "", port = "", path = "/"] = HOST_PATTERN.exec(pattern) ?? [];
    return { below, host: normalizeHost(host), port, path };
  });
  return (url) => {
    if (!url.host || !/^(?:https?)?$/.test(url.scheme)) return false;
    // `/embed/../other` is not under `/embed/`.
    const { pathname } = new URL(`https://host.invalid${url.path}`);
    return places.some(
      ({ below, host, port, path }) =>
        (below ? url.host.endsWith(`.${host}`) : url.host === host) &&
        url.port === port &&
        isWithinPath(pathname, path),
    );
  };
}

/** A candidate's URL runs to the next white space, and so may hold commas, though not at its end. */
const CANDIDATE = /[\t\n\f\r ,]*(?![\t\n\f\r ,])([^\t\n\f\r ]*[^\t\n\f\r ,])(?:,+|([^,]*))/gy;

/** Gives back the same text where `change` leaves every URL as it is, and false where it rejects them all. */
export function mapSrcset(srcset: string, change: (url: string) => string | false): string | false {
  const kept: string[] = [];
  let changed = false;
  for (const [, written = "", descriptor = ""] of srcset.matchAll(CANDIDATE)) {
    // A browser reads on past a comma in brackets, and would then see other candidates than we do.
    const url = !descriptor.includes("(") && change(written);
    changed ||= url !== written;
    if (url) kept.push(`${url.replace(/[\t\n\f\r ]|^,|,$/g, encodeURIComponent)} ${descriptor.trim()}`.trim());
  }
  return changed ? kept.length > 0 && kept.join(", ") : srcset;
}
