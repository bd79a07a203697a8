// biome-ignore-all lint/suspicious/noTemplateCurlyInString: rules name their groups in this way
import { describe, expect, test } from "vitest";
import { cases, htmlIn, inFullHtml, rendererFor, withFilter } from "../../../test/support/formats.ts";

describe("escape_all", () =>
  cases(withFilter("escape_all"), [
    ["<b>&amp;</b>\r\n<!-- [site:name] -->", "&lt;b&gt;&amp;amp;&lt;/b&gt;\n&lt;!-- Harbour Post --&gt;"],
  ]));

describe("markdown", () =>
  cases(withFilter("markdown"), [
    [
      "**[site:name]** [a]([site:url]/a_b)",
      '<p><strong>Harbour Post</strong> <a href="https://harbour.example/a_b">a</a></p>\n',
    ],
    [
      "`[site:name]`\n\n```\n[tip]<b>\n```",
      "<p><code>[site:name]</code></p>\n<pre><code>[tip]&lt;b&gt;\n</code></pre>\n",
    ],
    ["[video](/v) ![caption](/a.png)", '<p><a href="/v">video</a> <img src="/a.png" alt="caption"></p>\n'],
    ["See [link to=/a](x)[/link]", '<p>See <a href="/a">(x)</a></p>\n'],
    ["    [site:name]", "<pre><code>[site:name]\n</code></pre>\n"],
    ['[tip title="*a*"]\n- b\n[/tip]', '<div class="tip" title="*a*"><ul>\n<li>b</li>\n</ul>\n</div>\n'],
    ["[a](javascript:go()) <script>go()</script>", "<p><a>a</a> </p>\n"],
  ]));

describe("align and caption", () =>
  cases(inFullHtml(), [
    ['<p class="a" data-align="right">a</p><p data-align="up">b</p>', '<p class="a align-right">a</p><p>b</p>'],
    [
      '<blockquote data-align="left" data-caption="By <em>Ann</em><script>go()</script>">a</blockquote>',
      '<figure class="caption align-left"><blockquote>a</blockquote><figcaption>By <em>Ann</em></figcaption></figure>',
    ],
    [
      '<p>a <a href="/"><video data-caption="V"></video></a></p>',
      '<p>a </p><figure class="caption"><a href="/"><video></video></a><figcaption>V</figcaption></figure>',
    ],
    [
      '<a href="/">see <video data-caption="V"></video></a>',
      '<a href="/">see <figure class="caption"><video></video><figcaption>V</figcaption></figure></a>',
    ],
    ['<video data-caption=""></video>', "<video></video>"],
    ['<ul><li data-caption="C">a</li></ul>', "<ul><li>a</li></ul>"],
  ]));

describe("list_classes", () =>
  cases(withFilter("list_classes", { prefix: "x", itemsPerRow: 2, prepend: "<i></i>" }), [
    [
      '<ol><li class="a">a</li><li>b</li><li>c</li></ol>',
      '<ol><li class="a x-item-01 first first-in-row"><i></i>a</li><li class="x-item-02"><i></i>b</li><li class="x-item-03 last first-in-row"><i></i>c</li></ol>',
    ],
  ]));

describe("heading_anchors", () => {
  cases(withFilter("heading_anchors"), [
    [
      "<h2>Ann’s café</h2>",
      '<h2 id="anns-café">Ann’s café<a class="heading-anchor" href="#anns-café" aria-label="Ann’s café">#</a></h2>',
    ],
  ]);
  cases(withFilter("heading_anchors", { link: false }), [
    [
      '<h2>A</h2><h3>A</h3><p id="a-2"></p><h2 id="own">A</h2><h2>?</h2>',
      '<h2 id="a">A</h2><h3 id="a-3">A</h3><p id="a-2"></p><h2 id="own">A</h2><h2 id="section">?</h2>',
    ],
  ]);
});

