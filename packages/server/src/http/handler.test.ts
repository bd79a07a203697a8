import express from "express";
import { assets, MacroError, tokens, toNodeHandler } from "macrobridge/server";
import { describe, expect, test } from "vitest";
import { jsonRequest, listen, rendererWith, replyOf } from "../../test/support/macros.ts";

const image = (id) => ({ id: String(id), uuid: `u-${id}`, type: "image", url: `/${id}.png`, path: "/srv/private" });

function setUp({ authorize = () => ({ formats: ["full_html"], context: { name: "Ann" } }), ...options } = {}) {
  const seen = { loads: [], searches: [], files: [] };
  const library = assets({
    load: (refs) => seen.loads.push(refs) && [image(1), image(2), { ...image(3), denied: true }],
    search: (search, { name }) => seen.searches.push({ ...search, name }) && { assets: [image(1)], next: "2" },
    upload(file) {
      if (file.name.endsWith(".exe")) throw new MacroError("Only images, please.");
      return seen.files.push(file) && image(4);
    },
    maxUploadBytes: 10,
    ...options,
  });
  const { renderer, errors } = rendererWith([library, tokens({ user: { name: ({ name }) => name } })], {
    limits: { requestBytes: 2000, sourceBytes: 500, batch: 3 },
  });
  const handler = renderer.handler({ authorize });
  return { ...seen, errors, handler, renderer, post: (...args) => replyOf(handler(jsonRequest(...args))) };
}

const upload = (name, body, headers = { "x-macrobridge-upload": "1" }) =>
  new Request(`http://localhost/macrobridge/upload?${new URLSearchParams({ format: "full_html", name })}`, {
    method: "POST",
    headers: { "content-type": "image/png", ...headers },
    body,
    duplex: "half",
  });

describe("authorize", () => {
  test("is required", () => expect(() => setUp().renderer.handler({})).toThrow("handler.authorize: is required"));

  test("decides the context, whatever the client says", async () => {
    const reply = await setUp().post("render", { source: "[user:name]", context: { name: "Admin" } });
    expect(reply).toEqual({ status: 200, html: "Ann", diagnostics: [], editability: "wysiwyg" });
  });

  test.each(["render", "open", "refresh", "preview", "entries", "assets"])("guards %s", async (route) => {
    const asked = [];
    const { post } = setUp({ authorize: (_, request) => void asked.push(request) });
    expect(await post(route, { draft: { title: "T" } })).toMatchObject({ status: 403, error: { code: "forbidden" } });
    expect(asked).toEqual([{ route, format: "full_html", draft: { title: "T" } }]);
    expect(await setUp().post(route, { format: "classic" })).toMatchObject({ error: { code: "format-forbidden" } });
  });

  test.each([() => true, () => Promise.reject(new Error("hunter2"))])(
    "that fails refuses, with no internals",
    async (authorize) => {
      const { post, errors } = setUp({ authorize });
      expect(await post("render", { source: "" })).toEqual({
        status: 500,
        error: { code: "internal-error", message: "The server could not handle the request." },
      });
      expect(errors).toHaveLength(1);
    },
  );
});

describe("a bad request is told the cause", () => {
  const raw = (init) => new Request("http://localhost/macrobridge/render", { method: "POST", ...init });
  const asJson = (body) => raw({ headers: { "content-type": "application/json" }, body });
  const previewOf = (item) => jsonRequest("preview", { macros: [{ source: "", ...item }] });

  test.each([
    [404, "no such route", jsonRequest("constructor")],
    [405, "must be POST", raw({ method: "GET" })],
    [415, "application/json", raw({ body: "{}" })],
    [400, "not valid JSON", asJson("{")],
    [400, "JSON object", asJson("[]")],
    [400, '"format" must be', asJson("{}")],
    [400, 'no format "nope"', jsonRequest("render", { format: "nope" })],
    [400, '"source" must be', jsonRequest("open", { source: 1 })],
    [400, '"mode" must be', jsonRequest("render", { source: "", mode: "raw" })],
    [400, '"draft" must be', jsonRequest("render", { draft: "x" })],
    [400, '"macros" must be', jsonRequest("preview")],
    [400, "not the name of an argument", previewOf({ changes: { 'a"]': 1 } })],
    [400, "single value", previewOf({ changes: { a: { b: 1 } } })],
    [400, '"ids" must be', jsonRequest("assets", { ids: [1] })],
    [400, '"limit" must be', jsonRequest("assets", { limit: 1e6 })],
    [400, '"query" must be', jsonRequest("assets", { query: {} })],
    [413, "requestBytes", jsonRequest("render", { source: "x".repeat(2000) })],
    [413, "sourceBytes", jsonRequest("render", { source: "x".repeat(501) })],
    [413, "sourceBytes", jsonRequest("open", { source: "x".repeat(501) })],
    [413, "batch", jsonRequest("preview", { macros: Array(4).fill({ source: "" }) })],
    [400, "x-macrobridge-upload", upload("a.png", "x", {})],
    [400, "file name", upload("../", "x")],
    [400, "empty", upload("a.png", "")],
    [413, "maxUploadBytes (10)", upload("a.png", "x".repeat(11))],
    [422, "Only images, please.", upload("a.exe", "x")],
  ])("%i: %s", async (status, cause, request) => {
    const { handler, errors, files } = setUp();
    expect(await replyOf(handler(request))).toMatchObject({
      status,
      error: { message: expect.stringContaining(cause) },
    });
    expect([...errors, ...files]).toEqual([]);
  });
});

