import { VOID_ELEMENTS } from "../../../shared/src/elements.ts";
import { remembering } from "../base/bounded-memo.ts";

/** The pieces of markup that a name is written with. Having them ready halves the joins that a tag takes. */
export interface Spelling {
  open: string;
  bare: string;
  close: string;
  firstAttribute: string;
  nextAttribute: string;
  isVoid: boolean;
}

const spell = (name: string): Spelling => ({
  open: `<${name}`,
  bare: `<${name}>`,
  close: `</${name}>`,
  firstAttribute: ` ${name}="`,
  nextAttribute: `" ${name}="`,
  isVoid: VOID_ELEMENTS.has(name),
});

export const spellingOf = remembering({ most: 1000, longest: 64 }, spell);
