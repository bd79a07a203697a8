import type { ArgumentSpan, Dialect } from "./define.ts";
import { findBrokenEnd, findMember, OBJECT_START, readObject, setMember, spanOf } from "./json-object.ts";

type Path = readonly [string] | readonly [string, string];

const name = "media";
const BLANK = '[[{"fid":"","type":"media","attributes":{}}]]';

/** Where each argument may be stored. The first place wins, and is where a new value goes. */
const PLACES: Readonly<Record<string, readonly [Path, ...Path[]]>> = {
  id: [["fid"]],
  mode: [["view_mode"], ["fields", "format"]],
  align: [["fields", "alignment"]],
  alt: [
    ["fields", "field_file_image_alt_text[und][0][value]"],
    ["attributes", "alt"],
  ],
  title: [["fields", "field_file_image_title_text[und][0][value]"], ["attributes", "title"], ["link_text"]],
  link: [["fields", "external_url"]],
};

const placesOf = (argument: string): readonly [Path, ...Path[]] =>
  (Object.hasOwn(PLACES, argument) && PLACES[argument]) || [[argument]];

/** PHP stores an empty field as `false` or `null`. */
function valueAt(object: Record<string, unknown>, [key, inner]: Path): string | number | undefined {
  const value = inner === undefined ? object[key] : (object[key] as Record<string, unknown> | undefined)?.[inner];
  return typeof value === "string" || typeof value === "number" ? value : undefined;
}

function setArgument(source: string, argument: string, value: unknown): string {
  const object = readObject(source, 2);
  const places = placesOf(argument);
  const written = places.filter((path) => object && valueAt(object.value, path) !== undefined);
  // Without `fid` it would stop being a macro while its form is open.
  const stored = argument === "id" ? (value ?? "") : value;
  return (written.length > 0 ? written : [places[0]]).reduce((json, path) => setMember(json, 2, path, stored), source);
}

/** Drupal 7's Media module: `[[{"fid":"7","view_mode":"teaser","type":"media"}]]`, with its keys in any order. */
export const mediaDialect: Dialect = {
  name,

  patterns: () => ({
    opener: `\\[\\[${OBJECT_START}`,
    complete: '\\[\\[\\{(?=(?:(?!\\[\\[\\{|\\}\\]\\])[^])*"fid")(?:(?!\\[\\[\\{)[^])*?\\}\\]\\]',
  }),

  parse(source, start) {
    const object = readObject(source, start + 2);
    if (!object || !source.startsWith("]]", object.end)) {
      const end = findBrokenEnd(source, start + 3);
      if (!/\bfid\b/.test(source.slice(start, end ?? start + 200))) return undefined;
      const problem = end ? "The media tag is not valid JSON." : 'The media tag has no closing "]]".';
      return { kind: "malformed", name, end: end ?? start + 3, problem };
    }
    if (!Object.hasOwn(object.value, "fid")) return undefined;
    const args = { ...object.value };
    const spans: Record<string, ArgumentSpan> = {};
    for (const [argument, places] of Object.entries(PLACES)) {
      const written = places.filter((path) => valueAt(object.value, path) !== undefined);
      const values = written.map((path) => valueAt(object.value, path));
      args[argument] = values.find((value) => value !== "") ?? values[0];
      const member = written[0] && written.length === 1 ? findMember(source, object, written[0]) : undefined;
      const span = member && spanOf(source, member);
      if (span) spans[argument] = span;
    }
    return { kind: "single", name, end: object.end + 2, args, spans };
  },

  print: (_macro, args, original = BLANK) =>
    Object.entries(args).reduce((source, [argument, value]) => setArgument(source, argument, value), original),
};
