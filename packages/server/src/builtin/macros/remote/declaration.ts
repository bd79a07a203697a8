import type { MacroDefinition } from "../../../api/macro.ts";
import { aBoolean, aListOf, anything, aRecordOf, aString, type Check, oneOf } from "../../../base/checks.ts";
import type { JsonObject } from "../../../base/read-body.ts";
import { assetDialect } from "../../../dialects/asset.ts";
import { bareUrlDialect } from "../../../dialects/bare-url.ts";
import { blockDialect } from "../../../dialects/block.ts";
import type { Dialect } from "../../../dialects/define.ts";
import { drupalElementDialect } from "../../../dialects/drupal-element.ts";
import { mediaDialect } from "../../../dialects/media.ts";
import { shortcodeDialect } from "../../../dialects/shortcode.ts";
import { TEMPLATE_DIALECTS } from "../../../dialects/templates.ts";
import { tokenDialect } from "../../../dialects/token.ts";

/** Those that a host's list can name. */
export const DIALECTS: readonly Dialect[] = [
  shortcodeDialect,
  blockDialect,
  tokenDialect,
  ...Object.values(TEMPLATE_DIALECTS),
  assetDialect,
  mediaDialect,
  drupalElementDialect("drupal-media"),
  drupalElementDialect("drupal-entity"),
  // Only the host knows which addresses it can embed, so it gets all that stand alone.
  bareUrlDialect('https?://[^\\s<>"]+', () => true),
];

/** `defineMacro` checks the rest. */
const MEMBERS: Record<string, Check> = {
  name: aString,
  label: aString,
  description: aString,
  args: aRecordOf(anything),
  positional: aListOf(aString),
  body: oneOf(["rich", "text", "none"]),
  bodyOptional: aBoolean,
  bodyPolicy: anything,
  bodyLabel: aString,
  children: aString,
  styles: aListOf(aString),
  scripts: aListOf(aString),
  display: anything,
};

/** PHP writes an empty map as a list. */
const asMap = (value: unknown): unknown => (Array.isArray(value) && value.length === 0 ? {} : value);

/** Reads an entry of the host's list. Nulls are passed over, and so are members that a later release may add. */
export function readDeclaration(
  entry: JsonObject,
  dialects: ReadonlyMap<string, Dialect>,
  path: string,
): Omit<MacroDefinition, "render"> {
  const declared: JsonObject = {};
  for (const [key, check] of Object.entries(MEMBERS)) {
    const value = key === "args" ? asMap(entry.args) : entry[key];
    if (value === undefined || value === null) continue;
    check(value, `${path}.${key}`);
    declared[key] = value;
  }
  const name = entry.dialect ?? shortcodeDialect.name;
  oneOf([...dialects.keys()])(name, `${path}.dialect`);
  const dialect = dialects.get(name as string) as Dialect;
  // A host may not know which of its macros enclose text.
  // A block with no body stands for its saved markup too.
  if (!declared.body && dialect.printClose && dialect !== blockDialect)
    Object.assign(declared, { body: "rich", bodyOptional: true });
  if (declared.body === "none") declared.body = undefined;
  if (entry.offered === false) declared.suggest = () => [];
  return { ...declared, name: declared.name as string, dialect };
}
