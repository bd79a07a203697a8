import { defineFilter, type Filter, type FilterCall } from "../../api/filter.ts";
import { ConfigError, wrongResult } from "../../base/errors.ts";

/** How stored text names one of Drupal's entities: by one of its two keys. */
export interface EntityRef {
  /** Such as `node` or `file`. */
  type: string;
  id?: string;
  uuid?: string;
}

/** Connects `entityLinks` to a site's content. */
export interface EntityLinkOptions<Context = unknown> {
  /**
   * Gives the address of each entity, in their order, or undefined for one that is missing. Pages are cached only if
   * it gives `dependsOn` a tag or an age.
   */
  resolve(
    refs: EntityRef[],
    call: Pick<FilterCall<Record<never, never>, Context>, "context" | "dependsOn">,
  ): readonly (string | undefined)[] | Promise<readonly (string | undefined)[]>;
}

const SELECTOR = 'a[data-entity-uuid], img[data-entity-uuid], a[href^="entity:"]';
const addressAttribute = ({ localName }: Element): string => (localName === "img" ? "src" : "href");
const addressOf = (element: Element): string => element.getAttribute(addressAttribute(element)) ?? "";

function refOf(element: Element): EntityRef | undefined {
  const [type, uuid] = [element.getAttribute("data-entity-type"), element.getAttribute("data-entity-uuid")];
  if (type && uuid) return { type, uuid };
  const [, named, id] = /^entity:(\w+)\/([^/?#]+)(?:$|[?#])/.exec(addressOf(element)) ?? [];
  return named && id ? { type: named, id } : undefined;
}

/** A link keeps the query and the fragment that its author wrote. */
function withEnding(address: string, written: string): string {
  const [, query = "", fragment = ""] = /^[^?#]*(\?[^#]*)?(#.*)?/s.exec(written) ?? [];
  const [, start = "", ownFragment = ""] = /^([^#]*)(.*)/s.exec(address) ?? [];
  return start + (start.includes("?") ? query.replace("?", "&") : query) + (fragment || ownFragment);
}

/** The filter `entity_links`, for Drupal's `entity:node/1`, and `data-entity-uuid` on links and images. */
export function entityLinks<Context = unknown>(options: EntityLinkOptions<Context>): Filter<Context> {
  if (typeof options?.resolve !== "function") throw new ConfigError("entityLinks.resolve", "must be a function");
  return defineFilter<Record<never, never>, Context>({
    name: "entity_links",
    description: "Points links and images that name an entity at its present address.",
    help: "Link to a page of this site with entity:node/1.",
    stage: "dom",
    select: SELECTOR,
    version: options,
    async run(element, call) {
      const ref = refOf(element);
      const known = (call.state.get("entity_links") ?? new Map()) as Map<string, string | undefined>;
      call.state.set("entity_links", known);
      if (ref && !known.has(JSON.stringify(ref))) {
        const all = [ref, ...Array.from(call.document.querySelectorAll(SELECTOR), refOf).filter((other) => !!other)];
        const wanted = [...new Map(all.map((one) => [JSON.stringify(one), one]))].filter(([key]) => !known.has(key));
        const addresses = await options.resolve(
          wanted.map(([, one]) => one),
          call,
        );
        if (!Array.isArray(addresses) || addresses.length !== wanted.length)
          throw wrongResult(addresses, "resolve must return one address, or undefined, for each entity");
        for (const [index, [key]] of wanted.entries()) known.set(key, addresses[index]);
      }
      const [name, written] = [addressAttribute(element), addressOf(element)];
      const address = known.get(JSON.stringify(ref));
      if (address) element.setAttribute(name, name === "href" ? withEnding(address, written) : address);
      else if (written.startsWith("entity:")) element.removeAttribute(name);
    },
  });
}
