// WordPress's own block parser and validator, under jsdom.
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);
const { JSDOM, VirtualConsole } = require("jsdom");

const { window } = new JSDOM("", {
  url: "http://localhost/",
  pretendToBeVisual: true,
  virtualConsole: new VirtualConsole(),
});
window.matchMedia = () => ({ matches: false, addListener() {}, addEventListener() {}, removeEventListener() {} });
window.CSS = { supports: () => false };
globalThis.window = window;
for (const name of Object.getOwnPropertyNames(window)) {
  if (!(name in globalThis)) Object.defineProperty(globalThis, name, { get: () => window[name], configurable: true });
}

/** WordPress logs each block that it migrates or refuses. */
function quietly(work) {
  const own = { ...console };
  for (const level of ["log", "info", "warn", "error", "groupCollapsed", "groupEnd"]) console[level] = () => {};
  try {
    return work();
  } finally {
    Object.assign(console, own);
  }
}

const { parse, serialize, serializeRawBlock } = quietly(() => {
  require("@wordpress/block-library").registerCoreBlocks();
  return require("@wordpress/blocks");
});
const grammar = require("@wordpress/block-serialization-default-parser");

const flatten = (blocks) => blocks.flatMap((block) => [block, ...flatten(block.innerBlocks)]);
const letters = (markup) => JSDOM.fragment(markup).textContent.replace(/\s/g, "");

/** The source of each outermost block. */
export const splitBlocks = (source) =>
  grammar
    .parse(source)
    .map((block) => (block.blockName ? serializeRawBlock(block) : block.innerHTML.trim()))
    .filter(Boolean);

/** What is wrong with some blocks, and how many of them are classic HTML. */
export function validate(source) {
  const blocks = quietly(() => parse(source));
  const all = flatten(blocks);
  const faults = all.flatMap(({ name, isValid, attributes }) => {
    if (!isValid) return `${name} is invalid`;
    // These count as valid, but are saved nested.
    const isNested = name === "core/paragraph" && /<(p|h\d|[ou]l|blockquote|pre|hr|table)\b/.test(attributes.content);
    return isNested ? `${name} holds a block` : [];
  });
  if (letters(quietly(() => serialize(blocks))) !== letters(source)) faults.push("its next save changes the text");
  return { faults, classic: all.filter(({ name }) => /^core\/(freeform|missing)$/.test(name)).length };
}
