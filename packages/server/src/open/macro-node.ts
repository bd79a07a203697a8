import { decodeHTMLStrict } from "entities";
import type { DocumentNode, Escapes } from "../../../shared/src/protocol.ts";
import { applyEscapes, lineEndOf } from "../../../shared/src/spelling.ts";
import type { Range } from "../base/diagnostics.ts";
import { type MacroNode, type Node, type SlotNode, textOf } from "../html/nodes.ts";
import { bodyPrefix } from "../markdown/read.ts";
import type { Call } from "../render/macros/call.ts";
import { blockContent } from "./block-content.ts";
import { inlineContent, type Scope } from "./inline-content.ts";
import { cutIntoPieces } from "./markdown-pieces.ts";
import { isBlockPiece } from "./node-attributes.ts";

function slotsIn(nodes: Node[]): SlotNode[] {
  return nodes.flatMap((node) => (node.type === "slot" ? node : node.type === "element" ? slotsIn(node.children) : []));
}

/** The dialect's escapes, adjusted to the spellings that this argument is written with. */
function escapesAsWritten(value: string, raw: string, standard: Escapes): Escapes {
  const escapes = { ...standard };
  for (const character of "<>&[]") {
    if (escapes[character] && value.includes(character) && !raw.includes(escapes[character]))
      escapes[character] = character;
    if (escapes[character] === "&" && /&amp;(?!#?\w+;)/.test(raw)) escapes[character] = "&amp;";
  }
  for (const [spelling] of raw.matchAll(/\\u[\da-f]{4}|\\\/|&#?\w+;/gi)) {
    const character = spelling.startsWith("&") ? decodeHTMLStrict(spelling) : (JSON.parse(`"${spelling}"`) as string);
    if (character.length === 1 && value.includes(character) && !value.includes(spelling)) escapes[character] = spelling;
  }
  return applyEscapes(value, escapes) === raw ? escapes : standard;
}

/** The source of a macro before and after a stretch of it. */
const around = ({ passage, start, end }: Call, inner: Range): { open: string; close: string } => ({
  open: passage.source.slice(start, inner.start),
  close: passage.source.slice(inner.end, end),
});

/** In a raw body, only its own closing tag would be misread. */
const literalEnd = ({ standIn, macro }: Call): string | undefined =>
  standIn?.kind === "raw" ? `\\{%-?\\s*end${macro?.name}` : undefined;

/** A body that is code is one block of plain text, and is saved as it is typed. */
function withCode(call: Call, { passage }: SlotNode, block: boolean): DocumentNode | undefined {
  const lines = passage.text.split(/\r\n?|\n/);
  if (!block || passage.inline || lines.join(lineEndOf(passage.source)) !== passage.text) return undefined;
  const marks = [{ type: "element", attrs: { tag: "code" } }];
  const content = passage.text ? [{ type: "text", text: lines.join("\n"), marks }] : [];
  return {
    type: "macro_container",
    attrs: { ...around(call, passage), plain: true },
    content: [{ type: "code_block", attrs: { tight: lines.at(-1) === "" }, content }],
  };
}

function withBody(call: Call, slot: SlotNode, outer: Scope, block: boolean): DocumentNode | undefined {
  if (slot.passage.plain) return withCode(call, slot, block);
  const scope = { ...outer, passage: slot.passage };
  const pieces = cutIntoPieces(slot.passage, slot.children, outer.mapping.tally);
  if (!block && pieces.some((piece) => piece.kind !== "macro" && isBlockPiece(piece))) return undefined;
  const { nodes, lead, trail } = block ? blockContent(pieces, scope, "#macro") : inlineContent(pieces, scope);
  const { map, text } = slot.passage;
  const content =
    block && nodes.length === 0 ? [map ? { type: "paragraph" } : { type: "run", attrs: { home: "#macro" } }] : nodes;
  const { open, close } = around(call, slot.passage);
  // The lines of a body in Markdown have marks of their own, which the tags' lines do not.
  const markdown = map && { tags: "", open: lead, close: trail, prefix: bodyPrefix(text, slot.passage) };
  return {
    type: block ? "macro_container" : "macro_span",
    attrs: {
      ...(markdown ? { open, close, markdown } : { open: open + lead, close: trail + close }),
      literal: literalEnd(call),
    },
    content,
  };
}

function withArgument(call: Call, slot: SlotNode, outer: Scope, block: boolean): DocumentNode | undefined {
  const { passage } = slot;
  const name = Object.keys(call.fields ?? {}).find((key) => call.fields?.[key] === passage) ?? "";
  const span = call.spans?.[name] ?? call.spans?.[name.toLowerCase()];
  const pieces = cutIntoPieces(passage, slot.children, outer.mapping.tally);
  if (!span || pieces.some(isBlockPiece)) return undefined;
  outer.mapping.argumentDepth++;
  const { nodes, lead, trail } = inlineContent(pieces, { ...outer, passage, preformatted: false });
  outer.mapping.argumentDepth--;
  const raw = call.passage.source.slice(span.start, span.end);
  const argument = {
    value: passage.source,
    raw,
    lead,
    trail,
    escapes: escapesAsWritten(passage.source, raw, span.escapes),
  };
  return { type: block ? "macro_field" : "macro_span", attrs: { ...around(call, span), argument }, content: nodes };
}

/** A macro whose output shows its body, or else a rich-text argument, has that as content. Any other is an atom. */
export function macroNode(node: MacroNode, scope: Scope, block: boolean): DocumentNode {
  const { call } = node;
  const slots = slotsIn(node.children);
  // Only one place can be typed in. A body with no words, such as an image, gives way to an argument.
  const body = slots.find(({ passage }) => passage === call.body);
  const argument = slots.find((candidate) => candidate !== body);
  const slot = body && (!argument || textOf(body.children).trim()) ? body : argument;
  const record: { node: MacroNode; slot?: SlotNode } = { node };
  scope.mapping.macros.push(record);
  scope.mapping.place(node, call.start, "#macro", true);
  const editable = slot && (slot.passage === call.body ? withBody : withArgument)(call, slot, scope, block);
  if (editable) record.slot = slot;
  const { type, attrs, content } = editable ?? {
    type: block ? "macro_block" : "macro",
    attrs: { source: call.source },
  };
  return {
    type,
    attrs: Object.assign({}, attrs, { provider: call.dialect.name, alone: call.alone || undefined }),
    content,
  };
}