describe("lazy_images", () => {
  cases(withFilter("lazy_images"), [
    ['<img width="1" height="1">', '<img width="1" height="1" loading="lazy">'],
    '<img width="1"><img width="1" height="1" loading="eager">',
  ]);
  cases(withFilter("lazy_images", { requireSize: false }), [["<img>", '<img loading="lazy">']]);
});

describe("autolink", () => {
  const link = (text, href = text) => `<a href="${href}">${text}</a>`;
  cases(withFilter("autolink"), [
    ["See https://a.example/x_(y)?a=1&amp;b=2.", `See ${link("https://a.example/x_(y)?a=1&amp;b=2")}.`],
    [
      "(www.bücher.example), ann@example.org",
      `(${link("www.bücher.example", "https://www.bücher.example")}), ${link("ann@example.org", "mailto:ann@example.org")}`,
    ],
    ["[site:url]/contact", link("https://harbour.example/contact")],
    'example.org www.x //a.example <code>https://a.example</code><a href="/">https://a.example</a><i title="https://a.example"></i>',
  ]);
  cases(withFilter("autolink", { emails: false }), ["ann@example.org"]);
});

describe("verbatim_code", () =>
  cases(withFilter("verbatim_code"), [
    [
      '<pre><CODE class="js">if (a<b && c) "&amp;"</CODE></pre>',
      '<pre><code class="js">if (a&lt;b &amp;&amp; c) "&amp;amp;"</code></pre>',
    ],
    [
      "<code><script><!-- [site:name]</code> [site:name]",
      "<code>&lt;script&gt;&lt;!-- [site:name]</code> Harbour Post",
    ],
    ["<code>never closed <b>a</b>", "<code>never closed <b>a</b></code>"],
  ]));

describe("typography", () => {
  cases(withFilter("typography"), [
    [`"It's 'fine'," she said -- in the '90s --- and then...`, "“It’s ‘fine’,” she said – in the ’90s — and then…"],
    [
      `<p>"<em>a</em>" <b>Ann</b>'s ("b") "<code>c</code>"</p><p>"Wait--" ----</p>`,
      "<p>“<em>a</em>” <b>Ann</b>’s (“b”) “<code>c</code>”</p><p>“Wait–” ----</p>",
    ],
    `<pre>"a" -- <b>'b'</b>...</pre><kbd>--help</kbd><i title="'a' -- b...">https://xn--a.example/a--b...c</i><!-- "a" > -->`,
    ['[tip title="it\'s"]"[site:name]"[/tip]', '<div class="tip" title="it\'s">“Harbour Post”</div>'],
  ]);
  cases(withFilter("typography", { quotes: "german", dashes: "em-en", ellipses: false }), [
    [`"So 'ist's'" --...`, "„So ‚ist’s‘“ —..."],
  ]);
});

describe("rules", () => {
  const withRules = (...rules) => withFilter("rules", { sets: [{ name: "Test", rules }] });
  const subrules = [{ group: 1, pattern: "^=(.+)=$", flags: "m", replacement: "<h2>$1</h2>" }];
  cases(withRules({ pattern: "<mwiki>(.*?)</mwiki>", flags: "si", replacement: "$1", subrules }), [
    ["=Out=\n<MWIKI>=In [site:name]=\r\n=Too=</mwiki>", "=Out=\n<h2>In Harbour Post</h2>\n<h2>Too</h2>"],
  ]);
  cases(
    withRules({ pattern: "(?P<n>\\d+) USD(!)?", replacement: "$$${n}${1}0$2" }, { pattern: "\\$", replacement: "US$" }),
    [["5 USD", "US$550"]],
  );
  cases(withRules({ pattern: "go:(\\S+)", replacement: '<a href="$1" onclick="$1">$1</a><script>$1</script>' }), [
    ["go:javascript:x", "<a>javascript:x</a>"],
  ]);
  cases(withRules({ pattern: ".", replacement: "($0)" }), [
    ["a[site:name]😀\u{f0000}", "(a)(Harbour Post)(😀)(\u{f0000})"],
  ]);
  cases(withRules({ pattern: "^(a+)+$", replacement: "x" }), [`${"a".repeat(60)}!`]);

  test("sets and rules can be switched off, and given as JSON text", async () => {
    const rule = (pattern, enabled) => ({ pattern, replacement: "x", enabled });
    const sets = JSON.stringify([{ enabled: false, rules: [rule("a")] }, { rules: [rule("b", false), rule("c")] }]);
    expect(await withFilter("rules", { sets })("abc")).toBe("abx");
  });

  test("rules that grow without end fail, and the text stays", async () => {
    const sets = [{ rules: Array(9).fill({ pattern: ".+", replacement: "$0".repeat(200) }) }];
    const renderer = rendererFor({ filters: [{ name: "rules", settings: { sets } }] }, { onError() {} });
    expect(await renderer.render("a", { format: "test" })).toMatchObject({
      html: "a",
      diagnostics: [{ code: "filter-failed" }],
    });
  });
});

