/** `steps` are key names, or text to type in quotes. Both Chromium and Firefox run these. */
export const CARET_CASES = [
  {
    name: "before a token that starts a line",
    source: "<p>[site:name] is here</p>",
    at: "is|",
    steps: ["Home", "'A '"],
    saved: "<p>A [site:name] is here</p>",
  },
  {
    name: "after a token that ends a line",
    source: "<p>This is [site:name]</p>",
    at: "This|",
    steps: ["End", "'!'"],
    saved: "<p>This is [site:name]!</p>",
  },
  {
    name: "between two tokens",
    source: "<p>a[site:name][user:name]</p>",
    at: "a|",
    steps: ["ArrowRight", "ArrowRight", "'-'"],
    saved: "<p>a[site:name]-[user:name]</p>",
  },
  {
    name: "before a macro with a body, by Home",
    source: "<p>[tip]Mind[/tip] on arrival</p>",
    at: "on|",
    steps: ["Home", "'Note: '"],
    saved: "<p>Note: [tip]Mind[/tip] on arrival</p>",
  },
  {
    name: "before a macro with a body, by arrows",
    source: "<p>[tip]Mind[/tip] on</p>",
    at: "M|ind",
    steps: ["ArrowLeft", "'1'", "ArrowLeft", "ArrowLeft", "'2'"],
    saved: "<p>2[tip]1Mind[/tip] on</p>",
  },
  {
    name: "after a macro with a body, by End",
    source: "<p>See [tip]this[/tip]</p>",
    at: "See|",
    steps: ["End", "'!'"],
    saved: "<p>See [tip]this[/tip]!</p>",
  },
  {
    name: "on both sides of a body's end",
    source: "<p>[tip]this[/tip] now</p>",
    at: "thi|s",
    steps: ["ArrowRight", "'1'", "ArrowRight", "'2'"],
    saved: "<p>[tip]this1[/tip]2 now</p>",
  },
  {
    name: "into a body behind a title",
    source: '<p>a [tip title="T"]b[/tip]</p>',
    at: "a |",
    steps: ["ArrowRight", "'1'"],
    saved: '<p>a [tip title="T"]1b[/tip]</p>',
  },
  {
    name: "between two block macros",
    source: `<p>a</p>\n[rule]\n[rule]`,
    at: "a|",
    steps: ["ArrowRight", "ArrowRight", "'and'"],
    saved: `<p>a</p>\n[rule]\n<p>and</p>\n[rule]`,
  },
  {
    name: "before a block macro that starts the text",
    source: "[tip]<p>a</p>[/tip]",
    at: "|a",
    steps: ["ArrowLeft", "'up'"],
    saved: "<p>up</p>\n[tip]<p>a</p>[/tip]",
  },
  {
    name: "after a block macro that ends the text",
    source: "[tip]<p>a</p>[/tip]",
    at: "a|",
    steps: ["ArrowDown", "'down'"],
    saved: "[tip]<p>a</p>[/tip]\n<p>down</p>",
  },
  {
    name: "after a container that ends the text",
    source: "<div><p>a</p></div>",
    at: "a|",
    steps: ["ArrowDown", "'down'"],
    saved: "<div><p>a</p></div>\n<p>down</p>",
  },
  {
    name: "typing over a selection that reaches into a macro",
    source: "<p>ab</p>[tip]<p>cd</p>[/tip]",
    at: "a|bc|",
    steps: ["'xy'"],
    saved: "<p>axy</p>[tip]<p>d</p>[/tip]",
  },
  {
    name: "Backspace after a token",
    source: "<p>Hi [user:name] welcome</p>",
    at: "@|",
    steps: ["Backspace"],
    saved: "<p>Hi  welcome</p>",
  },
  {
    name: "Backspace after a macro with a body",
    source: "<p>Hi [tip]you[/tip] all</p>",
    at: "| all",
    steps: ["Backspace"],
    saved: "<p>Hi  all</p>",
  },
  {
    name: "Delete before a token",
    source: "<p>Hi [user:name]!</p>",
    at: "Hi |",
    steps: ["Delete"],
    saved: "<p>Hi !</p>",
  },
  {
    name: "emptying a body and typing again",
    source: "<p>a [tip]bc[/tip] d</p>",
    at: "bc|",
    steps: ["Backspace", "Backspace", "'xy'"],
    saved: "<p>a [tip]xy[/tip] d</p>",
  },
  {
    name: "typing beside entities and line ends",
    source: "<P>Caf&eacute;\r\n  au &amp; lait</P>",
    at: "Café|",
    steps: ["'s'", "ArrowRight", "'b'"],
    saved: "<P>Caf&eacute;s\r\n  bau &amp; lait</P>",
  },
  {
    name: "typing and splitting in an item",
    source: "<ul><li>One two</li></ul>",
    at: "One|",
    steps: ["'!'", "Delete", "Enter", "'2 '"],
    saved: "<ul><li>One!</li><li>2 two</li></ul>",
  },
  {
    name: "after a link",
    source: '<p>See <a href="/">this</a></p>',
    at: "this|",
    steps: ["' now'"],
    saved: '<p>See <a href="/">this</a> now</p>',
  },
  {
    name: "in a block of links alone",
    source: '<div><a href="/a">Farm</a><a href="/b">Download</a></div>',
    at: "Download|",
    steps: ["'s'"],
    saved: '<div><a href="/a">Farm</a><a href="/b">Downloads</a></div>',
  },
  {
    name: "after an abbreviation around a token",
    source: '<p>Meet <abbr title="us">[site:name]</abbr></p>',
    at: "@|",
    steps: ["' today'"],
    saved: '<p>Meet <abbr title="us">[site:name]</abbr> today</p>',
  },
];

export async function followSteps(editor, { source, at, steps }) {
  await editor.open(source);
  await editor.select(at);
  for (const step of steps) await (step.startsWith("'") ? editor.type(step.slice(1, -1)) : editor.press(step));
  return editor.source();
}
