import { matchAt } from "../../../shared/src/start-tag.ts";
import { anyName, type Dialect } from "./define.ts";

// Drupal allows any name but brackets. Markup, line ends and a leading space are left out here: those are prose.
const PATH = "[^\\s\\[\\]<>][^\\[\\]<>\\r\\n]*";
const TOKEN = new RegExp(`\\[([^\\s:\\[\\]]+):(${PATH})\\]`, "y");

/** `[type:name]`, where further colons chain. The macro's name is the type. */
export const tokenDialect: Dialect = {
  name: "token",
  inAttributes: true,

  patterns(macros) {
    const token = `\\[${anyName(macros)}:${PATH}\\]`;
    return { opener: token, complete: token };
  },

  parse(source, start) {
    const match = matchAt(TOKEN, source, start);
    if (!match) return undefined;
    const [whole, name = "", path] = match;
    const end = start + whole.length;
    const spans = { token: { start: start + 1, end: end - 1, escapes: {} } };
    return { kind: "single", name, end, args: { token: `${name}:${path}` }, spans };
  },

  print: (macro, { token }, original) => (token ? `[${token}]` : (original ?? `[${macro.name}:]`)),
};
