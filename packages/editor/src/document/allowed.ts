import type { Catalog } from "../../../shared/src/protocol.ts";

/** What a format allows, as far as the browser can judge it. */

export function isAllowedUrl(url: string, { schemes }: Catalog): boolean {
  const scheme = /^([a-z][a-z\d+.-]*):/i.exec(url.replace(/[\0-\x20]/g, ""))?.[1];
  return !scheme || schemes.includes(scheme.toLowerCase());
}

export function isAllowedAttribute(tag: string, name: string, { elements }: Catalog): boolean {
  return [...(elements[tag] ?? []), ...(elements["*"] ?? [])].some((allowed) =>
    allowed.endsWith("*") ? name.startsWith(allowed.slice(0, -1)) : allowed === name,
  );
}
