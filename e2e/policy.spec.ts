import fc from "fast-check";
import { createRenderer } from "macrobridge/server";
import { hostileFormat, hostileMacros, hostileMarkup } from "../packages/server/test/support/hostile.ts";
import { sampleMacros } from "../packages/server/test/support/sample-macros.ts";
import { expect, test } from "./support/fixtures.ts";

const SEED = 7;
const sample = (arbitrary, numRuns) => fc.sample(arbitrary, { seed: SEED, numRuns });

/** Renders ten hostile texts in each of some generated formats, and in a built-in one beside each. */
async function renderSamples(formats, sources, options, adapt = (format) => format) {
  const results = [];
  const builtIn = ["full_html", "classic", "markdown", "basic_html", "restricted_html", "plain_text"];
  const cases = sample(fc.tuple(hostileFormat, fc.array(sources, { minLength: 10, maxLength: 10 })), formats);
  for (const [index, [{ format, listed }, texts]] of cases.entries()) {
    const renderer = createRenderer({ cache: false, macros: sampleMacros(), formats: { test: adapt(format) } });
    for (const source of texts) {
      const render = async (name) => (await renderer.render(source, { ...options, format: name })).html;
      results.push({ source, html: await render("test"), listed });
      results.push({ source, html: await render(builtIn[index % builtIn.length]) });
    }
  }
  return results;
}

/** Runs in the page. Lists what could run script, or is not on the list, in an element's content. */
function findHazards(root, listed) {
  return [...root.querySelectorAll("*")].flatMap((element) => {
    const name = element.localName.toLowerCase();
    const found = [];
    if (/^(script|style|object|embed|base|meta|template|noscript|animate|set)$/.test(name)) found.push(name);
    if (listed && !listed.elements.includes(name)) found.push(`unlisted ${name}`);
    for (const { name: attribute, value } of element.attributes) {
      const urls =
        attribute === "srcset" ? value.split(/,\s/) : /href|^src$|action|poster/.test(attribute) ? [value] : [];
      const scripted = urls.some((url) => /^(javascript|vbscript|data):/.test(URL.parse(url)?.protocol));
      const unconfined =
        attribute === "srcdoc" && (!element.hasAttribute("sandbox") || element.sandbox.contains("allow-same-origin"));
      if (scripted || unconfined || attribute.startsWith("on")) found.push(`${attribute}=${value}`);
      if (listed && !listed.attributes.includes(attribute.toLowerCase())) found.push(`unlisted ${attribute}`);
    }
    if (/script:/.test(element.style?.cssText) || (listed && element.style?.position))
      found.push(element.style.cssText);
    return found;
  });
}

/** Runs in the page. Puts each result into the live document, where scripts and handlers would run. */
async function show(results) {
  const spellings = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\u00a0": "&nbsp;", "\r": "&#13;" };
  const spell = (text, characters) => text.replace(characters, (character) => spellings[character]);
  // `innerHTML` would do, but that it loses carriage returns and a `pre`'s first line end.
  const write = (node) => {
    if (node.nodeType === Node.TEXT_NODE) return spell(node.data, /[&<>\u00a0\r]/g);
    if (node.nodeType === Node.COMMENT_NODE) return `<!--${node.data}-->`;
    const name = node.localName;
    const attributes = [...node.attributes]
      .map((one) => ` ${one.name}="${spell(one.value, /[&<>"\u00a0\r]/g)}"`)
      .join("");
    const content = [...node.childNodes].map(write).join("");
    const lineEnd =
      node instanceof HTMLElement && /^(pre|listing|textarea)$/.test(name) && content.startsWith("\n") ? "\n" : "";
    return `<${name}${attributes}>${lineEnd}${content}${node.outerHTML.endsWith(`</${name}>`) ? `</${name}>` : ""}`;
  };
  const faults = [];
  const stage = document.querySelector("#first");
  for (const { source, html, listed } of results) {
    const box = stage.appendChild(document.createElement("div"));
    const range = document.createRange();
    range.selectNodeContents(box);
    box.append(range.createContextualFragment(html));
    const again = [...box.childNodes].map(write).join("");
    const hazards = window.findHazards(box, listed);
    if (again !== html || hazards.length > 0) faults.push({ source, html, again, hazards });
  }
  const images = [...stage.querySelectorAll("img")];
  await Promise.allSettled(images.map((image) => image.decode()));
  await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  return { faults: faults.slice(0, 3), hits: window.hits };
}

