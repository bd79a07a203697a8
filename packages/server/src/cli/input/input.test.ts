import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { readWhole } from "./decode.ts";
import { readRecords, wholeRecord } from "./records.ts";
import { readWxr } from "./wxr.ts";

const folder = mkdtempSync(join(tmpdir(), "macrobridge-input-"));
afterAll(() => rmSync(folder, { recursive: true }));

function save(content, name = "sample") {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

async function decode(bytes, encoding) {
  const notices = [];
  return [await readWhole(save(bytes), { encoding, notify: (message) => notices.push(message) }), ...notices];
}

const latin = (text) => Buffer.from(text, "latin1");

describe("encodings", () => {
  const TEXT = "<p>“Café” €5\n</p>";
  const WESTERN = "<p>\x93Caf\xe9\x94 \x805\n</p>";
  const JAPANESE = Buffer.from("93fa967b8cea82c582b7", "hex");

  test.each([
    ["a byte-order mark", Buffer.from(`\ufeff${TEXT}`)],
    ["CRLF", Buffer.from(TEXT.replace("\n", "\r\n"))],
    ["UTF-16", Buffer.from(`\ufeff${TEXT}`, "utf16le")],
    ["UTF-16 big-endian with no mark", Buffer.from(TEXT, "utf16le").swap16()],
  ])("%s", async (_, bytes) => expect(await decode(bytes)).toEqual([TEXT]));

  test("a declared or named encoding needs no message", async () => {
    expect(await decode(latin(`<meta charset=iso-8859-1>${WESTERN}`))).toEqual([`<meta charset=iso-8859-1>${TEXT}`]);
    expect(await decode(JAPANESE, "Shift_JIS")).toEqual(["日本語です"]);
  });

  test("a guess is announced, however late it becomes necessary", async () => {
    const filler = "a".repeat(200_000);
    expect(await decode(latin(filler + WESTERN))).toEqual([filler + TEXT, expect.stringContaining("Windows-1252")]);
    expect((await decode(`<meta charset=windows-1252>${TEXT}`))[1]).toContain("valid UTF-8");
  });

  test("what cannot be guessed is refused", async () => {
    await expect(decode(JAPANESE)).rejects.toThrow("--encoding");
    await expect(decode(Buffer.concat([Buffer.from(TEXT), latin("\xe9 ")]))).rejects.toThrow("line 2 has bytes");
  });

  test("characters and line ends survive the joins between chunks", async () => {
    expect(await decode("é\r\n€".repeat(60_000))).toEqual(["é\n€".repeat(60_000)]);
  });
});

test.each([
  "<!DOCTYPE html>\n<HTML><HEAD><TITLE><body></TITLE></HEAD>\n<BODY class='a>b'>\n<p>a</p></BODY>\n</HTML>\n<!-- end -->",
  "<!doctype html><title>b</title><p>a</p>",
  '<meta charset="utf-8">\n<p>a</p>',
])("only the content of %j is read", (page) => expect(wholeRecord(page).source).toBe("<p>a</p>"));

/** Each record as its label and either its problem, or its text and what the file has at the place of its `!`. */
async function summarise(records, content) {
  const summary = [];
  for await (const record of records) {
    const { line, column } = record.locate?.(record.source.indexOf("!")) ?? record;
    summary.push([record.label, record.problem ?? record.source, content.split("\n")[line - 1][column - 1]]);
  }
  return summary;
}

const recordsIn = (content, name, options) => summarise(readRecords(save(content, name), options ?? {}), content);

test("JSON Lines", async () => {
  const content =
    '{"meta":{"body":"no"},"id":7,"body":"\\u00e9\\n\\"!"}\n\n{"body":\n  {"title":"T","html":"!"}\n{"a":1}';
  expect(await recordsIn(content, "a.jsonl")).toEqual([
    ["record 1, id 7", 'é\n"!', "!"],
    ["record 2", "This record is not valid JSON.", "{"],
    ['record 3 "T"', "!", "!"],
    ["record 4", expect.stringContaining("--field"), "{"],
  ]);
});

test("an empty export is an error", async () => {
  await expect(recordsIn("", "export.xml")).rejects.toThrow("empty");
});

test("a JSON list, with a named field", async () => {
  const content = JSON.stringify([{ a: [{ b: "],!" }] }, { a: [{ b: "\n!" }] }], null, 2);
  expect(await recordsIn(content, "a.json", { field: "a.0.b" })).toEqual([
    ["record 1", "],!", "!"],
    ["record 2", "\n!", "!"],
  ]);
});

describe("WordPress exports", () => {
  const item = (id, content) =>
    `<item><title>A & B</title>\n<content:encoded>${content}</content:encoded><wp:post_id>${id}</wp:post_id></item>\n`;
  const content = `<?xml version="1.0"?>\n<!-- <item> -->\n<rss version="2.0"><channel>${
    item(1, "<![CDATA[</item>&amp;\n]]]]><![CDATA[>!]]>") + item(2, "&lt;b&gt;!") + item(3, "")
  }<item><wp:post_id>4</wp:post_id>${item(5, "<![CDATA[!]]>")}`;
  const expected = [
    ['post 1 "A & B"', "</item>&amp;\n]]>!", "!"],
    ['post 2 "A & B"', "<b>!", "!"],
    ["post 4", "This item is cut off or damaged.", "<"],
    ['post 5 "A & B"', "!", "!"],
    [undefined, expect.stringContaining("cut off"), undefined],
  ];

  test("places are right, and damage costs one item", async () => {
    expect(await recordsIn(content, "export.xml")).toEqual(expected);
  });

  test("a chunk may end anywhere", async () => {
    expect(await summarise(readWxr([...content]), content)).toEqual(expected);
  });
});