describe("bbcode", () => {
  cases(withFilter("bbcode"), [
    ["[B]a [i][site:name][/i][/b] <b>&", "<strong>a <em>Harbour Post</em></strong> &lt;b&gt;&amp;"],
    [
      "[url=[site:url]/a?b=1&c=2]a[/url] [url]www.a.example[/url]",
      '<a href="https://harbour.example/a?b=1&amp;c=2">a</a> <a href="https://www.a.example">www.a.example</a>',
    ],
    [
      '[url=javascript:go()]a[/url][img]/a" onerror="go()[/img]',
      '<a>a</a><img src="/a&quot; onerror=&quot;go()" alt="">',
    ],
    ["[list=a][*]a[list][*]b[/*][/list][*]c[/list]", '<ol type="a"><li>a<ul><li>b</li></ul></li><li>c</li></ol>'],
    ["[code]\n[b]a[/b] [site:name]\n[/code]", "<pre><code>[b]a[/b] [site:name]</code></pre>"],
    [
      "[color=red]a[/color][color=red;float:left]b[/color][size=150]c[/size]",
      '<span style="color: red">a</span>b<span style="font-size: 150%">c</span>',
    ],
    ["[b]a [/i] [u]b[/b][hr]", "<strong>a [/i] [u]b</strong><hr>"],
    '[x y="1" z]a[/x] a[0] [] [b]open "q" \\ [url=x y]',
  ]);
  cases(htmlIn({ extends: "classic", filters: ["bbcode"] }), [
    [
      '[quote="Ann Lee"]\na\n[/quote]\nb\nc',
      "<blockquote><p><cite>Ann Lee</cite></p>\n\n<p>a</p></blockquote>\n<p>b<br>\nc</p>",
    ],
  ]);
});

describe("textile", () => {
  cases(withFilter("textile"), [
    [
      `h2. *[site:name]*\n\n"a":[site:url]/a "[site:name]" [site:name]'s`,
      '<h2><strong>Harbour Post</strong></h2>\n<p><a href="https://harbour.example/a">a</a> “Harbour Post” Harbour Post’s</p>',
    ],
    ["@[site:name]@\n\nbc. [tip]<b>", "<p><code>[site:name]</code></p>\n<pre><code>[tip]&lt;b&gt;</code></pre>"],
    ['p{position:fixed}. "a":javascript:go <script>go()</script>', "<p><a>a</a> </p>"],
  ]);

  test("text that would keep the parser busy is shown as typed", async () => {
    const renderer = rendererFor({ filters: ["textile"] }, { limits: { macroMs: 50 }, onError() {} });
    const source = "(".repeat(20_000);
    expect(await renderer.render(source, { format: "test" })).toMatchObject({
      html: source,
      diagnostics: [{ code: "filter-failed" }],
    });
  });
});
