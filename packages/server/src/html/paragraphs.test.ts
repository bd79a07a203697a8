import { describe } from "vitest";
import { cases, htmlIn } from "../../test/support/formats.ts";

const classic = htmlIn({ extends: "classic" });
const withoutLineEnds = async (source) => (await classic(source)).replaceAll("\n", "");

describe("a blank line inside an element", () =>
  cases(withoutLineEnds, [
    ['<p class="lead">High\n\nLow\n\nSlack</p>', '<p class="lead">High</p><p>Low</p><p>Slack</p>'],
    ["<p>\n\nHigh\n\n</p>", "<p>High</p>"],
    [
      'At <a id="x" href="/"><em>high\n\nlow</em></a> tide',
      '<p>At <a id="x" href="/"><em>high</em></a></p><p><a href="/"><em>low</em></a> tide</p>',
    ],
    ["<b>High\n\nLow<hr>", "<b><p>High</p><p>Low</p><hr></b>"],
    ["<h2>High\n\nLow</h2>", "<h2>High<br><br>Low</h2>"],
  ]));

describe("text in a container", () =>
  cases(withoutLineEnds, [
    ["<ol><li>Nets\n\n<ul><li>Seine</li></ul></li></ol>", "<ol><li>Nets<ul><li>Seine</li></ul></li></ol>"],
    ["<div>High<hr>Low</div>", "<div>High<hr><p>Low</p></div>"],
    ["<div>\n\nHigh\n\n</div><div>Low\n\n</div>", "<div><p>High</p></div><div>Low</div>"],
    ["<div>High\n\nLow</div>", "<div><p>High</p><p>Low</p></div>"],
    "<figure><figcaption>High</figcaption>Low</figure>",
  ]));

describe("breaks", () =>
  cases(withoutLineEnds, [
    ["High<br/>\n<br/>Low<br>\n\nSlack<br>\nEbb", "<p>High</p><p>Low</p><p>Slack<br>Ebb</p>"],
    ["<p>High<br><br><br>Low</p>", "<p>High</p><p><br>Low</p>"],
    ['High<br><br lang="">Low', '<p>High<br><br lang="">Low</p>'],
  ]));

describe("comments", () =>
  cases(withoutLineEnds, [
    ["High<!--break-->Low<!--more-->Ebb", "<p>High</p><!--break--><p>Low<!--more-->Ebb</p>"],
    [
      "<div>Ebb\n\nFlow<!-- wp:shortcode -->High\n\nLow<!-- /wp:shortcode --></div>",
      "<div>EbbFlow<!-- wp:shortcode --><p>High</p><p>Low</p><!-- /wp:shortcode --></div>",
    ],
  ]));
