import { nameSet } from "../../../shared/src/elements.ts";
import { type Attribute, getAttribute } from "../html/nodes.ts";
import { MODERNIZE_LEVELS, type ModernizeLevel, type ModernizeSettings } from "./settings.ts";
import { readColor, readLength } from "./value-types.ts";

/** CSS that does the same, `""` where the value has no effect, or nothing where CSS cannot say it. */
type ToCss = (value: string, element: string) => string | undefined;

const ELEMENT_FIXES: Readonly<Record<string, [name: string, css?: string]>> = {
  center: ["div", "text-align: center"],
  font: ["span"],
  big: ["span", "font-size: larger"],
  tt: ["span", "font-family: monospace"],
  nobr: ["span", "white-space: nowrap"],
  strike: ["s"],
  acronym: ["abbr"],
  dir: ["ul"],
};

export const FONT_SIZES = ["x-small", "small", "medium", "large", "x-large", "xx-large", "xxx-large"];
const LIST_STYLES = /^(?:disc|circle|square|none)$/;
const CELLS = "col colgroup thead tbody tfoot tr td th";

const declare = (property: string, value: string | false | undefined): string => (value ? `${property}: ${value}` : "");
const keyword = (value: string, known: RegExp): string | undefined => known.exec(value.trim().toLowerCase())?.[0];
const quoted = (value: string): string => `'${value.replace(/['\\\n\r\f]/g, "")}'`;

function cssLength(value: string): string | false {
  const length = readLength(value);
  return length && (length.endsWith("%") ? length : `${length}px`);
}

const lengthFor =
  (...properties: string[]): ToCss =>
  (value) =>
    cssLength(value) ? properties.map((property) => declare(property, cssLength(value))).join("; ") : undefined;

/** Browsers make a colour of any text in these attributes, and CSS does not. */
const colorFor =
  (property: string): ToCss =>
  (value) =>
    declare(property, readColor(value)) || undefined;

const align: ToCss = (written, element) => {
  const value = written.trim().toLowerCase();
  const side = value === "left" || value === "right";
  if (element === "hr") return side ? `margin-${value}: 0` : "";
  if (element === "caption" && /^(?:top|bottom)$/.test(value)) return `caption-side: ${value}`;
  if (!/^(?:img|iframe|table)$/.test(element)) {
    return declare("text-align", keyword(value.replace("middle", "center"), /^(?:left|right|center|justify)$/));
  }
  if (side) return `float: ${value}`;
  if (element === "table") return value === "center" ? "margin-left: auto; margin-right: auto" : "";
  const vertical = value
    .replace(/^center$/, "middle")
    .replace(/^bottom$/, "baseline")
    .replace(/^abs/, "");
  return declare(
    "vertical-align",
    keyword(vertical.replace("texttop", "text-top"), /^(?:(?:text-)?top|middle|bottom|baseline)$/),
  );
};

