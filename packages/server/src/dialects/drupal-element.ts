import { matchAt, type StartTag } from "../../../shared/src/start-tag.ts";
import { type ArgumentSpan, anyCase, type Dialect } from "./define.ts";
import { type LinkedElement, printLinked, readAttributes, readLinked, setAttributes } from "./element.ts";
import { readObject, setMember } from "./json-object.ts";

/** Arguments that are stored under another name. `alt`, `title` and the rest are attributes of their own name. */
const ATTRIBUTES: Readonly<Record<string, string>> = {
  uuid: "data-entity-uuid",
  mode: "data-view-mode",
  align: "data-align",
  caption: "data-caption",
};
const DISPLAY = "data-entity-embed-display";
const SETTINGS = [`${DISPLAY}-settings`, "data-entity-embed-settings"];
const DISPLAYED_MODE = /^(view_mode:\w+\.)(.*)$/s;

const NEXT_EMBED = /<drupal-(?:media|entity)[\s/>]/gi;
const CLOSING_TAG = /[^<]*<\/drupal-(?:media|entity)\s*>/iy;

function readEmbed(source: string, start: number): LinkedElement | undefined {
  // An unclosed tag or quote is not followed past the next embed, which keeps a document's parsing linear.
  const own = matchAt(NEXT_EMBED, source, start);
  const text = source.slice(0, own ? matchAt(NEXT_EMBED, source, own.index + 1)?.index : 0);
  const endOf = ({ selfClosed, end }: StartTag): number =>
    end + (selfClosed ? 0 : (matchAt(CLOSING_TAG, text, end)?.[0].length ?? 0));
  return readLinked(text, start, endOf);
}

/** Entity Embed keeps the mode in the name of a display or in its settings, unless `data-view-mode` has it. */
function findMode(attributes: Record<string, string>): { value: unknown; set(mode: unknown): object } | undefined {
  const [, prefix, displayed] = DISPLAYED_MODE.exec(attributes[DISPLAY] ?? "") ?? [];
  if (prefix) return { value: displayed, set: (mode) => ({ [DISPLAY]: prefix + (mode ?? "default") }) };
  for (const name of SETTINGS) {
    const json = attributes[name] ?? "";
    const settings = readObject(json, 0)?.value ?? {};
    const key = ["view_mode", "image_style"].find((candidate) => candidate in settings);
    if (key) return { value: settings[key], set: (mode) => ({ [name]: setMember(json, 0, [key], mode ?? "") }) };
  }
  return undefined;
}

function toAttributes(
  args: Readonly<Record<string, unknown>>,
  written: Record<string, string>,
): Record<string, unknown> {
  const changes: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(args)) {
    const mode = name === "mode" && !("data-view-mode" in written) ? findMode(written) : undefined;
    if (mode) Object.assign(changes, mode.set(value));
    // Without a uuid it would stop being a macro while its form is open, and an old id would name another asset.
    else if (name === "uuid") Object.assign(changes, { "data-entity-uuid": value ?? "", "data-entity-id": null });
    else changes[Object.hasOwn(ATTRIBUTES, name) ? (ATTRIBUTES[name] as string) : name] = value;
  }
  return changes;
}

/**
 * `<drupal-media>` or `<drupal-entity>`, self-closed or not, with the link around it. Besides its attributes it has
 * the arguments `uuid`, `mode`, `align`, `caption`, `link`, `linkAttributes` and `settings`.
 */
export function drupalElementDialect(name: "drupal-media" | "drupal-entity"): Dialect {
  const element = `<${anyCase(name)}`;
  const blank = `<${name} data-entity-type="media" data-entity-uuid=""></${name}>`;
  return {
    name,

    patterns: () => ({
      opener: `(?:<[aA]\\s[^<>]*>\\s*)?${element}\\s`,
      hint: element,
      complete: `<${name}\\s(?=[^<>]*data-entity-(?:uu)?id=)[^<>]*(?:/>|></${name}>)`,
    }),

    parse(source, start) {
      const found = readEmbed(source, start);
      if (found?.tag.name !== name) return undefined;
      const written = readAttributes(found.tag);
      if (!("data-entity-uuid" in written.args || "data-entity-id" in written.args)) return undefined;
      const { href, ...linkAttributes } = found.link ? readAttributes(found.link).args : ({} as Record<string, string>);
      const settings = SETTINGS.map((key) => readObject(written.args[key] ?? "", 0)?.value).find(Boolean);
      const args: Record<string, unknown> = { ...written.args, link: href, linkAttributes, settings };
      const spans: Record<string, ArgumentSpan> = {};
      for (const [argument, attribute] of Object.entries({ ...ATTRIBUTES, alt: "alt", title: "title" })) {
        const span = written.spans[attribute];
        args[argument] = written.args[attribute];
        if (span && (argument !== "uuid" || !("data-entity-id" in written.args))) spans[argument] = span;
      }
      args.mode ??= findMode(written.args)?.value;
      return { kind: "single", name, end: found.end, args, spans };
    },

    print(_macro, { link, ...args }, original = blank) {
      const found = readEmbed(original, 0);
      if (!found) return original;
      const changes = toAttributes(args, readAttributes(found.tag).args);
      return printLinked(
        original,
        found,
        setAttributes(original.slice(found.elementStart, found.elementEnd), changes),
        link,
      );
    },
  };
}
