const IMAGE = '<img src="../img/a.svg" alt="A" width=40>';
const CUT_AND_PASTE = ["Control+x", "Control+v"];
const same = (name, source, at, steps = CUT_AND_PASTE) => ({ name, source, at, steps, saved: source });
const all = (name, source, at) => same(`all of a text with ${name}`, source, at, ["Control+a", ...CUT_AND_PASTE]);

/** In the shape of the caret's cases. They use the system's clipboard, so they run one at a time in each browser. */
export const CLIPBOARD_CASES = [
  same("words with a token and an image", `<p>a [site:name] ${IMAGE} b</p>`, "|a @ @ b|"),
  same("blocks around a rule", "<p>Hi [site:name]</p>\n<hr>\n<p class=end>b</p>", "|Hi @@b|"),
  same("from the middle of one block to that of another", "<h2>one</h2>\n<p>two</p>\n<P>three</P>", "o|netwothr|ee"),
  same("two of three items", "<ol>\n<li>a</li>\n<li>b</li>\n<li>c</li>\n</ol>", "|bc|"),
  all("a player and a comment", '<p>a<!-- note --></p>\n<video src="v.webm" controls></video>\n<!--more-->\n', "a|"),
  all("forbidden and misnested markup", "<p onclick=x()>a</p><script>x()</script><p><b><i>b</b></i></p>", "a|"),
  all("a table in a macro", "\n[tip]<table><tr><td>a<td>b</table>[/tip]\r\n[rule]", "a|"),
  {
    name: "an item moves down",
    source: "<ul>\n<li>a</li>\n<li>b</li>\n<li>c</li>\n</ul>",
    at: "|a",
    steps: ["Shift+ArrowDown", "Control+x", "ArrowDown", "Control+v"],
    saved: "<ul>\n<li>b</li>\n<li>a</li>\n<li>c</li>\n</ul>",
  },
  {
    name: "an item moves to the end",
    source: "<ul>\n<li class=x>a</li>\n<li>b</li>\n</ul>",
    at: "|a",
    steps: ["Shift+ArrowDown", "Control+x", "End", "Control+v"],
    saved: "<ul>\n<li>b</li>\n<li class=x>a</li>\n</ul>",
  },
  {
    name: "a paragraph moves with its attributes",
    source: "<p class='lead'>a</p>\n<p>b</p>",
    at: "|a",
    steps: ["Shift+ArrowDown", "Control+x", "End", "Control+v"],
    saved: "<p>b</p>\n<p class='lead'>a</p>",
  },
  {
    name: "a paragraph's whole text moves to a new line, and leaves no blank one",
    source: "<p class='lead'>a</p>\n<p>b</p>",
    at: "|a|",
    steps: ["Control+x", "ArrowDown", "End", "Enter", "Control+v"],
    saved: "<p>b</p>\n<p class='lead'>a</p>",
  },
  {
    name: "a word leaves the blocks around it behind",
    source: "<div class=box><ul><li>one two</li></ul></div>\n<p>b</p>",
    at: "|one |",
    steps: ["Control+c", "Control+End", "Home", "Control+v"],
    saved: "<div class=box><ul><li>one two</li></ul></div>\n<p>one b</p>",
  },
  {
    name: "paragraphs become items",
    source: "<p>x</p>\n<p>y</p>\n<ul>\n<li>a</li>\n</ul>",
    at: "|xy|",
    steps: ["Control+c", "Control+End", "Enter", "Control+v"],
    saved: "<p>x</p>\n<p>y</p>\n<ul>\n<li>a</li>\n<li>x</li>\n<li>y</li>\n</ul>",
  },
];
