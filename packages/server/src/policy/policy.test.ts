import { describe, expect, test } from "vitest";
import { cases, inFullHtml, rendererFor, withPolicy } from "../../test/support/formats.ts";

describe("an allow-list in HTML Purifier's spelling", () =>
  cases(withPolicy({ allow: "a[href|title], em,p,\n*[lang], table, tr, td" }), [
    '<p lang="de"><a href="/x" title="T"><em>a</em></a></p>',
    ['<P CLASS="x"><B>a</B></P>', "<p>a</p>"],
    ["<table><tr><td>a</table>", "<table><tbody><tr><td>a</td></tr></tbody></table>"],
    ["<div>one</div><div>two</div>three<!-- note -->", "one two three"],
    ["a<style>p{}</style><textarea>t</textarea><svg><text>s</text></svg>b", "ab"],
    ["<object>fallback</object> <o:p>Word</o:p> <ann@example.org>hi", "fallback Word hi"],
  ]));

describe("an allow-list in Drupal's spelling", () =>
  cases(
    withPolicy({
      allow: `<a href hreflang> <ol start type='1 A I'> <li> <h2 id='jump-*'> <p data-* class="a"> <p class="b"> <br />`,
    }),
    [
      '<ol start="3" type="A"><li>a</li></ol>',
      ['<ol type="a"></ol>', "<ol></ol>"],
      ['<h2 id="top" lang="de"><u>Hi</u></h2><h2 id="jump-1">x</h2>', '<h2 lang="de">Hi</h2><h2 id="jump-1">x</h2>'],
      ['<p class="a c b" data-x="1" dir="up">a<br></p>', '<p class="a b" data-x="1">a<br></p>'],
    ],
  ));

describe("an allow-list that names what is dangerous", () =>
  cases(
    withPolicy({
      allow: "*[*], a[onclick], p, img, script, style, iframe[srcdoc], object, base, meta, form, button",
      schemes: ["https", "data"],
    }),
    [
      ["<script>go()</script><style>p{}</style><base href=/x><meta http-equiv=refresh>a", "a"],
      ['<a onclick="go()" ONFOCUS="go()" data-macro="[x]" data-hx-on:click="go()">a</a>', "<a>a</a>"],
      ['<a href=" JaVa&#9;Script&colon;go()">a</a><a href="&#1;vbscript:go">b</a>', "<a>a</a><a>b</a>"],
      [
        '<form action="javascript:go()"><button formaction="javascript:go()">a</button></form>',
        "<form><button>a</button></form>",
      ],
      ['<iframe sandbox srcdoc="x"></iframe><a href="data:text/html,x">a</a>', "<a>a</a>"],
      [
        '<img src="data:image/svg+xml;base64,AA=="><img src="data:image/png;base64,AA==">',
        '<img><img src="data:image/png;base64,AA==">',
      ],
    ],
  ));

describe("ordinary content", () =>
  cases(inFullHtml(), [
    '<img src="a.png" alt=""><img src="b.png" alt="Figure: pier" title="javascript: a language">',
    '<a href="tel:+44 20 7946 0000">a</a><a href="https://bücher.example/straße?q=é#ü">b</a><a href="/wiki/Help:Links">c</a>',
    '<img srcset="/w_1,h_2/a.png 1x,/b.png   2x" sizes="(min-width: 1px) 9px">',
    '<!-- wp:quote {"a":1} --><p class="x">a&nbsp;&amp;&lt;</p><!-- <b>old</b> -->',
    "<pre>\n\nfirst line is blank</pre>",
    "<ul><ul><li>a</li></ul></ul><span><div>b</div></span>",
  ]));

describe("comments", () =>
  cases(inFullHtml(), [
    ["<!--[if IE]><script>go()</script><![endif]-->a", "a"],
    ['<!--#exec cmd="ls" --><!-- </textarea><img src=x onerror=go()> -->a', "a"],
  ]));

