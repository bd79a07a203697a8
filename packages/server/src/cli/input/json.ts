import { listOf } from "../../base/errors.ts";
import { assertHoldable, joinText } from "./decode.ts";
import { advance, type FileRecord, labelOf, type Position, recordOf, type Spelling, START } from "./record.ts";

const USUAL_FIELDS = `source content body html text post_content content.raw body.value body_value body.0.value
  attributes.body.value`.split(/\s+/);
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"(?:\s*:)?|[{}[\],]/g;

const escapes: Spelling = function* (written) {
  for (const { 0: found, index } of written.matchAll(/\\(?:u[\da-fA-F]{4}|.)/g)) {
    yield { index, length: found.length, text: JSON.parse(`"${found}"`) };
  }
};

/** Every string value in valid JSON, by its path with dots. `JSON.parse` does not say where they stand. */
function stringsIn(json: string): Map<string, RegExpExecArray> {
  const strings = new Map<string, RegExpExecArray>();
  const path: (string | number)[] = [];
  for (const match of json.matchAll(TOKEN)) {
    const [token] = match;
    const step = path.at(-1);
    if (token === "{" || token === "[") path.push(token === "[" ? 0 : "");
    else if (token === "}" || token === "]") path.pop();
    else if (token === ",") path[path.length - 1] = typeof step === "number" ? step + 1 : "";
    else if (token.endsWith(":")) path[path.length - 1] = JSON.parse(token.slice(0, -1));
    else if (path.length <= 8) strings.set(path.join("."), match);
  }
  return strings;
}

function readRecord(json: string, start: Position, number: number, field: string | undefined): FileRecord {
  let value: Record<string, unknown> | null;
  try {
    value = JSON.parse(json);
  } catch {
    return { ...start, label: `record ${number}`, problem: "This record is not valid JSON." };
  }
  const id = value?.id ?? value?.ID;
  const label = labelOf(`record ${number}${/string|number/.test(typeof id) ? `, id ${id}` : ""}`, value?.title);
  const strings = stringsIn(json);
  const fields = field ? [field] : USUAL_FIELDS;
  const path = ["", ...fields].find((name) => strings.has(name)) ?? "";
  const found = strings.get(path);
  if (found) {
    const record = recordOf(found[0].slice(1, -1), advance(start, json.slice(0, found.index + 1)), escapes);
    // Drupal keeps a field's format beside its value: `body_format`, `body.format` or `body.0.format`.
    const beside = /[._]value$/.test(path) ? path.replace(/value$/, "format") : `${path}_format`;
    const named = strings.get(beside);
    const format = named ?? strings.get("format");
    return { ...record, label, format: format && JSON.parse(format[0]), formatIsCertain: named !== undefined };
  }
  // A database's NULL is an empty text.
  if (fields.some((name) => value?.[name] === null)) return { ...recordOf("", start), label };
  const problem = field
    ? `This record has no text in the field "${field}".`
    : `This record has no text in ${listOf(USUAL_FIELDS.slice(0, 5))}. Name the field with --field.`;
  return { ...start, label, problem };
}

export async function* readJsonLines(text: AsyncIterable<string>, field?: string): AsyncGenerator<FileRecord> {
  let pending = "";
  let line = 0;
  let number = 0;
  function* read(json: string): Generator<FileRecord> {
    line++;
    if (json.trim()) yield readRecord(json, { line, column: 1 }, ++number, field);
  }
  for await (const piece of text) {
    const lines = piece.split("\n");
    lines[0] = pending + lines[0];
    pending = lines.pop() ?? "";
    assertHoldable(pending);
    for (const json of lines) yield* read(json);
  }
  yield* read(pending);
}

/** A list of records, or a single one. Unlike JSON Lines it is read whole. */
export async function* readJson(text: AsyncIterable<string>, field?: string): AsyncGenerator<FileRecord> {
  const json = await joinText(text);
  if (!/^\s*\[/.test(json)) return yield readRecord(json, START, 1, field);
  let position = START;
  let [depth, from, number] = [0, 0, 0];
  for (const { 0: token, index } of json.matchAll(TOKEN)) {
    const opens = token === "[" || token === "{";
    const closes = token === "]" || token === "}";
    if (depth === 0 || (depth === 1 && (token === "," || closes))) {
      const element = json.slice(from, index);
      const space = element.length - element.trimStart().length;
      if (element.trim())
        yield readRecord(element.slice(space), advance(position, element.slice(0, space)), ++number, field);
      position = advance(position, element + token);
      from = index + token.length;
    }
    depth += Number(opens) - Number(closes);
  }
  if (depth !== 0 || json.slice(from).trim())
    yield { ...position, problem: "The JSON is cut off or damaged from here on." };
}
