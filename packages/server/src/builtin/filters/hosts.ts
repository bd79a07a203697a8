import { defineFilter } from "../../api/filter.ts";
import { isWithinHost, normalizeHost, type ParsedUrl } from "../../policy/urls.ts";

/** The URL filters that judge a URL by its host. */

const hostList = (label: string) =>
  ({
    type: "list",
    label,
    default: [],
    help: "Such as example.org, which covers the hosts below it too.",
    validate: (hosts: readonly string[]) =>
      hosts.every((host) => /^(?:[^\s/\\:*?#@]+|\[[\da-f:]+\])$/i.test(host))
        ? undefined
        : 'must be host names, such as "example.org"',
  }) as const;

const normalized = new WeakMap<readonly string[], string[]>();

function isOn({ host }: ParsedUrl, hosts: readonly string[]): boolean {
  const domains = normalized.get(hosts) ?? hosts.map(normalizeHost);
  normalized.set(hosts, domains);
  return domains.some((domain) => isWithinHost(host, domain));
}

export const blockedHosts = defineFilter({
  name: "blocked_hosts",
  description: "Removes links to the listed hosts, and anything that would load from them.",
  stage: "sanitize",
  pure: true,
  settings: { hosts: hostList("Hosts") },
  run: (url, { settings }) => (isOn(url, settings.hosts) ? false : undefined),
});

export const localImages = defineFilter({
  name: "local_images",
  label: "Local images only",
  description: "Keeps images, audio and video from other sites off the page, so that those cannot track readers.",
  help: "Images must be on this site.",
  stage: "sanitize",
  pure: true,
  settings: { localHosts: hostList("This site's hosts") },
  run: (url, { settings, embedded, element, isLocal }) =>
    embedded && element !== "iframe" && !isLocal() && !isOn(url, settings.localHosts) ? false : undefined,
});

export const linkRel = defineFilter({
  name: "link_rel",
  label: "Nofollow and noopener",
  description: "Adds nofollow and noopener to the rel that links already have.",
  stage: "sanitize",
  pure: true,
  settings: {
    nofollow: {
      type: "choice",
      options: { external: "Links to other sites", all: "All links", none: "No links" },
      default: "external",
    },
    noopener: { type: "boolean", default: true, help: "For links to other sites, and links with a target." },
    localHosts: hostList("This site's hosts"),
  },
  run(url, { settings, attribute, getAttribute, isLocal, addRel }) {
    if (attribute !== "href") return undefined;
    const external = !isLocal() && !isOn(url, settings.localHosts);
    if (settings.nofollow === "all" || (settings.nofollow === "external" && external)) addRel("nofollow");
    const opensWindow = !/^(?:_self|_parent|_top|)$/i.test(getAttribute("target") ?? "");
    if (settings.noopener && (external || opensWindow)) addRel("noopener");
    return undefined;
  },
});