describe("an element that is not allowed", () => {
  const source = '<p>List<Item a="[site:name]"> of <em>x</em></Item><script>a<b</script></p>';
  test.each([
    ["unwrap", "<p>List of <em>x</em></p>"],
    ["drop", "<p>List</p>"],
    ["escape", '<p>List&lt;Item a="[site:name]"&gt; of <em>x</em>&lt;/Item&gt;&lt;script&gt;a&lt;b&lt;/script&gt;</p>'],
    [{ "*": "escape", item: "unwrap", script: "drop" }, "<p>List of <em>x</em></p>"],
  ])("%j", async (disallowed, expected) => {
    const render = withPolicy({ allow: "p, em", disallowed });
    expect(await render(source)).toBe(expected);
    expect(await render(source, { mode: "edit" })).toBe(expected);
  });

  test("shows only the tags that were written", async () => {
    const render = withPolicy({ allow: "p", disallowed: "escape" });
    expect(await render("<p><b>a<p>b")).toBe("<p>&lt;b&gt;a</p><p>b</p>");
    expect(await render("<table><tr><td>a</table>")).toBe("&lt;table&gt;&lt;tr&gt;&lt;td&gt;a&lt;/table&gt;");
  });

  test("is reported where it stands", async () => {
    const { diagnostics } = await rendererFor({ policy: { allow: "p" } }).render('<p id="a">\n <u>b</u>', {
      format: "test",
    });
    expect(diagnostics).toMatchObject([
      { code: "attribute-not-allowed", line: 1, column: 1 },
      { code: "element-not-allowed", line: 2, column: 2 },
    ]);
  });
});

describe("forbid and alsoAllow", () =>
  cases(inFullHtml({ forbid: "img, a[target], *[style]", alsoAllow: "button[type]" }), [
    [
      '<a href="/" target="_blank" style="color:red"><img src="a"></a><button type="button">b</button>',
      '<a href="/"></a><button type="button">b</button>',
    ],
  ]));

test("what a site forbids stays forbidden whatever a format adds", async () => {
  const render = inFullHtml({ forbid: "blockquote, b[title]" }, { policy: { forbid: "b" } });
  expect(await render("<blockquote><b>a</b></blockquote>")).toBe("a");
});

describe("typed attributes", () => {
  const even = (value) => Number(value) % 2 === 0;
  test.each([
    [
      { type: "enum", values: ["wide", "Tall"] },
      { wide: "wide", TALL: "Tall", huge: null },
    ],
    ["boolean", { "": "", v: "v", false: null }],
    ["text", { "a: b": "a: b", "": "" }],
    ["id", { "café-1": "café-1", "1 a": null }],
    [
      { type: "pixels", max: 100 },
      { 20: "20", "20px": "20", 101: null, "5%": null },
    ],
    ["length", { "50%": "50%", "7px": "7", "2em": null }],
    [
      { type: "number", min: -1 },
      { "-0.5": "-0.5", "-2": null, "1e9": null },
    ],
    ["tokens", { "a b-c": "a b-c", "a (b)": "a", "(": null }],
    [{ type: "tokens", values: ["x-*"] }, { "x-1 y": "x-1" }],
    ["color", { "#abc": "#abc", ff0000: "#ff0000", Teal: "Teal", "rgb(1 2 3)": "rgb(1 2 3)", loud: null }],
    ["url", { "/a": "/a", "javascript:go()": null }],
    [even, { 2: "2", 3: null }],
    [(value) => new URL(value).host, { "https://a.example/": "a.example", broken: null }],
  ])("%j", async (type, values) => {
    const render = withPolicy({ elements: { "x-box": { attributes: { v: type } } } });
    for (const [written, value] of Object.entries(values)) {
      expect(await render(`<x-box v="${written}"></x-box>`)).toBe(
        `<x-box${value === null ? "" : ` v="${value}"`}></x-box>`,
      );
    }
  });

  test("a host's function cannot let a script URL through", async () => {
    const render = withPolicy({ elements: { a: { attributes: { href: () => "javascript:go()" } } } });
    expect(await render('<a href="/">a</a>')).toBe("<a>a</a>");
  });
});

