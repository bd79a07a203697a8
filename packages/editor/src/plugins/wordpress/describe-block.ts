import type { Attributes, Fence } from "../../../../shared/src/protocol.ts";
import { readStartTag } from "../../../../shared/src/start-tag.ts";
import { declarations } from "../../commands/attribute-values.ts";
import { BLOCK_TYPES, type BlockType, LOOKS, type Markup, type Settings, TAG_SETTINGS } from "./block-types.ts";

/** Works out the comments for a block's outline. */

const OPENER = /^<!--\s+wp:(?:core\/)?(\S+)\s+(\{[\s\S]*\})?\s*-->/;

export const nameOf = (fence: Fence): string => OPENER.exec(fence.open)?.[1] ?? "";

export function typeOf(fence: Fence): BlockType {
  const name = nameOf(fence);
  const known = BLOCK_TYPES.find((type) => type.name === name.replace(/^core-embed\/.*/, "embed"));
  return known ?? { name, free: {} };
}

function settingsOf(fence: Fence): Settings {
  try {
    return JSON.parse(OPENER.exec(fence.open)?.[2] ?? "{}");
  } catch {
    // WordPress reads such a comment as having no settings, too.
    return {};
  }
}

export function readOutline(outline: readonly string[]): Markup {
  const markup: Markup = { shape: "", elements: [] };
  const names = outline.map((token) => {
    const tag = readStartTag(token);
    if (token.startsWith("=")) markup.address = token.slice(1);
    if (!tag) return /^(text$|blocks$|[/=])/.exec(token)?.[0] ?? "?";
    const attributes = Object.fromEntries(tag.attributes.map(({ name, rawValue }) => [name, rawValue]));
    markup.elements.push({ tag: tag.name, attributes });
    return tag.name;
  });
  return { ...markup, shape: names.join(" ") };
}

export const classesIn = (written = ""): string[] => written.match(/\S+/g) ?? [];

let lastId = 0;
/** The server's ids are positive. */
export const newFenceId = (): number => --lastId;

