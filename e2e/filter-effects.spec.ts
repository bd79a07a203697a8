import { defineFilter } from "macrobridge/server";
import { expect, test } from "./support/fixtures.ts";

const dom = (name, select, run) => defineFilter({ name, stage: "dom", select, run });

/** Filters that the editor has never heard of. Each does one kind of thing to the page. */
const FILTERS = [
  dom("attributes", "p.lead, a", (element) => {
    element.classList.remove("lead");
    element.setAttribute("data-words", String(element.textContent.split(" ").length));
  }),
  dom("wrap", "table, img.framed", (element, { document }) => {
    const wrapper = document.createElement(element.localName === "img" ? "span" : "div");
    wrapper.className = "wrapper";
    element.replaceWith(wrapper);
    wrapper.append(element);
  }),
  dom("rename", "blockquote", (quote, { document }) => {
    const aside = document.createElement("aside");
    aside.append(...quote.childNodes);
    quote.replaceWith(aside);
  }),
  dom("siblings", "h3, abbr", (element) => {
    element.insertAdjacentHTML("afterend", element.localName === "h3" ? "<hr>" : "<sup>*</sup>");
    element.insertAdjacentHTML("afterbegin", "<i>§</i>");
  }),
  dom("highlight", "p.find", (paragraph) => {
    paragraph.innerHTML = paragraph.innerHTML.replace(/tide/g, "<mark>tide</mark>");
  }),
  dom("inner-wrap", "h4", (heading) => {
    heading.innerHTML = `<span class="inner">${heading.innerHTML}</span>`;
  }),
  dom("append-text", "h5", (heading) => heading.append(" →")),
  dom("replace", "div.map", (map) => {
    map.outerHTML = '<figure class="drawn">A map</figure>';
  }),
  dom("shout", "p.shout", (paragraph) => {
    paragraph.textContent = paragraph.textContent.toUpperCase();
  }),
];

const SITE = {
  filters: [
    ...FILTERS,
    defineFilter({ name: "smiley", label: "Smileys", stage: "text", run: (html) => html.replaceAll(":)", "☺") }),
  ],
  formats: {
    filtered: { extends: "full_html", filters: FILTERS.map(({ name }) => name) },
    enriched: {
      extends: "classic",
      filters: [
        { name: "list_classes", settings: { prefix: "x", itemsPerRow: 2, prepend: '<b class="dot">•</b>' } },
        "heading_anchors",
        "lazy_images",
      ],
    },
    smiling: { extends: "full_html", filters: ["smiley"] },
  },
};

/** Markup with the editor's own additions taken out, or published markup written in the same way. */
const markupOf = (page, html) =>
  page.evaluate((published) => {
    const root = document.createElement("div");
    root.innerHTML = published ?? document.querySelector(".ProseMirror").innerHTML;
    const write = (node) => {
      if (node.nodeType === Node.TEXT_NODE) return node.data.trim();
      if (node.matches(".ProseMirror-separator, .ProseMirror-trailingBreak, .mb-replaced")) return "";
      const inner = Array.from(node.childNodes, write).join("");
      if (node === root || node.localName.startsWith("mb-") || node.matches("span[data-macro]")) return inner;
      const classes = [...node.classList].filter((name) => !/^(mb-|ProseMirror|edit-editable)/.test(name));
      const attributes = [...node.attributes]
        .filter(({ name }) => !/^(class|contenteditable|draggable|tabindex|data-mb-.*|data-macro.*)$/.test(name))
        .map(({ name, value }) => `${name}=${value}`);
      return `<${[node.localName, ...classes, ...attributes.sort()].join(" ")}>${inner}</>`;
    };
    return write(root).replaceAll(" ", "");
  }, html);

