import { nameSet } from "../../../../shared/src/elements.ts";
import { matchAt } from "../../../../shared/src/start-tag.ts";
import { defineFilter } from "../../api/filter.ts";
import type { Tally } from "../../base/tally.ts";
import type { FoundLink, Linker } from "../../formats/prefilter.ts";
import { tallyFor } from "../../render/filters/calls.ts";
import { lazily } from "./lazy.ts";

const LEFT_ALONE = nameSet("a button code kbd pre samp tt textarea select svg math iframe");
const MAY_HOLD_ADDRESS = /:\/\/|@|www\./i;
const SIGNS = new RegExp(MAY_HOLD_ADDRESS, "gi");

/** Besides http, https, ftp and mailto: those of the default policy's schemes that are followed by a host. */
const OTHER_SCHEMES = "ftps sftp ssh irc ircs news nntp telnet rtsp webcal".split(" ");

/** The ASCII characters that a pattern matches, as a class. */
function inAscii(source: string): string {
  const pattern = new RegExp(source);
  const codes = Array.from({ length: 128 }, (_, code) => code).filter((code) =>
    pattern.test(String.fromCharCode(code)),
  );
  return `[${codes.map((code) => `\\x${code.toString(16).padStart(2, "0")}`).join("")}]`;
}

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
  /** With all of Unicode's classes the patterns are too large for V8 to optimise, and take ten times as long. */
  class AsciiPatterns extends Patterns {
    override src_Any = "[^]";
    constructor() {
      super();
      this.src_ZCc = inAscii(this.src_ZCc);
      this.src_ZPCc = inAscii(this.src_ZPCc);
    }
  }
  const createFinder = (rebuilder: Patterns) => {
    const finder = new LinkifyIt({ fuzzyLink: false, fuzzyEmail: true, urlAuth: true, rebuilder });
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
  };
  const [ascii, unicode] = [createFinder(new AsciiPatterns()), createFinder(new Patterns())];
  return (word: string) => (/[^\0-\x7f]/.test(word) ? unicode : ascii).match(word) ?? [];
});

/** How many characters at the end of an address belong to its sentence, as in "(See https://example.org/a.)". */
function closingPunctuation(address: string): number {
  let count = 0;
  while (count < 20 && ".,;:!?".includes(address.at(-1 - count) ?? "x")) count++;
  return count;
}

function findLinks(value: string, emails: boolean, tally: Tally): FoundLink[] {
  const links: FoundLink[] = [];
  // An address has no space in it, so only the words with a sign of one are searched.
  for (let sign = matchAt(SIGNS, value, 0); sign; ) {
    const from = value.lastIndexOf(" ", sign.index) + 1;
    const space = value.indexOf(" ", sign.index);
    const word = value.slice(from, space < 0 ? undefined : space);
    // The search is slow and gives all its matches at once, so each possible link and its `href` are counted first.
    tally.addMatches(word, SIGNS, 2);
    for (const { index, lastIndex, url, schema } of linkify()(word)) {
      if (schema === "mailto:" && !emails) continue;
      const spare = closingPunctuation(url);
      links.push({ start: from + index, end: from + lastIndex - spare, href: url.slice(0, url.length - spare) });
    }
    sign = matchAt(SIGNS, value, from + word.length);
  }
  return links;
}

/** What a render needs to do this filter's work without a DOM. */
export const linkerFor = ({ emails }: Record<string, unknown>): Linker => ({
  sign: MAY_HOLD_ADDRESS,
  leftAlone: LEFT_ALONE,
  find: (value, tally) => findLinks(value, emails === true, tally),
});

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
    // An address may be made of a token's value and the text after it.
    root.normalize();
    for (const node of findText(root)) {
      const value = node.nodeValue ?? "";
      let copied = 0;
      for (const { start, end, href } of findLinks(value, settings.emails, tally)) {
        const link = document.createElement("a");
        link.setAttribute("href", href);
        link.textContent = value.slice(start, end);
        if (start > copied) node.parentNode?.insertBefore(document.createTextNode(value.slice(copied, start)), node);
        node.parentNode?.insertBefore(link, node);
        copied = end;
      }
      if (copied === value.length) node.parentNode?.removeChild(node);
      else if (copied > 0) node.nodeValue = value.slice(copied);
    }
  },
});