/** WordPress escapes what could end the comment or be taken for markup. */
function opener(name: string, settings: Settings): string {
  const json = JSON.stringify(settings).replace(/--|[<>&]|\\[\\"]/g, (found) =>
    [...(found.startsWith("\\") ? found.slice(1) : found)]
      .map((character) => `\\u00${character.charCodeAt(0).toString(16)}`)
      .join(""),
  );
  return `<!-- wp:${name} ${json === "{}" ? "" : `${json} `}-->`;
}

export const newFence = (name: string, outline: string[], lineEnd: string, settings: Settings = {}): Fence => ({
  id: newFenceId(),
  open: opener(name, settings) + lineEnd,
  close: `${lineEnd}<!-- /wp:${name} -->`,
  outline,
});

/** Classes of inner elements that need no setting, or whose setting follows from them. */
const OWN_CLASSES = /\bwp-(element-caption|block-embed__wrapper|image-\d+)\b|\bhas-text-align-\w+/g;

/** An attribute's value, less what the block's settings are worked out from. */
function withoutSettings(tag: string, name: string, value: string): string {
  if (name === "class") return value.replace(OWN_CLASSES, "").trim();
  if (tag !== "img" || name !== "style") return value;
  return declarations(value)
    .filter((part) => !/^(width|height)\s*:/.test(part))
    .join(";");
}

/** Whether WordPress will write each attribute again: it reads it from the markup, or `old` had it already. */
function accountsForAttributes(type: BlockType, { elements }: Markup, old: Markup | undefined): boolean {
  return (type.richText ? elements.slice(0, 1) : elements).every(({ tag, attributes }, index) => {
    const free = classesIn(index === 0 ? `class id ${type.free["*"] ?? ""}` : type.free[tag]);
    const fixed = (values: Attributes): string =>
      Object.entries(values)
        .map(([name, value]) => [name, withoutSettings(tag, name, value)] as const)
        .filter(([name, value]) => !free.includes(name) && (value || !/^(class|style)$/.test(name)))
        .sort()
        .join();
    const earlier =
      (index === 0 ? old?.elements.slice(0, 1) : old?.elements.filter((other) => other.tag === tag)) ?? [];
    // A new part, such as a cell, may have none. An only one, such as the image, must keep those that it had.
    const mayBeBare = earlier.length !== 1 || /^t[dhr]$/.test(tag);
    return (mayBeBare && !fixed(attributes)) || earlier.some((other) => fixed(other.attributes) === fixed(attributes));
  });
}

/** The settings of the pair that a block had, if its markup still bears them out. */
function inheritedSettings(type: BlockType, markup: Markup, fence: Fence): Settings | undefined {
  const [oldType, old, settings] = [typeOf(fence), readOutline(fence.outline), settingsOf(fence)];
  const [root, oldRoot] = [markup.elements[0], old.elements[0]];
  if (!root || !oldRoot) return undefined;
  const expected = { ...oldRoot.attributes };
  for (const { tag, setting, attribute, written } of TAG_SETTINGS) {
    if (oldRoot.tag !== tag || root.tag === tag) continue;
    delete settings[setting];
    expected[attribute] = expected[attribute]?.replace(written, "") ?? "";
  }
  const classes = classesIn(root.attributes.class);
  const isDerived = (name: string): boolean =>
    name === oldType.classes || /^(align|has-text-align-|is-resized)/.test(name);
  if ((root.attributes.style ?? "") !== (expected.style ?? "")) return undefined;
  const [had, additional] = [classesIn(expected.class), classesIn(String(settings.className ?? ""))];
  const lost = had.filter((name) => !classes.includes(name) && !isDerived(name));
  if (!lost.every((name) => additional.includes(name))) return undefined;
  const gained = classes.filter((name) => ![...had, ...classesIn(type.classes)].includes(name) && !isDerived(name));
  if (lost.length + gained.length > 0)
    settings.className = [...additional.filter((name) => !lost.includes(name)), ...gained].join(" ") || undefined;

  const [before, after] = [oldType.settings?.(old) ?? {}, type.settings?.(markup) ?? {}];
  if (oldType.name === type.name) {
    // Older versions wrote some settings as other markup, so only what the edit has changed is set.
    const changes = Object.entries(after).filter(([name, value]) => value !== before[name]);
    return { ...settings, ...Object.fromEntries(changes) };
  }
  const own = Object.entries(settings).filter(([name]) => !(name in before) && name !== "placeholder");
  const carries = type.sharesLooks && oldType.sharesLooks && own.every(([name]) => LOOKS.test(name));
  return carries && (settings.style || !root.attributes.style) ? { ...after, ...Object.fromEntries(own) } : undefined;
}

/** Classes that no other setting stands for are the block's "additional classes". */
function ownSettings(type: BlockType, markup: Markup): Settings {
  const settings = { ...type.initial, ...type.settings?.(markup) };
  const derived = [
    ...classesIn(type.classes),
    `align${settings.align}`,
    `has-text-align-${settings.align ?? settings.textAlign}`,
    settings.dropCap && "has-drop-cap",
    (settings.width ?? settings.height) && "is-resized",
  ];
  const others = classesIn(markup.elements[0]?.attributes.class).filter((name) => !derived.includes(name));
  return { ...settings, className: others.join(" ") || undefined };
}

/** The pair for a block of this type and outline, which was in `old`. Undefined where the right one is not known. */
export function describeBlock(type: BlockType, outline: string[], old: Fence | undefined, lineEnd: string) {
  const markup = readOutline(outline);
  const oldMarkup = old && readOutline(old.outline);
  if (!(type.shape?.test(markup.shape) ?? markup.shape === oldMarkup?.shape)) return undefined;
  if (type.accepts?.(markup) === false) return undefined;
  const inherited = old && inheritedSettings(type, markup, old);
  if (!inherited && !type.madeFrom?.test(markup.shape)) return undefined;
  // The root's style has been compared already, allowing for settings that went with its tag.
  if (inherited) for (const { elements } of oldMarkup ? [markup, oldMarkup] : []) delete elements[0]?.attributes.style;
  if (!accountsForAttributes(type, markup, inherited && oldMarkup)) return undefined;
  const settings = inherited ?? ownSettings(type, markup);
  if (!old || typeOf(old).name !== type.name) return newFence(type.name, outline, lineEnd, settings);
  const isSame = JSON.stringify(settings) === JSON.stringify(settingsOf(old));
  return { ...old, outline, open: isSame ? old.open : old.open.replace(OPENER, () => opener(nameOf(old), settings)) };
}