test("previews come in order, share one load, and fail one by one", async () => {
  const { post, loads } = setUp();
  const macros = [
    { source: "[[asset:image:1 {}]]", changes: { alt: "One" } },
    { source: "[[asset:image:9 {}]]" },
    { source: "[user:name] and more" },
  ];
  expect((await post("preview", { macros })).results.map(({ preview }) => preview)).toMatchObject([
    { source: '[[asset:image:1 {"alt":"One"}]]', view: [["img", { alt: "One" }]] },
    { fieldErrors: { id: "There is no asset 9." } },
    { problem: "This is not one whole macro." },
  ]);
  expect(loads).toEqual([[{ id: "1" }, { id: "9" }]]);
});

describe("the picker's routes", () => {
  const summary = (id) => ({
    ...{ id, uuid: `u-${id}`, type: "image", title: `${id}.png`, thumbnailUrl: `/${id}.png` },
    source: `[[asset:image:${id} {"mode":"full"}]]`,
  });

  test("search goes through the host, and gives out summaries only", async () => {
    const { post, searches } = setUp();
    expect(await post("assets", { query: " pier ", type: "image", cursor: "1" })).toEqual({
      status: 200,
      assets: [summary("1")],
      next: "2",
    });
    expect(searches).toEqual([{ query: "pier", type: "image", cursor: "1", limit: 40, name: "Ann" }]);
  });

  test("lookup keeps the order, and leaves out what is missing or denied", async () => {
    const { assets } = await setUp().post("assets", { ids: ["2", "9", "3"], uuids: ["u-1"] });
    expect(assets).toEqual([summary("2"), summary("1")]);
  });

  test.each([
    ["media", '[[{"fid":"1","type":"media","attributes":{},"view_mode":"full"}]]'],
    ["drupal-media", '<drupal-media data-entity-type="media" data-entity-uuid="u-1"></drupal-media>'],
  ])("new assets can be written as %s", async (insertAs, source) => {
    const { post } = setUp({ insertAs });
    expect((await post("assets")).assets[0].source).toBe(source);
    expect((await post("render", { source })).html).toContain('src="/1.png"');
  });

  test("an upload reaches the host as a file with a plain name", async () => {
    const { handler, files } = setUp();
    const reply = await replyOf(handler(upload("..\\../.é\n.png", new Uint8Array([0, 255]))));
    expect(reply).toEqual({ status: 200, asset: summary("4") });
    expect(files).toMatchObject([{ name: "é.png", type: "image/png" }]);
    expect([...new Uint8Array(await files[0].arrayBuffer())]).toEqual([0, 255]);
  });

  test("an endless upload stops at the limit, and a refused one is not read", async () => {
    const endless = () => upload("a.png", new ReadableStream({ pull: (stream) => stream.enqueue(new Uint8Array(4)) }));
    expect((await setUp().handler(endless())).status).toBe(413);
    const refused = endless();
    expect((await setUp({ authorize: () => false }).handler(refused)).status).toBe(403);
    expect(refused.bodyUsed).toBe(false);
  });

  test("the catalog says what the host offers, and the rest is not found", async () => {
    const offered = async ({ post }) => (await post("open", { source: "" })).catalog.assets;
    const bare = setUp({ search: undefined, upload: undefined });
    expect(await offered(setUp())).toEqual({ search: true, upload: true, maxUploadBytes: 10 });
    expect(await offered(bare)).toEqual({ search: false, upload: false });
    expect((await bare.post("assets")).status).toBe(404);
    expect((await bare.handler(upload("a.png", "x"))).status).toBe(404);
  });
});

describe.each([
  ["node:http", (handle) => handle],
  ["Express", (handle) => express().use("/macrobridge", handle)],
  [
    "Express with body parsers",
    (handle) => express().use(express.json(), express.urlencoded()).use("/macrobridge", handle),
  ],
])("the adapter for %s", (_, mount) => {
  async function start() {
    const authorize = (request) => ({ formats: "all", context: { name: request.headers.get("x-user") } });
    const server = setUp({ authorize });
    const origin = await listen(mount(toNodeHandler(server.handler)));
    const send = async (request) => {
      const { method, headers, url } = request;
      return replyOf(fetch(url.replace("http://localhost", origin), { method, headers, body: await request.blob() }));
    };
    return { ...server, send, origin };
  }

  test("carries headers, text and files", async () => {
    const { send, files } = await start();
    const rendered = await send(jsonRequest("render", { source: "é [user:name]" }, { "x-user": "Bo" }));
    expect(rendered).toMatchObject({ status: 200, html: "é Bo" });
    expect((await send(upload("a.png", new Uint8Array([0, 255])))).status).toBe(200);
    expect(files[0].size).toBe(2);
  });

  test("answers refusals, and goes on serving", async () => {
    const { send, origin } = await start();
    expect((await send(jsonRequest("render", { source: "x".repeat(5000) }))).status).toBe(413);
    expect((await send(upload("a.png", new Uint8Array(3_000_000)))).status).toBe(413);
    expect((await fetch(`${origin}/macrobridge/render`)).headers.get("allow")).toBe("POST");
    expect((await send(jsonRequest("render", { source: "" }))).status).toBe(200);
  });
});
