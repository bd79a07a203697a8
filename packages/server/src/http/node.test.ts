import { once } from "node:events";
import { connect, createServer } from "node:http2";
import { json, text } from "node:stream/consumers";
import express from "express";
import { assets, createRenderer, toNodeHandler } from "macrobridge/server";
import { expect, onTestFinished, test } from "vitest";
import { Session } from "../../../editor/src/connection/session.ts";
import { listen, replyOf } from "../../test/support/macros.ts";

function setUp(authorize = () => ({ formats: "all" })) {
  const files = [];
  const upload = (file) => files.push(file) && { id: "1", type: "document", url: "/1" };
  const renderer = createRenderer({ macros: [assets({ load: () => [], upload })] });
  return { files, handle: toNodeHandler(renderer.handler({ authorize })) };
}

const bytesOf = async (file) => Buffer.from(await file.arrayBuffer());
const RENDER = JSON.stringify({ format: "full_html", source: "é" });

const FILES = [
  ["application/json", Buffer.from('{ "price": 1.50 }\n')],
  ["text/plain", Buffer.from("café", "latin1")],
  ["text/plain", Buffer.from("\ufeffcafé")],
];

async function behindParsers(...parsers) {
  const { files, handle } = setUp();
  const origin = await listen(express().use(...parsers, handle));
  const send = (type, body) =>
    replyOf(
      fetch(`${origin}/upload?format=full_html&name=a`, {
        method: "POST",
        headers: { "content-type": type, "x-macrobridge-upload": "1" },
        body,
      }),
    );
  return { files, origin, send };
}

test.each(FILES)("the editor's upload of %s passes body parsers byte for byte (%#)", async (type, bytes) => {
  const { files, origin } = await behindParsers(express.json(), express.text());
  await new Session({ endpoint: origin, format: "full_html", fetch }).upload(
    new File([bytes], "a", { type }),
    () => {},
  );
  expect([files[0].type, await bytesOf(files[0])]).toEqual([type, bytes]);
});

test.each(FILES)("an upload of %s that a body parser has changed is refused (%#)", async (type, bytes) => {
  const { files, send } = await behindParsers(express.json(), express.text());
  expect(await send(type, bytes)).toMatchObject({ status: 500, error: { code: "body-already-read" } });
  expect(files).toEqual([]);
});

test.each([
  ["raw", Buffer.from("café", "latin1")],
  ["text", Buffer.from("café")],
])("an upload that express.%s has kept exact arrives", async (parser, bytes) => {
  const { files, send } = await behindParsers(express[parser]({ type: "*/*" }));
  await send("text/plain", bytes);
  expect(await bytesOf(files[0])).toEqual(bytes);
});

test("a body that a framework keeps for itself is passed on, or else named as the cause", async () => {
  const { handle } = setUp();
  const origin = await listen(async (request, response) => {
    const parsed = await json(request);
    await handle(request, response, request.url.startsWith("/passed/") ? parsed : undefined);
  });
  const init = { method: "POST", headers: { "content-type": "application/json" }, body: RENDER };
  expect(await replyOf(fetch(`${origin}/passed/render`, init))).toMatchObject({ status: 200, html: "é" });
  expect((await replyOf(fetch(`${origin}/render`, init))).error.message).toContain("third argument");
});

test("under HTTP/2 the request has its host", async () => {
  const seen = [];
  const { handle } = setUp(({ url, headers }) => seen.push(url, headers.get("host")) && { formats: "all" });
  const server = createServer(handle);
  await once(server.listen(0, "127.0.0.1"), "listening");
  const host = `127.0.0.1:${server.address().port}`;
  const client = connect(`http://${host}`);
  onTestFinished(() => {
    client.destroy();
    server.close();
  });
  const stream = client.request({ ":method": "POST", ":path": "/render", "content-type": "application/json" });
  expect(JSON.parse(await text(stream.end(RENDER))).html).toBe("é");
  expect(seen).toEqual([`http://${host}/render`, host]);
});
