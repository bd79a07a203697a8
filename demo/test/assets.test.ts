import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { demoApp, form, PNG } from "./support.ts";

const media = (name) => readFileSync(new URL(`../public/media/${name}`, import.meta.url));
const upload = (send, content, name, role) =>
  send("POST /api/assets", { role, body: form({ file: new File([content], name, { type: "image/png" }) }) });

test.each([
  ["image", PNG, "image/png"],
  ["document", media("ferry-timetable.pdf"), "application/pdf"],
  ["audio", media("harbour-bell.wav"), "audio/wav"],
  ["video", media("crossing.webm"), "video/webm"],
])("an upload's content makes it an asset of type %s, whatever its name says", async (type, content, mimeType) => {
  const { site, send } = demoApp();
  expect((await upload(send, content, "My_file.html")).status).toBe(201);
  const asset = site.assets.find("51");
  expect(asset).toMatchObject({ type, mimeType, title: "My file" });
  const { status, headers } = await send(`GET ${asset.url}`, { headers: { range: "bytes=2-" } });
  expect([status, headers.get("content-type"), headers.get("content-range")]).toEqual([
    206,
    mimeType,
    `bytes 2-${content.length - 1}/${content.length}`,
  ]);
});

test.each([
  ["HTML", "<script>alert(1)</script>", undefined, 415],
  ["SVG", '<svg xmlns="http://www.w3.org/2000/svg"/>', undefined, 415],
  ["a cut-off image", Buffer.from([0xff, 0xd8, 0xff, 0xe0]), undefined, 415],
  ["nothing", "", undefined, 400],
  ["too much", Buffer.concat([PNG, Buffer.alloc(10_000_000)]), undefined, 413],
  ["a visitor's image", PNG, "visitor", 403],
])("an upload of %s is refused, in the library and in the editor", async (_, content, role, status) => {
  const { site, send } = demoApp();
  expect((await upload(send, content, "a.png", role)).status).toBe(status);
  const headers = { "x-macrobridge-upload": "1", "content-type": "image/png" };
  const inEditor = await send("POST /macrobridge/upload?format=classic&name=a.png", { role, headers, body: content });
  expect([400, 413, 422]).toContain(inEditor.status);
  expect(site.assets.find("51")).toBeUndefined();
});

test("a search pages through 10,000 assets without a gap or a repeat", () => {
  const { assets } = demoApp({ extraAssets: 10_000 }).site;
  const seen = [];
  let cursor = "";
  do {
    const page = assets.search({ query: "COPY regatta", type: "image", cursor, limit: 100 });
    seen.push(...page.assets.map(({ id }) => id));
    cursor = page.next;
  } while (cursor);
  expect([seen.length, new Set(seen).size]).toEqual([1666, 1666]);
  expect(assets.search({ query: "%", limit: 10 }).assets).toEqual([]);
});

test("a cached page follows a change to its asset, and an upload that it was waiting for", async () => {
  const { site, send } = demoApp();
  await send("PUT /api/articles/1", {
    body: { source: '[[asset:image:42 {"mode":"full"}]] [[asset:image:51 {"mode":"full"}]]', revision: 1 },
  });
  const page = async () => (await send("GET /articles/1")).text;
  site.assets.describe("42", "The pier", "Changed behind the cache");
  expect(await page()).toContain('alt="The pier at dawn"');
  await send("POST /api/assets/42", { body: form({ title: "The pier", alt: "At noon" }) });
  expect(await page()).toContain('alt="At noon"');
  await upload(send, PNG, "dot.png");
  expect(await page()).toContain('src="/files/');
});
