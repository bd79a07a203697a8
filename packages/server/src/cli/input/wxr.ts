import { decodeXML } from "entities";
import { nameSet } from "../../../../shared/src/elements.ts";
import { matchAt } from "../../../../shared/src/start-tag.ts";
import { assertHoldable } from "./decode.ts";
import { advance, type FileRecord, labelOf, type Position, recordOf, type Spelling, START } from "./record.ts";

/**
 * WordPress exports are often not well-formed, and an XML parser cannot go on after an error. So the file is cut
 * into items by their tags, and one bad item costs only itself.
 */

const SKIPPED_UNTIL: Record<string, string> = { "<![CDATA[": "]]>", "<!--": "-->" };
const LANDMARK = /<!\[CDATA\[|<!--|<\/?(?:item|rss)(?:\s[^<>]{0,40})?>/g;
const LONGEST_LANDMARK = 50;
const FIELD =
  /<!\[CDATA\[[\s\S]*?\]\]>|<!--[\s\S]*?-->|<(\/?)(content:encoded|title|wp:post_id|wp:post_type|wp:status)(?:\s[^<>]*)?(?<!\/)>/g;

/** Their content is CSS, JSON or PHP's serialised data, or an earlier state of a post. */
const NOT_POSTS = nameSet(
  `custom_css customize_changeset oembed_cache user_request revision wp_global_styles wp_font_family wp_font_face
   acf-field acf-field-group acf-post-type acf-taxonomy acf-ui-options-page`,
);
const NOT_SHOWN = nameSet("trash auto-draft");

const xmlText: Spelling = function* (written) {
  for (const { 0: found, index } of written.matchAll(/<!\[CDATA\[[\s\S]*?\]\]>|&#?\w+;/g)) {
    if (found[0] === "&") yield { index, length: found.length, text: decodeXML(found) };
    else {
      yield { index, length: "<![CDATA[".length, text: "" };
      yield { index: index + found.length - "]]>".length, length: "]]>".length, text: "" };
    }
  }
};

function readItem(item: string, start: Position, number: number, isWhole: boolean): FileRecord | undefined {
  const fields = new Map<string, { from: number; to?: number }>();
  for (const { 0: tag, 1: slash, 2: name, index } of item.matchAll(FIELD)) {
    const field = name ? fields.get(name) : undefined;
    if (slash && field) field.to ??= index;
    else if (name && !slash && !field) fields.set(name, { from: index + tag.length });
  }
  const textOf = (name: string): string => {
    const { from = 0, to = 0 } = fields.get(name) ?? {};
    return recordOf(item.slice(from, to), START, xmlText).source.trim();
  };
  const id = textOf("wp:post_id");
  const label = labelOf(id ? `${textOf("wp:post_type") || "post"} ${id}` : `item ${number}`, textOf("title"));
  const content = fields.get("content:encoded");
  if (!isWhole || (content && content.to === undefined)) {
    return { ...start, label, problem: "This item is cut off or damaged." };
  }
  if (!content || NOT_POSTS.has(textOf("wp:post_type")) || NOT_SHOWN.has(textOf("wp:status"))) return undefined;
  const record = recordOf(item.slice(content.from, content.to), advance(start, item.slice(0, content.from)), xmlText);
  return record.source.trim() ? { ...record, label, format: "classic" } : undefined;
}

export async function* readWxr(text: AsyncIterable<string>): AsyncGenerator<FileRecord> {
  /** The open item so far, or what may be the start of a tag. */
  let buffer = "";
  let position = START;
  let scanned = 0;
  let skipsUntil: string | undefined;
  let number = 0;
  let inItem = false;
  let ended = false;

  function* cutAt(index: number, isWhole: boolean): Generator<FileRecord> {
    const passed = buffer.slice(0, index);
    const record = inItem ? readItem(passed, position, ++number, isWhole) : undefined;
    position = advance(position, passed);
    buffer = buffer.slice(index);
    scanned -= index;
    if (record) yield record;
  }

  for await (const piece of text) {
    buffer += piece;
    assertHoldable(buffer);
    for (;;) {
      if (skipsUntil) {
        const end = buffer.indexOf(skipsUntil, scanned);
        if (end < 0) break;
        scanned = end + skipsUntil.length;
      }
      skipsUntil = undefined;
      const match = matchAt(LANDMARK, buffer, scanned);
      if (!match) break;
      const [tag] = match;
      scanned = match.index + tag.length;
      skipsUntil = SKIPPED_UNTIL[tag];
      if (skipsUntil) continue;
      yield* cutAt(match.index, tag.startsWith("</item"));
      inItem = tag.startsWith("<item");
      ended = tag.startsWith("</rss");
    }
    scanned = Math.max(scanned, buffer.length - LONGEST_LANDMARK);
    if (!inItem) yield* cutAt(scanned, true);
  }
  yield* cutAt(buffer.length, false);
  if (!inItem && !ended) yield { ...position, problem: "The export is cut off: it has no closing </rss>." };
}