describe("a host's elements", () => {
  const elements = {
    "x-note": { display: "block", children: "flow", excludes: ["x-note", "img", "tr"] },
    "x-label": { children: "inline" },
    "x-icon": { children: "empty", attributes: { name: { type: "id", required: true } } },
    "x-tabs": { display: "block", children: { required: ["x-tab"] } },
    "x-tab": { display: "block" },
    "x-key": { children: { optional: ["#text", "em"] } },
  };
  cases(inFullHtml({ elements }), [
    ["<p>a<x-note>b</x-note>c</p>", "<p>a</p><x-note>b</x-note><p>c</p>"],
    ['<x-note>a <b><x-note>b</x-note><img src="i"></b></x-note>', "<x-note>a <b>b </b></x-note>"],
    ["<x-note><table><tr><td>a<td>b</table></x-note>", "<x-note>a b<table> <tbody> </tbody></table></x-note>"],
    ["<x-label>a<div>b</div><ul><li>c<li>d</ul></x-label>", "<x-label>a b c d</x-label>"],
    ['<p><x-icon name="sun"/> Sunny</p>', '<p><x-icon name="sun"></x-icon> Sunny</p>'],
    ['<x-icon name="?">a</x-icon>', "a"],
    ["<x-tabs>a<x-tab>b</x-tab><p>c</p></x-tabs>", "a<x-tabs><x-tab>b</x-tab></x-tabs><p>c</p>"],
    ["<x-tabs><p>a</p></x-tabs>", "<p>a</p>"],
    ["<x-key>a<b><em>b</em></b></x-key><x-key></x-key>", "<x-key>a<em>b</em></x-key><x-key></x-key>"],
  ]);

  test("are offered to the editor, and what is dangerous is not", () => {
    const renderer = rendererFor({ policy: { allow: "a[href|onclick|id], script, iframe", ids: false, elements } });
    const { elements: offered } = renderer.describe().formats.find(({ name }) => name === "test");
    expect(offered).toEqual({
      a: ["href"],
      "x-note": [],
      "x-label": [],
      "x-icon": ["name"],
      "x-tabs": [],
      "x-tab": [],
      "x-key": [],
    });
  });
});

describe("nesting that a browser would rearrange", () => {
  cases(inFullHtml(), [
    ['<a href="/a">see [link to=/b]this[/link]</a>', '<a href="/a">see this</a>'],
    ['[link to=/b]<a href="/a">in</a>[/link]', '<a href="/b">in</a>'],
    ["<p>a [raw]<div>b</div>[/raw] c</p>", "<p>a </p><div>b</div><p> c</p>"],
    ["<h2>a [raw]<h3>b</h3>[/raw]</h2>", "<h2>a b</h2>"],
    ["<li>a</li> <li>b</li><dd>c</dd>", "<ul><li>a</li> <li>b</li></ul><dl><dd>c</dd></dl>"],
    ["<ul><li>a [raw]<li>b[/raw]</li></ul>", "<ul><li>a <ul><li>b</li></ul></li></ul>"],
    ["<ul>[raw]<li>b</li>[/raw]</ul>", "<ul><li>b</li></ul>"],
  ]);
  cases(withPolicy({ allow: "table, tr, td, li, p" }), [
    [
      "<table><caption>c</caption><thead><tr><th>h<td>d</table>",
      "c h<table> <tbody><tr><td>d</td></tr></tbody></table>",
    ],
    ["<ul><li>a<li>b</ul>", "a b"],
  ]);
  cases(withPolicy({ allow: "tr, td" }), [["<table><tr><td>a<td>b<tr><td>c</table>", "a b c"]]);
});

test("an empty macro's wrapper does not stay among a table's rows", async () => {
  const html = await withPolicy({ allow: "table, tr" })("<table><tr><td>[raw][/raw]</table>", { mode: "edit" });
  expect(html).toMatch(/^<(div|span) [^>]*><\/\1><table>/);
});

describe("style", () => {
  const style = (css) => `<p style="${css}">a</p>`;
  cases(inFullHtml(), [
    style("color:var(--wp--preset--color--red, #f00);aspect-ratio:16/9;grid-template-columns:[a] repeat(2,1fr);"),
    style("background:url(/a;b.png) , url( 'b c.png' );writing-mode:vertical-rl;font-family:'A;B' !important"),
    [style("color:red;position:fixed;top:0"), style("color:red")],
    [style("width:expression(go());color:red"), style("color:red")],
    [style("width:e\\78pression(go());background:u\\72l(javascript:go)"), "<p>a</p>"],
    [style("background:url('java\\73 cript:go()');behavior:url(x.htc)"), "<p>a</p>"],
    [style("--u:'//t.example';background:image-set(var(--u) 1x)"), style("--u:'//t.example'")],
    [style("color:red;margin:calc(1px;color:blue"), style("color:red")],
    [style("color:red}p{color:blue;font-family:'open"), "<p>a</p>"],
  ]);
  cases(inFullHtml({ styles: ["color", "margin-*"] }), [
    [style("COLOR:red;margin-top:0;float:left"), style("COLOR:red; margin-top:0")],
  ]);
  cases(inFullHtml({ styles: ["default", "position"] }), [style("position:relative;float:left")]);
});

