import type { Node } from "prosemirror-model";
import { withoutLineNotes } from "../../../../shared/src/markdown.ts";
import { attrsOf, nodes } from "../schema.ts";
import { openTag } from "../source-output.ts";
import { writeInline } from "./inline.ts";
import { attributesIn, type Context, hasLineEnd, isMarkdown, type Part, placed, unlessRead } from "./output.ts";

/** How a cell is aligned. Undefined where it has a style that a column cannot have. */
export function alignmentOf(cell: Node): string | undefined {
  const { style = "" } = attributesIn(openTag(cell));
  return style ? /^\s*text-align\s*:\s*(left|center|right);?\s*$/.exec(style)?.[1] : "";
}

export const rowsOf = (table: Node): Node[] => table.children.flatMap(({ children }) => children);

export const isPlainText = (block: Node): boolean =>
  block.type === nodes.run || (block.type === nodes.paragraph && isMarkdown(block));

const fitsInLine = ({ attrs: { reason, source } }: Node): boolean =>
  !!reason && !hasLineEnd(source) && (reason !== "definition" || !source);

/** A table of Markdown has one row of headers, whole rows, and one line of text in each cell. */
export function isPipeTable(table: Node): boolean {
  const [head, body, ...others] = table.children;
  const columns = head?.firstChild?.children.map(alignmentOf) ?? [];
  const fits = (cell: Node, column: number, row: number): boolean =>
    cell.attrs.tag === (row === 0 ? "th" : "td") &&
    isMarkdown(cell, ["style", "scope"]) &&
    (cell.attrs.colspan ?? 1) * (cell.attrs.rowspan ?? 1) === 1 &&
    columns[column] !== undefined &&
    alignmentOf(cell) === columns[column] &&
    cell.children.every(
      (block) =>
        block.type.spec.macro ||
        fitsInLine(block) ||
        (isPlainText(block) && !isPlainText(cell.children[cell.children.indexOf(block) + 1] ?? cell)),
    );
  return (
    head?.attrs.tag === "thead" &&
    head.childCount === 1 &&
    (!body || body.attrs.tag === "tbody") &&
    others.length === 0 &&
    columns.length > 0 &&
    [table, ...table.children, ...rowsOf(table)].every((part) => isMarkdown(part)) &&
    rowsOf(table).every(
      (row, index) =>
        row.childCount === columns.length && row.children.every((cell, column) => fits(cell, column, index)),
    )
  );
}

const alignmentIn = (rule: string): string =>
  ({ "::": "center", ":-": "left", "-:": "right" })[rule.trim().replace(/(?<=.).*(?=.)/, "")] ?? "";

/** Each column's piece of the line under the headers. A column keeps its own for as long as its alignment stays. */
function rulesOf(head: Node): string[] {
  const cells = head.child(0).children;
  const isPadded = cells.every(({ attrs }) => attrs.markdown?.rule?.[0] !== "-");
  return cells.map((cell) => {
    const { rule = isPadded ? " --- " : "---" } = attrsOf(cell).markdown ?? {};
    const side = alignmentOf(cell) ?? "";
    if (alignmentIn(rule) === side) return rule;
    const [left, right] = [/left|center/, /right|center/].map((sides) => (sides.test(side) ? ":" : "-"));
    return rule.replace(/\S+/, ({ length }) => left + "-".repeat(Math.max(1, length - 2)) + right);
  });
}

/** Writes the blocks of a cell, which are all on one line. */
export type CellWriter = (block: Node, pos: number) => Part[];

