import { VOID_ELEMENTS } from "../../../shared/src/elements.ts";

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

/** Authors choose names freely, so the table has an end. */
const MOST_REMEMBERED = 1000;
const LONGEST_REMEMBERED = 64;
const spellings = new Map<string, Spelling>();

export function spellingOf(name: string): Spelling {
  const known = spellings.get(name);
  if (known) return known;
  if (name.length > LONGEST_REMEMBERED) return spell(name);
  if (spellings.size >= MOST_REMEMBERED) spellings.clear();
  // The name may be a slice that holds on to a whole text.
  const copy = structuredClone(name);
  const spelling = spell(copy);
  spellings.set(copy, spelling);
  return spelling;
}
