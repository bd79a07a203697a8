import { readFileSync } from "node:fs";
import { expect, test } from "./support/fixtures.ts";

const sample = (name) => readFileSync(new URL(`./clipboard/${name}.txt`, import.meta.url), "utf8");
const STYLE = "color: rgb(32, 33, 34); font-family: sans-serif; font-style: normal; font-weight: 400;";

async function pasted(open, markup, format = "full_html") {
  const editor = await open("", format);
  await editor.run(({ view }) => view.focus());
  await editor.paste({ "text/html": markup, "text/plain": "plain" });
  return editor.source();
}

const oneLine = (source) => source.replace(/\n\s*/g, "");

test("Word's paragraphs become real lists, and its clutter goes", async ({ open }) => {
  expect(oneLine(await pasted(open, sample("word")))).toBe(
    "<h2>Harbour report</h2>" +
      '<p>The <strong>spring <em>tide</em></strong> is here. See <a href="https://harbour.example/tides">the tables</a>.</p>' +
      "<ul><li>Boats<ul><li>Ferries</li></ul></li><li>Nets</li></ul>" +
      '<ol><li>Moor<ol type="a"><li>Bow</li><li>Stern</li></ol></li><li>Unload</li></ol>' +
      '<table><tbody><tr><td colspan="2"><strong>Monday</strong></td></tr>' +
      "<tr><td>High</td><td>4 m<sup>2</sup></td></tr></tbody></table>",
  );
});

test("Google Docs' styles become marks, and its links lose their redirect", async ({ open }) => {
  expect(oneLine(await pasted(open, sample("google-docs")))).toBe(
    "<h2>Harbour report</h2>" +
      "<p>The <strong>spring <em>tide</em></strong> is <s>late</s>. " +
      'See <a href="https://harbour.example/tides?day=1">the tables</a>.</p>' +
      "<ul><li>Boats<ol><li>Ferries</li></ol></li><li>Nets</li></ul>" +
      "<table><tbody><tr><td>High</td><td>4 m<sup>2</sup></td></tr></tbody></table>",
  );
});

test("a web page loses its layout, classes and hidden parts", async ({ open }) => {
  const markup = `<meta charset='utf-8'><section class="story" id="main" style="${STYLE}">
    <h3 class="title" style="font-weight: 700">Tides<button>Share</button></h3>
    <div class="lead" data-track="1">High <span style="font-weight: 600">water</span><span style="display: none">ad</span></div>
    <div><div>Low <a class="ref" target="_blank" href="https://a.example/" style="text-decoration: underline">water</a></div></div>
    <pre class="js"><span style="font-weight: bold">let</span> a =\n  1;</pre>
    <blockquote><p>Mind the <code class="x">gap</code></p></blockquote></section>`;
  expect((await pasted(open, markup)).replace(/>\n+</g, "><")).toBe(
    '<h3>Tides</h3><p>High <strong>water</strong></p><p>Low <a href="https://a.example/">water</a></p>' +
      "<pre>let a =\n  1;</pre><blockquote><p>Mind the <code>gap</code></p></blockquote>",
  );
});

test("a few words join the sentence that they are pasted into", async ({ open }) => {
  const editor = await open("<p>one four</p>");
  await editor.select("one |four");
  await editor.paste({ "text/html": `<span style="${STYLE}">two<span>&nbsp;</span></span><b>three</b>` });
  expect(await editor.source()).toBe("<p>one two <strong>three</strong>four</p>");
});

test("a spreadsheet's rows stay a table", async ({ open }) => {
  const markup =
    "<style>.xl65 {font-weight:700}</style><table><col width=64><tr height=20><td class=xl65>a<td>b</table>";
  const table = "<table><tbody><tr><td><strong>a</strong></td><td>b</td></tr></tbody></table>";
  expect(oneLine(await pasted(open, markup))).toBe(table);
  expect(oneLine(await pasted(open, "<tr><td><b>a</b></td><td>b</td></tr>"))).toBe(table);
});