const STARTS_BLOCK = /^(?:\s|$|[>#<]|```|~~~|\[\^|(?:[-+*]|\d+[.)])(?:\s|$))/;

interface Line {
  rules: string[];
  writeOther: CellWriter;
  /** Whether it is the line on which a list item starts. */
  followsMarker: boolean;
}

function writeRow(row: Node, start: number, context: Context, { rules, writeOther, followsMarker }: Line): Part[] {
  const { prefix } = context;
  const parts: Part[] = [{ raw: "", pos: start, starts: { node: row, to: start + row.nodeSize } }];
  /** Cells that the source leaves out stay so while they are empty. */
  const count = row.children.findLastIndex(
    (cell, index) =>
      index === 0 || cell.attrs.markdown?.open !== "" || cell.childCount > 1 || cell.child(0).nodeSize !== 2,
  );
  let text = "";
  let hasPipe = false;
  row.forEach((cell, offset, index) => {
    if (index > count) return;
    const pos = start + 1 + offset;
    const { markdown, lead, trail } = attrsOf(cell);
    const content: Part[] = [{ raw: lead, pos }];
    cell.forEach((block, at, place) => {
      content.push({ raw: place > 0 ? (attrsOf(block).gap ?? " ").replace(/[\r\n].*/s, " ") : "", pos });
      content.push(
        ...(block.isTextblock && !block.type.spec.macro
          ? placed(writeInline(block, context, "cell", " |"), pos + at + 2, prefix)
          : writeOther(block, pos + at + 1)),
      );
    });
    text = content.map(({ raw }) => raw).join("") + trail;
    const written = markdown && (markdown.open || index === 0) ? markdown : undefined;
    // With no `|` before it, a row must not look like another block, and a head would take in its item's marker.
    const isSafe = row.childCount > 1 && !followsMarker && !STARTS_BLOCK.test(text);
    const mayOmit =
      written?.open === "" && (isSafe || context.wasRead(`row ${row.childCount} ${followsMarker} ${text}`));
    const open = written?.open || (mayOmit ? "" : "| ");
    const width = (rules[index] as string).length;
    const close =
      written?.close ?? " ".repeat(Math.max(1, rules.some(({ length }) => length > 5) ? width - text.length - 1 : 1));
    const starts = { node: cell, to: pos + cell.nodeSize };
    parts.push({ raw: open, pos, starts }, ...content, {
      raw: trail + (close || (text.endsWith("\\") ? unlessRead(context, cell, "", " ") : "")),
      pos: starts.to,
    });
    hasPipe ||= open.includes("|");
  });
  const close = attrsOf(row).markdown?.close ?? null;
  const needsPipe =
    close === null || !hasPipe || (!text.trim() && count === row.childCount - 1) || !row.child(count).attrs.markdown;
  return [
    ...parts,
    {
      raw: unlessRead(context, row, close, needsPipe && !close?.includes("|") ? "|" : (close ?? "")),
      pos: start + row.nodeSize,
    },
  ];
}

export function writeTable(
  table: Node,
  start: number,
  context: Context,
  writeOther: CellWriter,
  startsItem: boolean,
): Part[] {
  const { lineEnd } = context;
  const rules = rulesOf(table.child(0));
  const parts: Part[] = [];
  table.forEach((section, sectionOffset, sectionIndex) => {
    const pos = start + 1 + sectionOffset;
    const lineStart = (node: Node): string => {
      const { gap } = attrsOf(node);
      return gap && /^(?:\r\n?|\n)(?: {0,3})$/.test(withoutLineNotes(gap))
        ? gap
        : unlessRead(context, node, gap, lineEnd);
    };
    parts.push(
      { raw: sectionIndex > 0 ? lineStart(section) : "", pos },
      { raw: "", pos, starts: { node: section, to: pos + section.nodeSize } },
    );
    section.forEach((row, offset, index) => {
      parts.push(
        { raw: index > 0 ? lineStart(row) : "", pos },
        ...writeRow(row, pos + 1 + offset, context, {
          rules,
          writeOther,
          followsMarker: startsItem && sectionIndex === 0,
        }),
      );
    });
    if (sectionIndex > 0) return;
    const written = attrsOf(section).markdown?.close ?? "";
    const isSame =
      withoutLineNotes(written)
        .trim()
        .replace(/^\||\|$/g, "")
        .trim() === rules.join("|").trim();
    parts.push({ raw: isSame ? written : `${lineEnd}|${rules.join("|")}|`, pos: pos + section.nodeSize });
  });
  return parts;
}
