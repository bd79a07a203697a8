import { createRequire } from "node:module";
import { createRenderer, oembed } from "macrobridge/server";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { listen, rendererWith } from "../../../../test/support/macros.ts";

const VIDEO = {
  version: "1.0",
  type: "video",
  title: "Storm",
  width: 640,
  height: 360,
  html: "<script>play()</script>",
};
const CLIP = "https://www.videos.example/watch?v=1";
const answering = (answer) => (_, response) => response.end(JSON.stringify(answer));

/** Starts a provider on loopback. The addresses that it embeds are never fetched. */
async function setUp(listener = answering(VIDEO), { provider, ...options } = {}) {
  const requests = [];
  const origin = await listen((request, response) => {
    requests.push(new URL(request.url, "http://provider"));
    listener(request, response);
  });
  const urls = ["https://*.videos.example/watch*", "https://photos.example/*/p/*"];
  const macros = oembed({
    providers: [{ name: "Videos", endpoint: `${origin}/oembed.{format}`, urls, ...provider }],
    ...options,
  });
  return { ...rendererWith([macros]), requests, macros };
}

test("provider HTML goes into a sandbox without the page's origin", async () => {
  const { render, requests } = await setUp();
  const { html, diagnostics } = await render(`[embed width="320"]${CLIP}&amp;t=2[/embed]`);
  expect(html).toMatch(
    /^<div class="embed"><iframe sandbox="[^"]*" srcdoc="[^"]*play\(\)[^"]*" title="Storm" width="320" height="180"[^<>]*><\/iframe><\/div>$/,
  );
  expect(html).not.toContain("allow-same-origin");
  expect(diagnostics).toEqual([]);
  expect(requests.map(({ pathname, searchParams }) => [pathname, Object.fromEntries(searchParams)])).toEqual([
    ["/oembed.json", { url: `${CLIP}&t=2`, format: "json", maxwidth: "320" }],
  ]);
});