const cases = [
  ["changed attributes", '<p class="lead x">One¦ <a href="/a">two words</a></p>', "One|"],
  ["attributes of a link that is typed in", '<p><a href="/a">two¦s</a></p>', "two|"],
  ["a wrapped block", "<table><tr><th>Cell¦</th></tr></table>", "Cell|"],
  ["a wrapped image", '<p>See¦ <img class="framed" src="/img/a.png" alt=""></p>', "See|"],
  ["a renamed element", "<blockquote><p>Quote¦</p><p>More</p></blockquote>", "Quote|"],
  ["inserted elements", "<h3>Ti¦tle</h3><p>An <abbr>RNLI</abbr> boat</p>", "Ti|tle"],
  ["wrapped words", '<p class="find">High¦ tide &amp; <b>low tide</b> at [site:name], tide</p>', "High|"],
  ["wrapped content", "<h4>Deep¦ <em>water</em></h4>", "Deep|"],
  ["added text", "<h5>Ne¦xt</h5>", "Ne|xt"],
  ["a replaced element", '<p>Above¦</p><div class="map">51.5, -0.1</div>', "Above|"],
  ["effects in a macro's body", '[tip title="T"]<h3>In¦side</h3><p class="lead">it</p>[/tip]', "In|side"],
  ["effects on a macro's output", '<p>A¦ [[asset:image:42 {"link":"/x","mode":"thumbnail"}]]</p>', "A|"],
  [
    "a captioned and aligned quote",
    '<div data-caption="By &lt;em&gt;us&lt;/em&gt;" data-align="right">Wo¦rds</div>',
    "Wo|rds",
  ],
];

for (const [name, marked, caret] of cases) {
  test(`the editor shows ${name}, before and after an edit, and never saves them`, async ({ serve, open, page }) => {
    const { renderer, errors } = await serve(SITE);
    const published = async (source) => markupOf(page, (await renderer.render(source, { format: "filtered" })).html);
    const [before, after] = [marked.replace("¦", ""), marked.replace("¦", " tide")];
    const editor = await open(before, "filtered");
    expect(await markupOf(page)).toBe(await published(before));
    await editor.select(caret);
    await editor.type(" tide");
    await expect.poll(() => markupOf(page)).toBe(await published(after));
    expect(await editor.source()).toBe(after);
    expect(errors).toEqual([]);
  });
}

test("list classes follow a new item, without moving the caret or adding undo steps", async ({ serve, open }) => {
  await serve(SITE);
  const source =
    '<h2>Low tide</h2>\n<ul>\n<li>One</li>\n<li>Two</li>\n</ul>\n<img src="/img/a.png" width="9" height="9">';
  const editor = await open(source, "enriched");
  const items = editor.content.locator("li");
  await expect(editor.content.locator("h2#low-tide > a.heading-anchor")).toHaveAttribute("href", "#low-tide");
  await expect(editor.content.locator("img[width]")).toHaveAttribute("loading", "lazy");
  await expect(items).toHaveClass(["x-item-01 first first-in-row", "x-item-02 last"]);

  await editor.select("Two|");
  await editor.press("Enter");
  await expect(items).toHaveClass(["x-item-01 first first-in-row", "x-item-02", "x-item-03 last first-in-row"]);
  const depth = () => editor.run(({ view }) => window.pm.undoDepth(view.state));
  expect(await depth()).toBe(1);
  await editor.type("Three");
  await expect(items).toHaveText(["•One", "•Two", "•Three"]);
  expect(await editor.source()).toBe(source.replace("</ul>", "<li>Three</li>\n</ul>"));
});

test("a click on a replaced element brings out the author's own text", async ({ serve, open }) => {
  await serve(SITE);
  const editor = await open('<p>Above</p><div class="map">51.5</div>', "filtered");
  await editor.content.getByText("A map").click();
  await editor.type("N");
  expect(await editor.source()).toBe('<p>Above</p><div class="map">N51.5</div>');
});

test("a change that cannot be shown is reported to the filter's author, and not saved", async ({ serve, open }) => {
  const { errors } = await serve(SITE);
  const editor = await open('<p class="shout">quiet</p>', "filtered");
  await expect(editor.content).toHaveText("quiet");
  expect(errors.map(String).join()).toContain("shout");
  expect(await editor.source()).toBe('<p class="shout">quiet</p>');
});

test("an approximate format is edited without its text filter", async ({ serve, open }) => {
  const { renderer } = await serve(SITE);
  const editor = await open("<p>Hi :)</p>", "smiling");
  await expect(editor.content).toHaveText("Hi :)");
  expect((await renderer.render("<p>Hi :)</p>", { format: "smiling" })).html).toBe("<p>Hi ☺</p>");
});