describe("iframes", () => {
  const frame = (src) => `<iframe src="${src}"></iframe>`;
  cases(inFullHtml({ iframeHosts: ["video.example/embed/", "*.maps.example"] }), [
    frame("https://video.example/embed/1?t=2"),
    frame("//eu.maps.example/x"),
    ...[
      "https://video.example/other",
      "https://video.example/embed/%2e%2e/other",
      "https://video.example/embed\\..\\other",
      "https://video.example.evil.example/embed/",
      "https://video.example@evil.example/embed/",
      "https://evil.example\\@video.example/embed/",
      "https://video.example:8443/embed/",
      "https://evilmaps.example/",
      "/embed/1",
    ].map((src) => [frame(src), ""]),
    [
      '<iframe src="//eu.maps.example/" srcdoc="x" sandbox allow="camera *; fullscreen"><b>x</b></iframe>',
      '<iframe src="//eu.maps.example/" sandbox="" allow="fullscreen"></iframe>',
    ],
  ]);
  cases(inFullHtml(), [[frame("https://video.example/"), ""]]);
});

describe("SVG and MathML", () => {
  cases(inFullHtml(), [
    '<svg viewBox="0 0 8 4"><title>T</title><linearGradient id="g"></linearGradient><path d="M0 0" fill="url(#g)"></path><use href="#g"></use></svg>',
    '<math display="block"><mfrac><mi>a</mi><mn>2</mn></mfrac></math>',
    [
      '<svg onload="go()"><script>go()</script><a xlink:href="javascript:go()"><set attributeName="href"/>a</a></svg>',
      "<svg><a>a</a></svg>",
    ],
    [
      '<svg><use href="/other.svg#a"/><path fill="url(//t.example)"/><foreignObject><p>a</p></foreignObject></svg>',
      "<svg><use></use><path></path></svg>",
    ],
    ["<svg><desc><p>a</p></desc></svg><circle>b</circle>", "<svg><desc>a</desc></svg>b"],
    ['<math><mtext><table><mglyph><style><img src=x onerror="go()">', "<math><mtext></mtext></math>"],
  ]);
  cases(inFullHtml({ svg: false, mathml: false }), [["<svg><circle/></svg><math><mi>x</mi></math>", "x"]]);
  cases(withPolicy({ allow: "svg[viewBox], circle[r]" }), [
    [
      '[tip]<svg viewBox="0 0 8 4"><circle r="1"/><circle r="2"/><rect/></svg> Two[/tip]',
      '<div class="tip" title=""><svg viewBox="0 0 8 4"><circle r="1"></circle><circle r="2"></circle></svg> Two</div>',
    ],
  ]);
});

describe("ids", () => {
  cases(inFullHtml({ ids: false }), [['<p id="a"><a name="b">c</a></p>', "<p><a>c</a></p>"]]);
  cases(inFullHtml({ ids: { blocked: ["main", "nav-*"] } }), [
    [
      '<p id="main"></p><p id="nav-1"></p><p id="ok"></p>[raw]<i id="main"></i>[/raw]',
      '<p></p><p></p><p id="ok"></p><i></i>',
    ],
  ]);
  cases(inFullHtml(), [
    [
      '<i id="a"></i><i id="a"></i><i id="a-2"></i>[raw]<i id="a"></i>[/raw]',
      '<i id="a"></i><i id="a-3"></i><i id="a-2"></i><i id="a-4"></i>',
    ],
  ]);
  cases(inFullHtml({ ids: { prefix: "u-" } }), [
    [
      '<a href="#é">a</a><a href="#%C3%A9">b</a><a href="#comments">c</a><i id="é"></i>',
      '<a href="#u-é">a</a><a href="#u-%C3%A9">b</a><a href="#comments">c</a><i id="u-é"></i>',
    ],
    ['<label for="x" aria-describedby="y z">a</label>', '<label for="u-x" aria-describedby="u-y u-z">a</label>'],
    [
      '<img usemap="#m"><map name="m"></map><svg><mask id="k"></mask><g mask="url(#k)"></g></svg>',
      '<img usemap="#u-m"><map name="u-m"></map><svg><mask id="u-k"></mask><g mask="url(#u-k)"></g></svg>',
    ],
  ]);

  test("are prefixed once for each document, those of filters too", async () => {
    const policy = { ids: { prefix: "u-", perDocument: true } };
    const renderer = rendererFor({
      extends: "full_html",
      policy,
      filters: [{ name: "heading_anchors", settings: { link: false } }, "typography"],
    });
    const render = async (documentId, mode) =>
      (await renderer.render('<a href="#go">...</a><h2>Go</h2>', { format: "test", documentId, mode })).html;
    expect(await render("7")).toBe('<a href="#u-7-go">…</a><h2 id="u-7-go">Go</h2>');
    expect(await render("a b")).toContain('id="u-a_20_b-go"');
    expect(await render("7", "edit")).toBe('<a href="#u-7-go">...</a><h2 id="u-7-go">Go</h2>');
  });
});

