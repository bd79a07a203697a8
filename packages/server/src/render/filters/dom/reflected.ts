/** The properties that stand for attributes, as in HTML's standard. linkedom has few of them, and changes some values. */

type Reflection = (attribute: string) => PropertyDescriptor & ThisType<Element>;

const text: Reflection = (attribute) => ({
  get() {
    return this.getAttribute(attribute) ?? "";
  },
  set(value: unknown) {
    this.setAttribute(attribute, String(value));
  },
});

/** linkedom's `setAttribute` hands a class to this setter, which therefore cannot call that. */
const CLASS_NAME: ReturnType<Reflection> = {
  get: text("class").get,
  set(value: unknown) {
    const attribute = this.getAttributeNode("class") ?? this.ownerDocument.createAttribute("class");
    attribute.value = String(value);
    if (!attribute.ownerElement) this.setAttributeNode(attribute);
  },
};

const flag: Reflection = (attribute) => ({
  get() {
    return this.hasAttribute(attribute);
  },
  set(value: unknown) {
    if (value) this.setAttribute(attribute, "");
    else this.removeAttribute(attribute);
  },
});

const number =
  (fallback: number): Reflection =>
  (attribute) => ({
    get() {
      const value = Number.parseFloat(this.getAttribute(attribute) ?? "");
      return Number.isNaN(value) ? fallback : value;
    },
    set(value: unknown) {
      this.setAttribute(attribute, String(Math.trunc(Number(value)) || 0));
    },
  });

/** A `DOMTokenList`. It holds no words of its own, so it cannot fall behind its attribute. */
class Words {
  constructor(
    private readonly element: Element,
    private readonly attribute: string,
  ) {}

  get #all(): string[] {
    return [...new Set(this.value.match(/[^\t\n\f\r ]+/g))];
  }

  #write(words: string[]): void {
    if (words.length > 0 || this.element.hasAttribute(this.attribute)) this.value = [...new Set(words)].join(" ");
  }

  get value(): string {
    return this.element.getAttribute(this.attribute) ?? "";
  }

  set value(value: string) {
    this.element.setAttribute(this.attribute, value);
  }

  get length(): number {
    return this.#all.length;
  }

  get 0(): string | undefined {
    return this.#all[0];
  }

  item(index: number): string | null {
    return this.#all[index] ?? null;
  }

  contains(word: string): boolean {
    return this.#all.includes(word);
  }

  /** linkedom's own code asks by this name. */
  has(word: string): boolean {
    return this.contains(word);
  }

  add(...words: string[]): void {
    this.#write([...this.#all, ...words.filter(Boolean)]);
  }

  remove(...words: string[]): void {
    this.#write(this.#all.filter((word) => !words.includes(word)));
  }

  toggle(word: string, force = !this.contains(word)): boolean {
    this[force ? "add" : "remove"](word);
    return !!force;
  }

  replace(old: string, next: string): boolean {
    const found = this.contains(old);
    if (found) this.#write(this.#all.map((word) => (word === old ? next : word)));
    return found;
  }

  forEach(visit: (word: string, index: number) => void): void {
    this.#all.forEach(visit);
  }

  values(): Iterator<string> {
    return this.#all.values();
  }

  [Symbol.iterator](): Iterator<string> {
    return this.values();
  }

  toString(): string {
    return this.value;
  }
}

const words: Reflection = (attribute) => ({
  get() {
    return new Words(this, attribute);
  },
  set: text(attribute).set,
});

/** The renderer does not know the page's address. A relative address has no host, and is written back as relative. */
const NO_BASE = "https://no.base.invalid/";

const urlPart =
  (part: Exclude<keyof URL, "origin" | "searchParams" | "toJSON" | "toString"> | "origin"): Reflection =>
  () => ({
    get() {
      const href = this.getAttribute("href");
      if (href === null || !URL.canParse(href, NO_BASE)) return "";
      const url = new URL(href, NO_BASE);
      return url.href.startsWith(NO_BASE) && !/^(pathname|search|hash)$/.test(part) ? "" : url[part];
    },
    set(value: string) {
      const href = this.getAttribute("href") ?? "";
      const url = new URL(href, NO_BASE);
      const isRelative = url.href.startsWith(NO_BASE);
      Object.assign(url, { [part]: value });
      const path = part === "pathname" ? url.pathname : href.replace(/[?#].*/s, "");
      if (!isRelative || url.host !== new URL(NO_BASE).host) this.setAttribute("href", url.href);
      else if (/^(pathname|search|hash)$/.test(part)) this.setAttribute("href", path + url.search + url.hash);
    },
  });

/** For each kind of property, its names by the elements that have it. `name:attribute` is for one with another name. */
const TABLE: [Reflection, Record<string, string>][] = [
  [
    text,
    {
      "*": "title lang dir role ariaLabel:aria-label ariaHidden:aria-hidden ariaCurrent:aria-current ariaExpanded:aria-expanded ariaLive:aria-live",
      "a area": "href target download rel hreflang type referrerPolicy ping name",
      img: "src srcset sizes alt loading decoding fetchPriority referrerPolicy crossOrigin useMap align",
      iframe: "src srcdoc name allow width height loading referrerPolicy frameBorder scrolling",
      "audio video": "src preload crossOrigin poster",
      source: "src srcset sizes type media",
      track: "src kind srclang label",
      "blockquote q ins del": "cite",
      "time ins del": "dateTime",
      "td th": "headers scope abbr width height",
      "p div h1 h2 h3 h4 h5 h6 hr table tr td th caption": "align",
      "table col colgroup": "width",
      "ol ul li button input": "type",
      "details button input select textarea": "name",
      "data button": "value",
      "input textarea": "placeholder",
      label: "htmlFor:for",
    },
  ],
  [
    flag,
    {
      "*": "hidden inert",
      "details dialog": "open",
      ol: "reversed",
      "audio video": "controls autoplay loop playsInline defaultMuted:muted",
      iframe: "allowFullscreen",
      track: "default",
      "button input select textarea": "disabled required",
    },
  ],
  [number(0), { "img video source": "width height", li: "value" }],
  [number(1), { ol: "start", "td th": "colSpan rowSpan", "col colgroup": "span" }],
  [words, { "*": "classList:class", "a area": "relList:rel", iframe: "sandbox" }],
  ...(
    ["origin", "protocol", "username", "password", "host", "hostname", "port", "pathname", "search", "hash"] as const
  ).map((part): (typeof TABLE)[number] => [urlPart(part), { "a area": part }]),
];

export function reflectedProperties(element: string): PropertyDescriptorMap {
  const properties: PropertyDescriptorMap = { className: CLASS_NAME };
  for (const [reflect, byElements] of TABLE) {
    for (const [elements, names] of Object.entries(byElements)) {
      if (elements !== "*" && !elements.split(" ").includes(element)) continue;
      for (const [name = "", attribute = name.toLowerCase()] of names.split(" ").map((entry) => entry.split(":")))
        properties[name] = reflect(attribute);
    }
  }
  return properties;
}
