import { applyEscapes } from "../../../shared/src/spelling.ts";
import { matchAt } from "../../../shared/src/start-tag.ts";
import { anyName, type Dialect } from "./define.ts";
import { BRACKET_ESCAPES, decodeEntities } from "./entities.ts";

// Drupal allows any name but brackets. Markup, line ends and a leading space are left out here: those are prose.
const PATH = "[^\\s\\[\\]<>][^\\[\\]<>\\r\\n]*";
const TOKEN = new RegExp(`\\[([^\\s:\\[\\]]+):(${PATH})\\]`, "y");
const ESCAPES = { ...BRACKET_ESCAPES, "\n": "&#10;" };

/** `[type:name]`, where further colons chain. The macro's name is the type. */
export const tokenDialect: Dialect = {
  name: "token",
  inAttributes: true,

  patterns(macros) {
    const token = `\\[${anyName(macros)}:${PATH}\\]`;
    return { opener: token, complete: token, hint: "\\[" };
  },

  parse(source, start) {
    const match = matchAt(TOKEN, source, start);
    if (!match) return undefined;
    const [whole, name = "", path = ""] = match;
    const end = start + whole.length;
    const spans = { token: { start: start + 1, end: end - 1, escapes: ESCAPES } };
    return { kind: "single", name, end, args: { token: `${name}:${decodeEntities(path)}` }, spans };
  },

  print: (macro, { token }, original) =>
    token ? `[${applyEscapes(String(token), ESCAPES)}]` : (original ?? `[${macro.name}:]`),
};
