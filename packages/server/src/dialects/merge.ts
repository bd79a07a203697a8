import { matchAt } from "../../../shared/src/start-tag.ts";
import { MacroError } from "../base/errors.ts";
import { anyName, type Dialect } from "./define.ts";

const NAME = "[\\w\\u00aa-\\uffff-]+";
const TAG = new RegExp(`(\\{\\{ *)((${NAME})(?:\\.${NAME})*)( *\\}\\})`, "y");

/** Merge tags, as in `{{ user.name }}`. The macro's name is the first word, and the argument `token` is all of them. */
export const mergeDialect: Dialect = {
  name: "merge",
  inAttributes: true,
  standard: {},

  patterns(macros, anyTag) {
    const tag = `\\{\\{ *${anyTag ? NAME : anyName(macros)}(?:\\.${NAME})* *\\}\\}`;
    return { opener: tag, complete: tag, hint: "\\{\\{", prefix: "\\{\\{ ?" };
  },

  parse(source, start) {
    const [whole, , token, name] = matchAt(TAG, source, start) ?? [];
    return whole && name ? { kind: "single", name, end: start + whole.length, args: { token } } : undefined;
  },

  print({ name }, { token }, original = `{{ ${name} }}`) {
    const [, open = "{{ ", old, , close = " }}"] = matchAt(TAG, original, 0) ?? [];
    const tag = open + (token || old || name) + close;
    if (matchAt(TAG, tag, 0)?.[0] !== tag)
      throw new MacroError("A merge tag holds only names, with dots between them.");
    return tag;
  },
};
