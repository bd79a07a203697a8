import { once } from "node:events";
import { createServer } from "node:http";
import { oembed } from "macrobridge/server";
import { COMMON_PROVIDERS } from "../packages/server/src/builtin/macros/oembed/common-providers.ts";
import { expect, test } from "./support/fixtures.ts";

const frame = (src, more = "") => `<iframe src="${src}" ${more}></iframe>`;
const POST = "did:plc:a1/app.bsky.feed.post/3k";

/** Each provider's answer has the shape that it documents. Only a width that is asked for makes a video large. */
const SITES = {
  youtube: [
    "https://youtu.be/1",
    (width = 200) => ({
      type: "video",
      width,
      height: (width * 9) / 16,
      html: frame("https://www.youtube.com/embed/1", 'allow="encrypted-media; camera"'),
    }),
  ],
  vimeo: [
    "https://vimeo.com/1",
    (width = 426) => ({
      type: "video",
      width,
      height: (width * 9) / 16,
      html: frame("https://player.vimeo.com/video/1", 'allow="encrypted-media"'),
    }),
  ],
  spotify: [
    "https://open.spotify.com/track/1",
    () => ({
      type: "rich",
      width: 456,
      height: 152,
      html: frame("https://open.spotify.com/embed/track/1", 'width="100%" allow="encrypted-media"'),
    }),
  ],
  soundcloud: [
    "https://soundcloud.com/a/b",
    () => ({ type: "rich", width: "100%", height: 166, html: frame("https://w.soundcloud.com/player/?url=1") }),
  ],
  bluesky: [
    "https://bsky.app/profile/a/post/3k",
    () => ({
      type: "rich",
      width: 600,
      height: null,
      html: `<blockquote data-bluesky-uri="at://${POST}">Hi</blockquote>`,
    }),
  ],
  flickr: [
    "https://flic.kr/p/1",
    () => ({ type: "rich", width: 500, height: null, html: '<div style="height:222px">Album</div>' }),
  ],
};

/** A player that needs its own storage and a referrer, and reports its height. */
const PLAYER = `<body><script>
  localStorage.volume = 1;
  const features = document.featurePolicy.allowedFeatures();
  document.body.append([document.referrer && "plays", ...["encrypted-media", "camera"].filter((name) => features.includes(name))].join(" "));
  parent.postMessage({ height: 333 }, "*");
</script>`;

test("the common providers' embeds play, at the right size, on the page and in the editor", async ({
  serve,
  open,
  page,
}) => {
  const mock = createServer((request, response) => {
    const { pathname, searchParams } = new URL(request.url, "http://mock");
    const width = Number(searchParams.get("maxwidth")) || undefined;
    response.end(JSON.stringify({ version: "1.0", ...SITES[pathname.slice(1)][1](width) }));
  });
  await once(mock.listen(0, "127.0.0.1"), "listening");
  const providers = Object.entries(COMMON_PROVIDERS).map(([name, provider]) => ({
    ...provider,
    endpoint: `http://127.0.0.1:${mock.address().port}/${name}`,
  }));
  // The players' pages are answered here, so no request leaves the browser.
  await page.route(/^https:/, (route) => route.fulfill({ contentType: "text/html", body: PLAYER }));
  const site = await serve({ macros: [oembed({ providers })] }, { headers: { "referrer-policy": "no-referrer" } });
  const source = Object.values(SITES)
    .map(([url]) => `<p>${url}</p>`)
    .join("");
  const { html } = await site.renderer.render(source).finally(() => mock.close());
  await page.setViewportSize({ width: 1200, height: 4500 });
  await page.evaluate((markup) => {
    window.fitEmbeds();
    document.getElementById("second").innerHTML = markup;
  }, html);
  await open(source, "full_html", { inPlace: true });

  for (const [index, text] of [
    "plays encrypted-media",
    "plays encrypted-media",
    "plays encrypted-media",
    "plays",
    "plays",
  ].entries())
    await expect(page.locator("#second iframe").nth(index).contentFrame().locator("body")).toHaveText(text, {
      useInnerText: true,
    });
  for (const id of ["second", "first"]) {
    const sizes = () =>
      page
        .locator(`#${id} iframe`)
        .evaluateAll((frames) => frames.map((one) => `${one.offsetWidth}x${one.offsetHeight}`));
    await expect.poll(sizes).toEqual(["640x360", "640x360", "640x152", "640x166", "600x333", "500x222"]);
  }
});