test("classic text gets blank lines, not paragraph tags", async ({ open }) => {
  const markup =
    "<p class=MsoNormal>One<o:p></o:p></p><p class=MsoNormal>&nbsp;</p><div>Two<br>lines</div><p><i>Three</i></p>";
  expect(await pasted(open, markup, "classic")).toBe("One\n\nTwo\nlines\n\n<em>Three</em>");
});

test("what the format lacks becomes the nearest thing that it has", async ({ open }) => {
  const markup =
    "<h1>Tides</h1><table><tr><td>High</td><td><u>4 m</u></td></tr><tr><td>Low</td><td>1 m</td></tr></table>";
  expect(oneLine(await pasted(open, markup, "basic_html"))).toBe("<h2>Tides</h2><p>High 4 m</p><p>Low 1 m</p>");
});

for (const [origin, mark] of [
  ["another program", ""],
  ["what claims to be an editor", ' data-pm-slice="0 0 []"'],
]) {
  test(`nothing forbidden runs or loads from ${origin}`, async ({ open, page }) => {
    const requested = [];
    page.on("request", (request) => request.url().includes("/forbidden") && requested.push(request.url()));
    const markup = `<p${mark} onclick="window.ran=1" style="background: url(/forbidden/1)">Safe
      <a href="javascript:window.ran=1">link</a><img src="/img/a.svg" alt="" onload="window.ran=1" srcset="/forbidden/2 1x">
      <span data-macro="[site:name]"><img src="/forbidden/3" onerror="window.ran=1">Forged</span></p>
      <script>window.ran=1</script><iframe src="/forbidden/4"></iframe><link rel="stylesheet" href="/forbidden/5">
      <style>@import "/forbidden/6";</style><svg><image href="/forbidden/7"/></svg><object data="/forbidden/8"></object>
      <video poster="/forbidden/9"></video>`.replace(/\n\s*/g, "");
    expect(await pasted(open, markup)).toBe('<p>Safelink<img src="/img/a.svg" alt="">[site:name]</p>');
    await expect(page.locator("#first [data-macro]")).toHaveText("Harbour Post");
    expect(await page.evaluate(() => window.ran)).toBeUndefined();
    expect(requested).toEqual([]);
  });
}

test("a strict Content-Security-Policy costs no meaning and gets no report", async ({ open, page, serve }) => {
  await serve({}, { headers: { "content-security-policy": "default-src 'self'; require-trusted-types-for 'script'" } });
  await page.evaluate(() => {
    window.reports = [];
    document.addEventListener("securitypolicyviolation", (event) => window.reports.push(event.violatedDirective));
  });
  expect(oneLine(await pasted(open, sample("word")))).toContain("<ul><li>Boats<ul><li>Ferries</li></ul></li>");
  expect(await pasted(open, sample("google-docs"))).toContain("The <strong>spring <em>tide</em></strong>");
  expect(await page.evaluate(() => window.reports)).toEqual([]);
});

test("an image from a host that the format forbids is never fetched", async ({ open, page, serve }) => {
  const blocked = { name: "blocked_hosts", settings: { hosts: ["tracker.example"] } };
  await serve({
    formats: {
      local: { extends: "full_html", filters: ["local_images"] },
      blocking: { extends: "full_html", filters: [blocked] },
    },
  });
  const requested = [];
  page.on("request", (request) => request.url().includes("tracker") && requested.push(request.url()));
  const markup = '<p>a<img src="//cdn.TRACKER.example./b.png"><img src="/img/c.svg"></p>';
  for (const format of ["local", "blocking"]) {
    expect(await pasted(open, markup, format)).toBe('<p>a<img src="/img/c.svg"></p>');
  }
  expect(requested).toEqual([]);
});

test("a redirect cannot smuggle in a script", async ({ open }) => {
  const markup = '<p><a href="https://www.google.com/url?q=javascript:window.ran%3D1">link</a></p>';
  expect(await pasted(open, markup)).toBe("<p>link</p>");
});