const FONT_ATTRIBUTES: Readonly<Record<string, ToCss>> = {
  color: (value) => declare("color", readColor(value)),
  face(value) {
    const families = value.split(",").map((family) => family.trim().replace(/^["']|["']$/g, ""));
    const written = families
      .filter(Boolean)
      .map((family) => (/^[a-z][a-z-]*$/i.test(family) ? family : quoted(family)));
    return declare("font-family", written.join(", "));
  },
  size(value) {
    const [, sign, digits] = /^\s*([+-]?)(\d+)/.exec(value) ?? [];
    const size = sign ? 3 + Number(`${sign}${digits}`) : Number(digits);
    return declare("font-size", FONT_SIZES[Math.min(Math.max(size, 1), 7) - 1]);
  },
};

const fix = (level: ModernizeLevel, elements: string, toCss: ToCss) => ({ level, elements: nameSet(elements), toCss });

const ATTRIBUTE_FIXES: Readonly<Record<string, ReturnType<typeof fix>>> = {
  align: fix("medium", `p div h1 h2 h3 h4 h5 h6 hr img iframe table caption ${CELLS}`, align),
  valign: fix("medium", CELLS, (value) =>
    declare("vertical-align", keyword(value, /^(?:top|middle|bottom|baseline)$/)),
  ),
  bgcolor: fix("medium", `table ${CELLS}`, colorFor("background-color")),
  background: fix("medium", `table ${CELLS}`, (value) => declare("background-image", value && `url(${quoted(value)})`)),
  clear: fix("medium", "br", (value) =>
    declare("clear", keyword(value.replace(/all/i, "both"), /^(?:left|right|both)$/)),
  ),
  nowrap: fix("medium", "td th", () => "white-space: nowrap"),
  hspace: fix("medium", "img", lengthFor("margin-left", "margin-right")),
  vspace: fix("medium", "img", lengthFor("margin-top", "margin-bottom")),
  border: fix("heavy", "img", (value) => declare("border", cssLength(value) && `${cssLength(value)} solid`)),
  width: fix("heavy", "table col colgroup td th hr", lengthFor("width")),
  height: fix("heavy", "table tr td th", lengthFor("height")),
  cellspacing: fix("heavy", "table", lengthFor("border-spacing")),
  size: fix("heavy", "hr", (value) =>
    cssLength(value) ? `box-sizing: border-box; height: ${cssLength(value)}` : undefined,
  ),
  noshade: fix("heavy", "hr", () => "border-style: solid; background-color: gray"),
  type: fix("heavy", "ul li", (value) => declare("list-style-type", keyword(value, LIST_STYLES)) || undefined),
};

/** Each fix is named after the element or attribute that it replaces. */
export const FIX_NAMES: readonly string[] = [...Object.keys(ELEMENT_FIXES), ...Object.keys(ATTRIBUTE_FIXES)];

export function chooseFixes(settings: ModernizeLevel | ModernizeSettings): ReadonlySet<string> {
  const { level = "none", add = [], remove = [] } = typeof settings === "string" ? { level: settings } : settings;
  const included = (name: string): boolean =>
    MODERNIZE_LEVELS.indexOf(ATTRIBUTE_FIXES[name]?.level ?? "light") <= MODERNIZE_LEVELS.indexOf(level);
  return new Set(FIX_NAMES.filter((name) => (included(name) || add.includes(name)) && !remove.includes(name)));
}

const ALL_FIXES = chooseFixes("heavy");

export interface Modernized {
  name: string;
  attributes: Attribute[];
  /** The obsolete element and attributes that were replaced, by name. */
  fixed: string[];
  /** Whether CSS was added. */
  styled: boolean;
}

/** The modern form of one HTML element, or nothing if it needs none of the fixes. The element is left as it is. */
export function modernizeElement(
  { name, attributes }: { name: string; attributes: readonly Attribute[] },
  fixes: ReadonlySet<string> = ALL_FIXES,
): Modernized | undefined {
  const replacement = fixes.has(name) ? ELEMENT_FIXES[name] : undefined;
  if (!replacement && !attributes.some((attribute) => fixes.has(attribute.name))) return undefined;
  const fixed = replacement ? [name] : [];
  const css = [replacement?.[1]];
  const kept = attributes.filter(({ name: attribute, value }) => {
    const own = fixes.has(attribute) ? ATTRIBUTE_FIXES[attribute] : undefined;
    const ofFont = replacement && name === "font" && Object.hasOwn(FONT_ATTRIBUTES, attribute);
    const toCss = ofFont ? FONT_ATTRIBUTES[attribute] : own?.elements.has(name) ? own.toCss : undefined;
    const declarations = toCss?.(value, name);
    if (declarations === undefined) return true;
    css.push(declarations);
    if (!ofFont) fixed.push(attribute);
    return false;
  });
  if (fixed.length === 0) return undefined;
  const styled = css.some(Boolean);
  // The element's own style overrode the attributes, so it goes last.
  const style = [...css, getAttribute({ attributes: kept }, "style")?.trim()].filter(Boolean).join("; ");
  return {
    name: replacement?.[0] ?? name,
    attributes: styled ? [...kept.filter((other) => other.name !== "style"), { name: "style", value: style }] : kept,
    fixed,
    styled,
  };
}
