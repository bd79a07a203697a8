import type { ActiveFilter, FilterCall, UrlFilter, UrlFilterCall } from "../../api/filter.ts";
import { wrongResult } from "../../base/errors.ts";
import type { Format } from "../../formats/compile.ts";
import { getAttribute } from "../../html/nodes.ts";
import { parseUrl } from "../../policy/urls.ts";
import type { Subject, UrlRewriter, UrlUse } from "../../policy/value-checks.ts";
import type { Reporting } from "../request.ts";

/** Gives what the filters of a format make of a URL, or false. They add to `rel` on the way. */
function runFilters(
  written: string,
  use: UrlUse,
  subject: Subject,
  rel: string[],
  format: Format,
  { request: { filters }, findings }: Reporting,
) {
  let url = parseUrl(written);
  let local = false;
  const details: Omit<UrlFilterCall, keyof FilterCall> = {
    element: subject.name,
    attribute: use.attribute,
    embedded: use.embedded,
    getAttribute: (name) => getAttribute(subject, name),
    isLocal: () => local || url.host === "",
    markLocal() {
      local = true;
    },
    addRel: (...words) => void rel.push(...words),
  };
  const run = (active: ActiveFilter<UrlFilter>): string | false | undefined => {
    try {
      const result = active.filter.run(url, Object.assign(filters.argumentFor(active), details));
      if (result === undefined || result === false || typeof result === "string") return result;
      throw wrongResult(result, "A URL filter must return a string, false or nothing");
    } catch (error) {
      findings.push(filters.failure(active.filter, error));
      return false;
    }
  };
  for (const active of format.urls) {
    if (!active.filter.beforeSchemeCheck && !use.passesSchemeCheck(url.href)) return false;
    const result = run(active);
    if (result === false) return false;
    if (result !== undefined && result !== url.href) url = parseUrl(result);
  }
  return use.passesSchemeCheck(url.href) && url.href;
}

/**
 * Nothing comes back for a format without URL filters. Markup that DOM and text filters hand back is `revisited`:
 * its new URLs are filtered, and those that have been through the filters are not rewritten a second time.
 */
export function urlRewriter(format: Format, stage: Reporting, revisited = false): UrlRewriter | undefined {
  if (format.urls.length === 0) return undefined;
  const finished = stage.request.filters.finishedUrls;
  return (written, use, subject) => {
    const place = `${subject.name} ${use.attribute} `;
    const known = revisited ? finished.get(place + written) : undefined;
    const rel = known ?? [];
    const url = known
      ? use.passesSchemeCheck(written) && written
      : runFilters(written, use, subject, rel, format, stage);
    if (url === false) return false;
    // One address may stand in links with and without a target, so only what all of them gained is repeated.
    finished.set(place + url, finished.get(place + url)?.filter((word) => rel.includes(word)) ?? rel);
    if (rel.length > 0 && /^(?:a|area)$/.test(subject.name)) subject.rel = [...(subject.rel ?? []), ...rel];
    return url;
  };
}
