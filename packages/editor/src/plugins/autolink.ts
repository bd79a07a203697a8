import type { EditorState, Transaction } from "prosemirror-state";
import type { Catalog } from "../../../shared/src/protocol.ts";
import { isAllowedUrl } from "../document/allowed.ts";
import { marks } from "../document/schema.ts";

const ADDRESS =
  /(?<=^|[\s("“‘])(?:(?:https?:\/\/|(www\.)(?=[^\s./]+\.))[\p{L}\p{N}][^\s<>"“”\ufffc]*|([\w.+-]+@[\w-]+(?:\.[\w-]+)*\.[a-z]{2,})[.,;:!?)]*)(?=["”]?[.,]?\s?$)/iu;

/** Links the address that `before`, the text up to the caret, ends with. The space after it may be there already. */
export function linkTypedAddress(
  { tr, doc, selection }: EditorState,
  before: string,
  catalog: Catalog,
): Transaction | undefined {
  const found = ADDRESS.exec(before);
  // The filter links it on the page, with no change to the source.
  if (!found || !catalog.elements.a || catalog.filters.includes("autolink")) return undefined;
  // The sentence's punctuation is not part of it, nor a bracket that it did not open.
  let address = found[0].replace(/[.,;:!?'’]+$/, "");
  while (address.endsWith(")") && address.split(")").length > address.split("(").length)
    address = address.replace(/[.,;:!?]*\)$/, "");
  const href = (found[2] ? "mailto:" : found[1] ? "https://" : "") + address;
  const from = selection.from - before.length + found.index;
  const to = from + address.length;
  // On a line of its own, an embed's address is a macro.
  const isEmbed = new RegExp(`^(?:${catalog.syntax.alone})$`).test(selection.$from.parent.textContent.trim());
  let isPlain = doc.textBetween(from, to) === address;
  doc.nodesBetween(from, to, (node) => {
    isPlain &&= !node.marks.some(({ attrs }) => /^(a|code)$/.test(attrs.tag));
  });
  if (isEmbed || !isPlain || !isAllowedUrl(href, catalog)) return undefined;
  return tr.addMark(from, to, marks.element.create({ tag: "a", attributes: { href } }));
}