test("only a listed player keeps its own origin", async () => {
  const frameFor = async (host) => {
    const html = `<iframe src="https://${host}/1" onload="x()"></iframe>`;
    return (await setUp(answering({ ...VIDEO, html }), { provider: { playerHosts: ["player.example"] } })).page(CLIP);
  };
  expect(await frameFor("player.example")).toMatch(/allow-same-origin" src="https:\/\/player.example\/1" title/);
  expect(await frameFor("other.example")).not.toContain("allow-same-origin");
});

test.each([
  [
    { type: "photo", url: "https://photos.example/1.jpg", width: 20, height: 10 },
    '<img src="https://photos.example/1.jpg" alt="Videos" width="20" height="10">',
  ],
  [{ type: "link", title: "<Storm>" }, "&lt;Storm&gt;"],
])("an answer of type $type", async (answer, content) => {
  const { page } = await setUp(answering({ version: "1.0", ...answer }));
  expect(await page(CLIP)).toBe(`<div class="embed"><a href="${CLIP}">${content}</a></div>`);
});

describe("a bare address", () => {
  test.each([
    [`<p class="x"> ${CLIP} </p>`, "full_html"],
    [`<figure><div class="wp-block-embed__wrapper">\n${CLIP}\n</div></figure>`, "full_html"],
    ["One\r\n\r\nhttp://videos.example/watch/1\r\n\r\nTwo", "classic"],
    ["One\n\nhttps://photos.example/ann/p/1_2_3\n", "markdown"],
  ])("embeds in %j", async (source, format) => {
    expect(await (await setUp()).page(source, { format })).toContain("<iframe");
  });

  test.each([
    `<p>See ${CLIP}</p>`,
    `<p>${CLIP} is good</p>`,
    `<p><a href="${CLIP}">\n${CLIP}\n</a></p>`,
    `<pre>x\n${CLIP}\n</pre>`,
    "<p>https://videos.example/other</p>",
    "<p>https://videos.example.other.example/watch</p>",
    "<p>https://othervideos.example/watch</p>",
    "<p>https://videos.example@other.example/watch</p>",
    "<p>https://other.example/?.videos.example/watch</p>",
  ])("stays text in %j", async (html) => {
    const { render, requests } = await setUp();
    expect(await render(html)).toMatchObject({ html, diagnostics: [] });
    expect(requests).toEqual([]);
  });
});

test("an address that is not listed is never fetched, so nothing is discovered", async () => {
  let visits = 0;
  const other = await listen((_, response) => response.end(String(++visits)));
  const { render, requests } = await setUp();
  expect(await render(`[embed]${other}/page[/embed]`)).toMatchObject({
    html: `<p><a href="${other}/page">${other}/page</a></p>`,
    diagnostics: [{ code: "embed-unlisted" }],
  });
  expect([visits, requests.length]).toEqual([0, 0]);
});

describe("a failure gives a plain link", () => {
  const status = (code, headers) => (_, response) => response.writeHead(code, headers).end();
  test.each([
    ["has nothing", status(404)],
    ["is private", status(401)],
    ["status 500", status(500)],
    ["not oEmbed", (_, response) => response.end("<html>")],
    ["not oEmbed", answering({ type: "video" })],
    ["cannot be shown", answering({ ...VIDEO, html: undefined })],
    ["cannot be shown", answering({ ...VIDEO, type: "photo", url: "javascript:x" })],
    ["could not be reached", (request) => request.destroy()],
    ["maxBytes (500)", (_, response) => response.write("x".repeat(501))],
    ["timeoutMs (50)", () => {}, 50],
    ["timeoutMs (50)", (_, response) => response.write("{"), 50],
    ["too often", status(302, { location: "/again" })],
    ["not listed", status(302, { location: "data:application/json,{}" })],
  ])("%s", async (cause, listener, timeoutMs = 4000) => {
    const { render } = await setUp(listener, { maxBytes: 500, timeoutMs });
    expect(await render(`<p>${CLIP}</p>`)).toMatchObject({
      html: `<p><a href="${CLIP}">${CLIP}</a></p>`,
      diagnostics: [{ code: "embed-failed", message: expect.stringContaining(cause) }],
    });
  });
});

test("redirects go only to listed hosts", async () => {
  let visits = 0;
  const other = await listen((request, response) => ++visits && answering(VIDEO)(request, response));
  const redirect = (_, response) => response.writeHead(307, { location: other }).end();
  expect(await (await setUp(redirect)).codes(CLIP)).toEqual(["embed-failed"]);
  expect(visits).toBe(0);
  const listed = await setUp(redirect, { provider: { redirectHosts: [new URL(other).host] } });
  expect(await listed.page(CLIP)).toContain("<iframe");
});

test("an answer is kept for its cache_age, and the page for no longer", async () => {
  vi.useFakeTimers({ toFake: ["Date"] });
  onTestFinished(() => vi.useRealTimers());
  const { macros, requests } = await setUp(answering({ ...VIDEO, cache_age: "600" }));
  const renderer = createRenderer({ macros: [macros] });
  const ageAfter = async (seconds, source) => {
    vi.setSystemTime(Date.now() + seconds * 1000);
    return [(await renderer.render(source)).cache.maxAge, requests.length];
  };
  expect(await ageAfter(0, `${CLIP}\n[embed]${CLIP}[/embed]`)).toEqual([600, 1]);
  expect(await ageAfter(500, CLIP)).toEqual([100, 1]);
  expect(await ageAfter(101, CLIP)).toEqual([600, 2]);
});

test("a cache_age of 0 is not kept", async () => {
  const { page, requests } = await setUp(answering({ ...VIDEO, cache_age: 0 }));
  await page(CLIP);
  await page(CLIP);
  expect(requests).toHaveLength(2);
});

test("a page of many embeds asks for a few at a time", async () => {
  let [open, most] = [0, 0];
  const { page } = await setUp(
    (request, response) => {
      most = Math.max(most, ++open);
      setTimeout(() => open-- && answering(VIDEO)(request, response), 5);
    },
    { timeoutMs: 4900 },
  );
  const source = Array.from({ length: 40 }, (_, index) => `<p>${CLIP}${index}</p>`).join("");
  expect((await page(source)).match(/<iframe/g)).toHaveLength(40);
  expect(most).toBeLessThanOrEqual(16);
});

test.each([
  [{ endpoint: "/oembed" }, "endpoint"],
  [{ urls: [] }, "urls"],
  [{ urls: ["https://*/*"] }, "urls[0]"],
  [{ urls: ["https://videos.example*"] }, "urls[0]"],
])("a provider with %j is refused", (wrong, path) => {
  const provider = { name: "V", endpoint: "https://v.example/oembed", urls: ["https://v.example/*"], ...wrong };
  expect(() => oembed({ providers: [provider] })).toThrow(`oembed.providers[0].${path}: `);
});

describe("a provider that fails", () => {
  async function flaky(failure) {
    vi.useFakeTimers({ toFake: ["Date"] });
    onTestFinished(() => vi.useRealTimers());
    const site = await setUp((request, response) =>
      site.requests.length === 1 ? answering({ ...VIDEO, cache_age: 10 })(request, response) : failure(response),
    );
    await site.page(CLIP);
    const pageAfter = (seconds, source = CLIP) => {
      vi.setSystemTime(Date.now() + seconds * 1000);
      return site.page(source);
    };
    return { ...site, pageAfter };
  }

  test.each(["600", "date"])(
    "for a while keeps its last answer, and is left alone for Retry-After: %s",
    async (wait) => {
      const until = () => (wait === "date" ? new Date(Date.now() + 600_000).toUTCString() : wait);
      const { pageAfter, requests } = await flaky((response) =>
        response.writeHead(503, { "retry-after": until() }).end(),
      );
      expect(await pageAfter(11)).toContain("<iframe");
      expect(await pageAfter(500)).toContain("<iframe");
      expect(await pageAfter(0, `${CLIP}2`)).not.toContain("<iframe");
      expect(requests).toHaveLength(2);
      expect(await pageAfter(101)).toContain("<iframe");
      expect(requests).toHaveLength(3);
    },
  );

  test("to find the address any more loses its embed", async () => {
    const { pageAfter } = await flaky((response) => response.writeHead(404).end());
    expect(await pageAfter(11)).not.toContain("<iframe");
  });
});

test.each([
  [{ width: "100%", height: 166 }, 'width="100%" height="166" style'],
  [
    { width: 456, height: 152, html: '<iframe width="100%" src="https://a.example/"></iframe>' },
    'width="100%" height="152" style',
  ],
  [{ type: "rich", width: 600, height: null }, 'width="600" height="400" class="embed-fits"'],
  [{ type: "rich", width: null, height: null }, 'width="550" height="400" class="embed-fits"'],
  [{ width: 1280, height: 720 }, 'width="640" height="360" style="max-width:100%; height:auto; aspect-ratio:640/360"'],
])("an answer of the size %j", async (size, attributes) => {
  expect(await (await setUp(answering({ ...VIDEO, ...size }))).page(CLIP)).toContain(attributes);
});

test("the registry loads as it is, and its addresses come alive", async () => {
  const providers = createRequire(import.meta.url)("oembed-providers");
  const asked = [];
  vi.stubGlobal("fetch", async (address) => {
    asked.push(address.origin + address.pathname);
    return Response.json({ ...VIDEO, html: '<iframe src="https://www.youtube.com/embed/1"></iframe>' });
  });
  onTestFinished(() => vi.unstubAllGlobals());
  const { page } = rendererWith([oembed({ providers })]);
  expect(await page("<p>https://youtu.be/1</p><p>https://a.b.flickr.com/x/y</p>")).toContain("allow-same-origin");
  expect(asked).toEqual(["https://www.youtube.com/oembed", "https://www.flickr.com/services/oembed/"]);
});

test("an unknown provider's name is refused with the known ones", () => {
  expect(() => oembed({ providers: ["youtub"] })).toThrow(/providers\[0\].*"youtube"/);
});

describe("with no provider", () => {
  const { render, page } = rendererWith([]);

  test("WordPress's embed block is a link, with a warning", async () => {
    expect(await render(`<figure><div class="wp-block-embed__wrapper">\n${CLIP}\n</div></figure>`)).toMatchObject({
      html: `<figure><div class="wp-block-embed__wrapper"><p><a href="${CLIP}">${CLIP}</a></p></div></figure>`,
      diagnostics: [{ code: "embed-unlisted" }],
    });
  });

  test.each([
    ["[embed]https://a.example/song.mp3[/embed]", "<audio"],
    ["<p>https://a.example/storm.WebM?t=1</p>", "<video"],
    [
      '[video mp4="/a.mp4"]<source type="video/webm" src="/a.webm" />[/video]',
      '<source src="/a.webm" type="video/webm">',
    ],
  ])("%s is a player", async (source, part) => expect(await page(source)).toContain(part));
});
