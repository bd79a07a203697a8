import { createRenderer, defineFilter } from "macrobridge/server";
import { expect, test } from "./support/fixtures.ts";

const PAGE =
  '<h2 id="one" class="a b">One <em>1</em></h2><p id="p">Tide and time <a id="a" href="https://ann@a.example:81/x%20y/100%.pdf?q=a%26b#top" rel="nofollow">link</a><!--c--></p>' +
  '<h3 id="two">Two</h3><ul id="u"><li>a</li><li>b <b>c</b></li></ul><ol id="o"><li>1</li></ol>' +
  '<table id="t"><thead><tr><th>H</th></tr></thead><tbody><tr id="r"><td id="c" colspan="2">a</td></tr></tbody></table>' +
  '<p><img id="i" src="https://a.example/i.png" alt="" width="20" height="10"><a id="rel" href="/docs/a?x=1">r</a></p>' +
  '<details id="d"><summary>s</summary>x</details><iframe id="f" src="https://player.example/1"></iframe>' +
  '<video id="v" src="https://a.example/v.webm"></video><svg id="s" viewBox="0 0 1 1"><g id="g"></g></svg><blockquote id="q"><p>q</p></blockquote>';

/** Each is the body of a filter that has matched `#p`. `$` finds an element by id, and what it returns is compared too. */
const SNIPPETS = `
$("r").innerHTML += "<td>b</td>"
$("t").innerHTML = "<tr><td>new"
$("c").outerHTML = "<th>h</th><td>d</td>"
$("r").insertAdjacentHTML("afterend", "<tr><td>z</td></tr>")
$("r").insertAdjacentHTML("afterbegin", "<td>0</td>")
$("g").innerHTML = '<circle r="1"/><linearGradient/>'; return $("g").lastChild.namespaceURI
$("u").insertAdjacentHTML("beforeend", "<li>x<li>y"); return $("u").children.length
$("p").innerHTML = $("p").innerHTML.replace("Tide", "<b>Tide &amp; co</b>")
return [$("p").outerHTML, $("s").outerHTML]
$("q").outerHTML = "<figure>" + $("q").outerHTML + "</figure>"
$("a").href = $("a").href; return $("a").href
$("a").href += "%26"
return ["origin", "protocol", "username", "host", "hostname", "port", "pathname", "search", "hash"].map((part) => $("a")[part])
$("a").hostname = "b.example"; $("a").hash = "end"; $("a").search = ""
return [$("rel").pathname, $("rel").search]
const url = new URL($("a").href); url.searchParams.set("utm", "a b"); $("a").href = url
$("a").relList.add("noopener", "nofollow"); return [$("a").relList.contains("noopener"), [...$("a").relList]]
$("a").relList.remove("nofollow"); $("rel").relList.toggle("me"); $("a").target = "_blank"; $("a").download = "100%.pdf"
$("i").loading = "lazy"; $("i").decoding = "async"; return [$("i").loading, $("i").alt, $("i").width / $("i").height]
$("i").width *= 2; $("i").srcset = "https://a.example/2.png 2x"; $("i").sizes = "50vw"
$("d").open = true; return $("d").open
$("d").open = true; $("d").open = false; $("p").hidden = true
$("f").width = 640; $("f").height = "360"; $("f").allowFullscreen = true; $("f").loading = "lazy"; return $("f").width
$("f").sandbox.add("allow-scripts"); $("f").referrerPolicy = "origin"
$("v").controls = true; $("v").preload = "none"; $("v").poster = "https://a.example/p.png"; $("v").width = 30
$("o").start = 3; $("o").reversed = true; $("o").type = "a"; return $("u").firstChild.value
$("q").cite = "https://a.example/"; $("q").lang = "de"; $("q").dir = "rtl"; $("q").title = "T"
$("q").role = "note"; $("q").ariaLabel = "Q"; $("q").tabIndex = 0
return [...$("t").rows].map((row) => [row.rowIndex, row.sectionRowIndex, row.cells.length, row.cells[0].colSpan])
$("t").insertRow().insertCell().textContent = "n"; $("t").tBodies[0].insertRow(0).insertCell(0)
$("t").deleteRow(0); $("r").deleteCell(-1); return $("t").tHead.rows.length
$("t").createCaption().textContent = "Cap"; $("t").createTFoot().insertRow(); return $("c").cellIndex
for (const cell of $("t").rows[0].cells) cell.scope = "col"; $("c").colSpan = 3
return [...document.querySelectorAll("h2, h3")].map((heading) => heading.id + heading.tagName + heading.textContent)
return [$("p").previousElementSibling.id, $("p").nextElementSibling.id, $("p").parentElement === document.body]
const toc = document.createElement("OL"); for (const h of document.querySelectorAll("h2, h3")) toc.insertAdjacentHTML("beforeend", '<li><a href="#' + h.id + '">' + h.innerHTML); document.body.prepend(toc)
return [document.getElementsByTagName("li").length, document.getElementsByClassName("b")[0].id, document.querySelector("li:last-child b").closest("ul").id]
const rest = $("p").firstChild.splitText(4); const mark = document.createElement("mark"); rest.before(mark); mark.append($("p").firstChild); return rest.data
const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT, { acceptNode: (node) => node.parentElement.closest("a, li") ? NodeFilter.FILTER_REJECT : NodeFilter.FILTER_ACCEPT }); while (walker.nextNode()) walker.currentNode.data = walker.currentNode.data.toUpperCase()
const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_ELEMENT, (node) => node.matches("table, ul") ? NodeFilter.FILTER_REJECT : node.id ? NodeFilter.FILTER_ACCEPT : NodeFilter.FILTER_SKIP); const ids = []; while (walker.nextNode()) ids.push(walker.currentNode.id); return ids
const walker = document.createTreeWalker($("u"), NodeFilter.SHOW_ELEMENT); return [walker.firstChild(), walker.nextSibling(), walker.nextSibling(), walker.firstChild(), walker.parentNode()].map((node) => node?.textContent)
const nodes = document.createNodeIterator($("p"), NodeFilter.SHOW_COMMENT); for (let node; (node = nodes.nextNode()); ) node.remove()
return [...$("p").childNodes].map((node) => node.nodeType === Node.TEXT_NODE ? node.nodeValue : node.nodeName)
$("one").classList.add("c"); $("one").classList.remove("a"); $("one").classList.replace("b", "d"); return [$("one").className, $("one").classList[0], $("one").classList.toggle("c")]
$("one").setAttribute("class", "x"); $("one").classList.add("y"); $("two").className += " z"; return $("p").className
$("q").dataset.noteId = 7; $("q").dataset.gone = ""; delete $("q").dataset.gone; return { ...$("q").dataset }
$("q").style.textAlign = "center"; $("q").style.setProperty("color", "red"); const style = [$("q").style.color, $("q").style.getPropertyValue("text-align")]; style.push($("q").getAttribute("style").replace(/[ ;]/g, "")); $("q").removeAttribute("style"); return style
$("two").textContent = "<b>&"; $("one").innerText = "a\\nb"
const figure = document.createElement("figure"); $("i").parentElement.replaceWith(figure); figure.append("text", document.createElement("hr"))
const wrap = document.createElement("div"); $("t").before(wrap); wrap.appendChild(document.getElementsByTagName("table")[0])
const em = $("one").lastChild; em.replaceWith(...em.childNodes); $("one").normalize(); return $("one").childNodes.length
const copy = $("u").cloneNode(true); copy.id = "copy"; copy.firstElementChild.remove(); $("u").after(copy)
const h4 = document.createElement("h4"); for (const { name, value } of $("one").attributes) h4.setAttribute(name, value); h4.append(...$("one").childNodes); $("one").replaceWith(h4)
const part = document.createDocumentFragment(); part.append("x", document.createComment("y")); $("q").replaceChildren(part)
$("q").toggleAttribute("hidden"); $("i").removeAttribute("alt"); return [$("i").getAttribute("alt"), $("i").getAttributeNames(), $("q").hasAttribute("hidden")]
const template = document.createElement("template"); template.innerHTML = "<tr><td>t</td></tr>"; $("r").after(template.content.firstElementChild)
$("two").insertAdjacentText("beforeend", "<!>"); $("two").insertAdjacentElement("afterend", $("q")); return $("one").contains($("q"))
`
  .trim()
  .split("\n");

