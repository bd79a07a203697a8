import { nameSet } from "../../../../shared/src/elements.ts";
import { defineFilter } from "../../api/filter.ts";
import { tallyFor } from "../../render/filters/calls.ts";
import { lazily } from "./lazy.ts";

const LEFT_ALONE = nameSet("a button code kbd pre samp tt textarea select svg math iframe");
export const MAY_HOLD_ADDRESS = /:\/\/|@|www\./i;

/** Besides http, https, ftp and mailto: those of the default policy's schemes that are followed by a host. */
const OTHER_SCHEMES = "ftps sftp ssh irc ircs news nntp telnet rtsp webcal".split(" ");

const linkify = lazily(async () => {
  const { LinkifyIt, REBuilder } = await import("linkify-it");
  /** WordPress and Drupal also link hosts with an underscore, and mail hosts of more than five parts. */
  class Patterns extends REBuilder {
    override get_domain(): RegExp {
      const letter = this.get_pseudo_letter().source;
      return new RegExp(`(?:${letter}(?:(?:[-_]|${letter}){0,61}${letter})?)`);
    }
    override get_fuzzy_mail_host(): RegExp {
      const name = `(?:${this.get_domain().source}[.]){1,10}${this.get_domain_root().source}`;
      return new RegExp(`(?:${this.get_ipv6_mail_host().source}|${name})${this.get_host_terminator().source}`);
    }
  }
  const finder = new LinkifyIt({ fuzzyLink: false, fuzzyEmail: true, urlAuth: true, rebuilder: new Patterns() });
  for (const scheme of OTHER_SCHEMES)
    finder.add(`${scheme}:`, { validate: (text, position, self) => self.testSchemaAt(text, "https:", position) });
  return finder.add("//", null).add("www.", {
    // The rest of `www.example.org/x` is checked as the rest of `https://example.org/x` would be.
    validate(text, position, self) {
      const rest = text.slice(position, position + 2000);
      return /^[^\s/.]+\.[^\s/.]/.test(rest) ? Math.max(0, self.testSchemaAt(`//${rest}`, "https:", 0) - 2) : 0;
    },
    normalize(match) {
      match.url = `https://${match.raw}`;
    },
  });
});

/** How many characters at the end of an address belong to its sentence, as in "(See https://example.org/a.)". */
const closingPunctuation = (address: string): number => /[.,;:!?]*$/.exec(address.slice(-20))?.[0].length ?? 0;

function findText(parent: Node, found: Node[] = []): Node[] {
  for (let node = parent.firstChild; node; node = node.nextSibling) {
    if (node.nodeType === node.TEXT_NODE) found.push(node);
    else if (node.nodeType === node.ELEMENT_NODE && !LEFT_ALONE.has((node as Element).localName)) findText(node, found);
  }
  return found;
}

export const autolink = defineFilter({
  name: "autolink",
  label: "Links from addresses",
  description: "Turns web and e-mail addresses in the text into links.",
  help: "Web and e-mail addresses become links.",
  stage: "dom",
  local: true,
  pure: true,
  settings: { emails: { type: "boolean", default: true, label: "Link e-mail addresses" } },
  load: linkify.load,
  run(root, call) {
    const { document, settings } = call;
    const tally = tallyFor(call);
    const signs = new RegExp(MAY_HOLD_ADDRESS, "gi");
    // An address may be made of a token's value and the text after it.
    root.normalize();
    for (const node of findText(root)) {
      const value = node.nodeValue ?? "";
      // The search is slow and gives all its matches at once, so each possible link and its `href` are counted first.
      tally.addMatches(value, signs, 2);
      let copied = 0;
      for (const { index, lastIndex, url, schema } of (MAY_HOLD_ADDRESS.test(value) && linkify().match(value)) || []) {
        if (schema === "mailto:" && !settings.emails) continue;
        const link = document.createElement("a");
        const spare = closingPunctuation(url);
        link.setAttribute("href", url.slice(0, url.length - spare));
        link.textContent = value.slice(index, lastIndex - spare);
        if (index > copied) node.parentNode?.insertBefore(document.createTextNode(value.slice(copied, index)), node);
        node.parentNode?.insertBefore(link, node);
        copied = lastIndex - spare;
      }
      if (copied === value.length) node.parentNode?.removeChild(node);
      else if (copied > 0) node.nodeValue = value.slice(copied);
    }
  },
});