test.beforeEach(({ page }) =>
  page.addInitScript(`window.hits = 0; window.hit = () => void top.hits++; window.findHazards = ${findHazards}`),
);

const withoutLists = (results) => results.map(({ source, html }) => ({ source, html }));

test("the checks catch markup that was not sanitized", async ({ page, serve }) => {
  await serve();
  const sources = ["<img src=x onerror=hit()>", "<script>hit()</script>", "<a><a>"];
  const { faults, hits } = await page.evaluate(
    show,
    sources.map((source) => ({ source, html: source })),
  );
  expect(hits).toBe(2);
  expect(faults.some(({ hazards }) => hazards.length > 0)).toBe(true);
  expect(faults.some(({ html, again }) => html !== again)).toBe(true);
});

test("hostile markup gives only what the policy lists", async ({ page, serve }) => {
  const results = await renderSamples(20, hostileMarkup, {}, ({ policy }) => ({ policy }));
  await serve();
  expect(await page.evaluate(show, results)).toEqual({ faults: [], hits: 0 });
});

for (const mode of ["view", "edit"]) {
  test(`hostile macros and filters give stable, harmless output in ${mode} mode`, async ({ page, serve }) => {
    const results = await renderSamples(20, hostileMacros, { mode });
    await serve();
    expect(await page.evaluate(show, withoutLists(results))).toEqual({ faults: [], hits: 0 });
  });
}

test("XHTML output is well-formed", async ({ page }) => {
  const results = await renderSamples(20, hostileMacros, { output: "xhtml" });
  const malformed = await page.evaluate(
    (pages) =>
      pages.filter((html) =>
        new DOMParser().parseFromString(`<div>${html}</div>`, "application/xml").querySelector("parsererror"),
      ),
    [...results.map(({ html }) => html), "<br>"],
  );
  expect(malformed).toEqual(["<br>"]);
});

test("the editor runs no script in hostile texts, and gives them back unchanged", async ({ page, serve, open }) => {
  const cases = sample(fc.tuple(hostileFormat, hostileMacros), 24);
  const formats = Object.fromEntries(
    cases.map(([{ format }], index) => [`f${index}`, index % 3 ? format : { extends: "classic" }]),
  );
  await serve({ formats, macros: sampleMacros() });
  for (const [index, [, written]] of cases.entries()) {
    const source = written.toWellFormed();
    const editor = await open(source, `f${index}`);
    expect(await page.evaluate(() => window.findHazards(document.querySelector(".ProseMirror"))), source).toEqual([]);
    expect(await editor.source()).toBe(source);
  }
  expect(await page.evaluate(() => window.hits)).toBe(0);
});

test("a host's element is editable at once, and what the policy changes is not saved", async ({
  page,
  serve,
  open,
}) => {
  const elements = { "x-note": { display: "block", attributes: { tone: { type: "enum", values: ["warm"] } } } };
  await serve({
    formats: { own: { extends: "full_html", policy: { elements, modernize: "medium", ids: { prefix: "u-" } } } },
  });
  const source = '<x-note tone="warm"><p id="a">Note</p></x-note><center>Middle</center><p id="a">Again</p>';
  const editor = await open(source, "own");
  for (const selector of ['x-note[tone="warm"] > #u-a', 'div[style*="center"]']) {
    await page.locator(`.ProseMirror ${selector}`).click();
    await page.keyboard.press("End");
    await page.keyboard.type("!");
  }
  expect(await editor.source()).toBe(source.replace("Note", "Note!").replace("Middle", "Middle!"));
});
