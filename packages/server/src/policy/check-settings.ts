import { BLOCK_ELEMENTS, nameSet, TABLE_PARTS, VOID_ELEMENTS } from "../../../shared/src/elements.ts";
import {
  aBoolean,
  aListOf,
  aNumber,
  anObjectWith,
  aRecordOf,
  aString,
  type Check,
  isRecord,
  matching,
  oneOf,
  satisfying,
} from "../base/checks.ts";
import { ConfigError } from "../base/errors.ts";
import { readEntries } from "./allow-list.ts";
import { isDangerousAttribute, isDangerousElement, isScriptScheme } from "./hazards.ts";
import { FIX_NAMES } from "./modernize.ts";
import { type AttributeSettings, type ElementSettings, MODERNIZE_LEVELS, VALUE_TYPES } from "./settings.ts";
import { HOST_PATTERN } from "./urls.ts";

/** The parser has rules of its own for what these hold. */
const FIXED_CONTENT = new Set([
  ...VOID_ELEMENTS,
  ...TABLE_PARTS,
  ...nameSet("* table select optgroup option textarea iframe svg math"),
]);

const allowList: Check = (value, path) => {
  aString(value, path);
  readEntries(value as string, path);
};

const treatment = oneOf(["unwrap", "drop", "escape"]);
const elementName = matching(/^(\*|[a-z][a-z\d:._-]*)$/, "an element's name in lower case");
const childNames = aListOf(matching(/^(#text|[a-z][a-z\d:._-]*)$/, 'an element\'s name in lower case, or "#text"'));

const valueType: Check = (value, path) => {
  if (typeof value !== "function") oneOf(VALUE_TYPES)(value, path);
};

const attribute: Check = (value, path) => {
  const members = {
    type: valueType,
    required: aBoolean,
    pure: aBoolean,
    values: aListOf(aString),
    min: aNumber,
    max: aNumber,
  };
  (isRecord(value) ? anObjectWith(members, ["type"]) : valueType)(value, path);
  const { type, values } = (isRecord(value) ? value : { type: value }) as unknown as AttributeSettings;
  if (type === "enum" && !values?.length) throw new ConfigError(`${path}.values`, 'is required for the type "enum"');
};

const attributeName = satisfying(
  (name) => name === String(name).toLowerCase() && name !== "srcdoc" && !isDangerousAttribute(String(name)),
  "an attribute's name in lower case, and none that can run script",
);

const children: Check = (value, path) => {
  if (isRecord(value) && Object.keys(value).length === 1) {
    anObjectWith({ required: childNames, optional: childNames })(value, path);
  } else if (value !== "empty" && value !== "inline" && value !== "flow") {
    throw new ConfigError(path, 'must be one of "empty", "inline", "flow", { required: [...] }, { optional: [...] }');
  }
};

const element = anObjectWith({
  display: oneOf(["inline", "block"]),
  attributes: aRecordOf(attribute, attributeName),
  children,
  excludes: aListOf(elementName),
});

const elements: Check = (value, path) => {
  aRecordOf(element, elementName)(value, path);
  for (const [name, { display, children }] of Object.entries(value as Record<string, ElementSettings>)) {
    if (isDangerousElement(name)) throw new ConfigError(`${path}.${name}`, "is never allowed");
    if (children && FIXED_CONTENT.has(name)) throw new ConfigError(`${path}.${name}.children`, "is fixed by HTML");
    if (display === "inline" && BLOCK_ELEMENTS.has(name)) {
      throw new ConfigError(`${path}.${name}.display`, 'must be "block", as it is in HTML');
    }
  }
};

const scheme = satisfying(
  (name) => typeof name === "string" && /^[a-z][a-z\d+.-]*$/i.test(name) && !isScriptScheme(name.toLowerCase()),
  'a scheme without the colon, such as "https", and none that runs script',
);

const ids = anObjectWith(
  {
    blocked: aListOf(aString),
    prefix: matching(/^([a-z_][\w-]*)?$/i, 'letters, digits, "_" and "-", starting with a letter'),
    perDocument: aBoolean,
  },
  [],
  "true, false or an object",
);

const level = oneOf(MODERNIZE_LEVELS);
const fixes = aListOf(oneOf(FIX_NAMES));

export const checkPolicy = anObjectWith({
  allow: allowList,
  alsoAllow: allowList,
  forbid: allowList,
  disallowed: (value, path) => (isRecord(value) ? aRecordOf(treatment, elementName) : treatment)(value, path),
  elements,
  comments: aBoolean,
  styles: aListOf(matching(/^(\*|[a-z\d-]+\*?)$/, 'a CSS property in lower case, one that ends in "*", or "default"')),
  schemes: aListOf(scheme),
  iframeHosts: aListOf(matching(HOST_PATTERN, 'like "player.example", "*.video.example" or "video.example/embed/"')),
  svg: aBoolean,
  mathml: aBoolean,
  ids: (value, path) => (typeof value === "boolean" ? undefined : ids(value, path)),
  modernize: (value, path) =>
    (isRecord(value) ? anObjectWith({ level, add: fixes, remove: fixes }) : level)(value, path),
});