describe("obsolete markup", () => {
  const source =
    '<center><font color="red" size="+1" face="Times New Roman, serif">a</font></center><p align="right" style="color:red">b</p><hr width="50%">';
  const font = `<span style="color: red; font-size: large; font-family: 'Times New Roman', serif">a</span>`;
  test.each([
    ["none", source],
    ["light", `<div style="text-align: center">${font}</div><p align="right" style="color:red">b</p><hr width="50%">`],
    [
      "heavy",
      `<div style="text-align: center">${font}</div><p style="text-align: right; color:red">b</p><hr style="width: 50%">`,
    ],
    [
      { level: "medium", remove: ["center", "align"], add: ["width"] },
      `<center>${font}</center><p align="right" style="color:red">b</p><hr style="width: 50%">`,
    ],
  ])("at %j", async (modernize, expected) => expect(await inFullHtml({ modernize })(source)).toBe(expected));

  cases(inFullHtml({ modernize: "medium" }), [
    [
      '<img align="left" hspace="4"><strike>a</strike>',
      '<img style="float: left; margin-left: 4px; margin-right: 4px"><s>a</s>',
    ],
    [
      '<table align="center" bgcolor="ffcc00"></table>',
      '<table style="margin-left: auto; margin-right: auto; background-color: #ffcc00"></table>',
    ],
    [
      `<font color="red;float:left" face="a';float:left">a</font>`,
      `<span style="font-family: 'a;float:left'">a</span>`,
    ],
  ]);
  cases(withPolicy({ allow: "p[align]", modernize: "heavy" }), ['<p align="right">kept, as style is not allowed</p>']);
});

describe("a macro's output", () =>
  cases(withPolicy({ allow: "" }), [
    [
      '[raw]<section style="position:absolute" hx-get="/x">a</section>[/raw]',
      '<section style="position:absolute" hx-get="/x">a</section>',
    ],
    ['[raw]<script>go()</script><b onclick="go()" style="position:fixed;width:expression(1)">a</b>[/raw]', "<b>a</b>"],
    ['[link to="javascript:go()"]', "<a>more</a>"],
    [
      '[raw]<iframe sandbox="allow-scripts" srcdoc="x"></iframe>[/raw]',
      '<iframe sandbox="allow-scripts" srcdoc="x"></iframe>',
    ],
    [
      '[raw]<iframe sandbox="allow-Same-origin" srcdoc="x"></iframe><iframe srcdoc="x"></iframe>[/raw]',
      '<iframe sandbox="allow-Same-origin"></iframe><iframe></iframe>',
    ],
    ['[raw]<iframe src="data:image/png;base64,AA=="></iframe>[/raw]', "<iframe></iframe>"],
  ]));

describe("XHTML", () => {
  const render = inFullHtml({ alsoAllow: "o:p, *[xmlns|v:x]" });
  cases(
    (source) => render(source, { output: "xhtml" }),
    [
      [
        'a&nbsp;<br><img alt="a\nb"><video controls></video>',
        'a&#160;<br /><img alt="a&#10;b" /><video controls=""></video>',
      ],
      ["<!-- a -- b --->\u0001\ud800😀", "<!-- a - - b - -->\ufffd\ufffd😀"],
      ['<o:p><b xmlns="urn:x" v:x="1">a</b></o:p>', "<b>a</b>"],
      [
        '<svg><use xlink:href="#a"/></svg>',
        '<svg xmlns="http://www.w3.org/2000/svg"><use xmlns:xlink="http://www.w3.org/1999/xlink" xlink:href="#a"></use></svg>',
      ],
    ],
  );
});