/** A browser and the server both run this text. */
const asFunction = (snippet) =>
  `(document) => { const $ = (id) => document.getElementById(id); const result = (() => { ${snippet} })();
    return [JSON.stringify(result), document.body.innerHTML]; }`;

async function onServer(snippet) {
  let outcome = null;
  const run = (_, { document }) => {
    outcome = new Function(`return ${asFunction(snippet)}`)()(document);
  };
  const renderer = createRenderer({
    filters: [defineFilter({ name: "snippet", stage: "dom", select: "#p", run })],
    formats: {
      test: { extends: "full_html", filters: ["snippet"], policy: { iframeHosts: ["player.example"], svg: true } },
    },
    onError: (error) => {
      outcome = error;
    },
  });
  await renderer.render(PAGE, { format: "test" });
  return outcome;
}

test("filters do the same in the server's DOM as in Chromium", async ({ serve, page }) => {
  await serve();
  for (const snippet of SNIPPETS) {
    const inBrowser = await page.evaluate(
      `document.body.innerHTML = ${JSON.stringify(PAGE)}; (${asFunction(snippet)})(document)`,
    );
    expect.soft(await onServer(snippet), snippet).toEqual(inBrowser);
  }
});

test("what the server's DOM cannot do fails loudly", async () => {
  const snippets = [
    '$("i").naturalWidth',
    '$("p").onclick = () => {}',
    '$("v").muted = true',
    "document.head",
    "document.createRange()",
  ];
  for (const snippet of snippets) expect((await onServer(snippet)).message).toContain("A filter's DOM has no");
});
