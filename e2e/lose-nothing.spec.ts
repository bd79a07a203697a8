import { expect, test } from "./support/fixtures.ts";

const typing = [
  [
    "a link around a picture",
    '<div class="promo"><a href="/t"><picture><source srcset="/img/a.webp"><img src="/img/a.jpg" alt=""></picture></a></div><p>By us¦</p>',
    "By us|",
  ],
  [
    "odd spellings in the same paragraph",
    "<P CLASS='x' lang=en>Caf&eacute;¦ <B>n&#101;ws</B><br/>\r\n   from [site:name] & co</P >\r\n",
    "Café|",
  ],
  ["a link around blocks", '<a href="/x">\n  <h2>Ti¦tle</h2>\n  <p>Text</p>\n</a>', "Ti|tle"],
  ["items with no end tags", "<ul>\n\t<li>One\n\t<li>Two¦\n\t\t<ol><li>Deep</ol>\n</ul>", "Two|"],
  ["a definition list", "<dl><dt>Tide<dd>Comes¦ in</dl>", "Comes|"],
  ["ruby", "<p><ruby>海<rp>(</rp><rt>u¦mi</rt><rp>)</rp></ruby></p>", "u|mi"],
  [
    "a table's caption",
    "<table><caption>Ti¦des</caption><colgroup><col span=2></colgroup><!-- rows --><tr><th>A<td>B</table>",
    "Ti|des",
  ],
  ["a closed details element", "<details><summary>More</summary><p>Hid¦den</p></details>", "Hid|den"],
  [
    "text that CSS capitalises",
    '<details style="text-transform:capitalize"><summary>More</summary><p>hidden text¦</p></details>',
    "text|",
  ],
  ["text beside an icon and an anchor", '<p><a id="top"></a><i class="icon"></i> Ho¦me</p>', "Ho|me"],
  ["nested inline tags", "<p><i><b><span><span>de¦ep</span></span></b></i></p>", "de|ep"],
  ["a block between delimiters", '<!-- wp:paragraph {"a":1} -->\n<p>Block¦</p>\n<!-- /wp:paragraph -->', "Block|"],
  ["a link with a token in its address", '<p><a href="[site:url]/contact">Write to [site:name]</a> soon¦</p>', "soon|"],
  ["text beside misnested tags", "<p>Before¦ <b>a<i>b</b>c</i> after</p>", "Before|"],
  [
    "a cell beside a macro that straddles rows",
    "<table><tr><td>[tip]on¦e</td></tr><tr><td>two[/tip]</td></tr></table>",
    "on|e",
  ],
];

for (const [name, marked, caret] of typing) {
  test(`typing in ${name} changes only that character`, async ({ open }) => {
    const editor = await open(marked.replace("¦", ""));
    await editor.select(caret);
    await editor.type("!");
    expect(await editor.source()).toBe(marked.replace("¦", "!"));
  });
}

test("opening and waiting for previews is no change, and leaves nothing to undo", async ({ open, page }) => {
  const source =
    '<p>Harbour</p>\n<img src="/img/pier.jpg" alt="Pier" data-caption="The pier">\n[tip title="See <span class=\'hint\'>this</span>"]Pack.[/tip]';
  const editor = await open(source);
  const refreshed = page.waitForResponse("**/refresh");
  await editor.run((instance) => instance.setDraft({}));
  await refreshed;
  await expect(editor.content.locator("figcaption")).toHaveText("The pier");
  expect(await editor.run(({ view }) => [window.changes, window.pm.undoDepth(view.state)])).toEqual([0, 0]);
  expect(await editor.source()).toBe(source);
});

test("what the format forbids never runs or loads, stays in the source and can be removed", async ({ open, page }) => {
  const requests = [];
  page.on("request", (request) => requests.push(request.url()));
  const source =
    '<p onclick="window.ran=1">Hello <img src="/img/a.png" onload="window.ran=2"></p><script>window.ran=3</script><object data="/secret"></object><p>End</p>';
  const editor = await open(source);
  await editor.content.getByText("Hello").click({ position: { x: 5, y: 8 } });
  await expect(editor.content.locator("[data-mb-refused]")).toHaveCount(2);
  expect(await editor.source()).toBe(source);

  await editor.select("En|d");
  await editor.content.getByRole("img", { name: /<script>/ }).dispatchEvent("click");
  await editor.form.getByRole("button", { name: "Remove" }).click();
  expect(await editor.source()).toBe(source.replace("<script>window.ran=3</script>", ""));
  expect(await page.evaluate(() => window.ran)).toBeUndefined();
  expect(requests.filter((url) => url.includes("secret"))).toEqual([]);
});

test("misnested markup is a small island that is edited as source", async ({ open }) => {
  const editor = await open("<p>Before <b>a<i>b</b>c</i> after</p>");
  await editor.content.locator("[data-mb-kept=tangled] b").click();
  await expect(editor.form.getByLabel("Source")).toHaveValue("<b>a<i>b</b>c</i>");
  await editor.form.getByLabel("Source").fill("<b>a<i>b</i></b>c");
  await editor.apply();
  expect(await editor.source()).toBe("<p>Before <b>a<i>b</i></b>c after</p>");
  await expect(editor.content.locator("[data-mb-kept]")).toHaveCount(0);
  await editor.press("Control+z");
  expect(await editor.source()).toBe("<p>Before <b>a<i>b</b>c</i> after</p>");
});

test("classic paragraphs and breaks are saved as line ends", async ({ open }) => {
  const editor = await open("One two\r\n\r\nThree", "classic");
  await editor.select("One|");
  await editor.press("Delete", "Enter");
  await editor.select("Three|");
  await editor.press("Shift+Enter");
  await editor.type("Four");
  await expect(editor.content.locator("p")).toHaveText(["One", "two", "ThreeFour"]);
  expect(await editor.source()).toBe("One\r\n\r\ntwo\r\n\r\nThree\r\nFour");
});

test("bold reaches across a token and a macro with a body", async ({ open }) => {
  const editor = await open("<p>Dear [user:name], hello [tip]you[/tip] all</p>");
  await editor.select("|Dear @|");
  await editor.press("Control+b");
  await editor.select("|hello you all|");
  await editor.press("Control+i");
  expect(await editor.source()).toBe("<p><strong>Dear [user:name]</strong>, <em>hello [tip]you[/tip] all</em></p>");
});

test("a macro that is typed in full comes alive, with plain quotes", async ({ open }) => {
  const editor = await open("<p>Before you go: </p>");
  await editor.select("go: |");
  await editor.type('[tip title="Low tide"]Wear boots, [user:name][/tip] and [note] go');
  await expect(editor.content.locator(".tip-title")).toHaveText("Low tide");
  await expect(editor.macro("[user")).toHaveText("Guest");
  expect(await editor.source()).toBe(
    '<p>Before you go: [tip title="Low tide"]Wear boots, [user:name][/tip] and [note] go</p>',
  );
});

test("a block macro that is typed on a line of its own takes that line", async ({ open }) => {
  const editor = await open("One", "classic");
  await editor.select("One|");
  await editor.press("Enter");
  await editor.type("[tip]Two[/tip]");
  await expect(editor.content.locator("> aside.tip")).toHaveText("Two");
  expect(await editor.source()).toBe("One\n\n[tip]Two[/tip]");
  await editor.type("Three");
  expect(await editor.source()).toBe("One\n\n[tip]Two[/tip]\n\nThree");
});

test("copying carries macros as source, to plain text and to another editor", async ({ open, page }) => {
  const source = "<p>Welcome to [site:name], [tip]dear <b>[user:name]</b>[/tip].</p>";
  const [first, second] = [await open(source), await open("", "full_html", { id: "second" })];
  await page.evaluate(() => document.body.append(document.createElement("textarea")));
  await first.select("Wel|come");
  await first.press("Control+a", "Control+c");
  await page.locator("body > textarea").focus();
  await first.press("Control+v");
  await expect(page.locator("body > textarea")).toHaveValue(
    "Welcome to [site:name], [tip]dear <b>[user:name]</b>[/tip].",
  );
  await second.content.click();
  await second.press("Control+v");
  await expect(second.content).toHaveText("Welcome to Harbour Post, dear Guest.");
  expect(await second.source()).toBe(source);
});

test("blocks that are pasted into a classic text leave its paragraphs switched on", async ({ open }) => {
  const block = (text) => `<!-- wp:paragraph --><p>${text}</p><!-- /wp:paragraph -->`;
  const editor = await open(["a", "b", "c"].map(block).join("\n\n"), "classic");
  await editor.select("|abc|");
  await editor.press("Control+c");
  await editor.open("x\n\ny", "classic");
  await editor.select("x|");
  await editor.press("Control+v");
  expect(await editor.source()).toBe("xa\n\nb\n\nc\n\ny");
});

test("a new line in the source leaves mixed line ends as they are", async ({ open }) => {
  const editor = await open("a\r\nb\nc", "plain_text");
  await editor.select("|c");
  await editor.press("Enter");
  await editor.type("x");
  expect(await editor.source()).toBe("a\r\nb\n\r\nxc");
});

test("a pasted wrapper is rendered again by the server", async ({ open }) => {
  const editor = await open("<p>A: </p>");
  await editor.select("A: |");
  await editor.paste({
    "text/html": '<span data-macro="[site:name]" data-macro-provider="token"><b>Forged</b></span>',
  });
  await expect(editor.macro()).toHaveText("Harbour Post");
  expect(await editor.source()).toBe("<p>A: [site:name]</p>");
});

test("a copy of a macro is edited apart from the original", async ({ open }) => {
  const line = (mode) => `<p>Look [[asset:image:42 {"mode":"${mode}"}]] here</p>`;
  const editor = await open(line("thumbnail"));
  await editor.select("|Look @ here|");
  await editor.press("Control+c", "ArrowRight", "Enter", "Control+v");
  await editor.macro().nth(1).locator("img").click();
  await editor.form.getByLabel("Mode").selectOption("full");
  await editor.apply();
  expect(await editor.source()).toBe(`${line("thumbnail")}\n${line("full")}`);
});

test("a dragged token moves as bare source", async ({ open }) => {
  const editor = await open("<p>[site:name] thanks you</p><p>From: </p>");
  await editor.macro().dragTo(editor.content.locator("p").nth(1), { targetPosition: { x: 300, y: 10 } });
  expect(await editor.source()).toBe("<p> thanks you</p><p>From: [site:name]</p>");
});

test("paragraphs that are dropped into a caption do not cut it in two", async ({ open }) => {
  const editor = await open('<img src="/img/pier.svg" data-caption="Pier at dawn">');
  const { x, y, height } = await editor.content.locator("figcaption").boundingBox();
  await editor.run(
    ({ view }, point) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.setData("text/html", "<p>a</p><p>b</p>");
      view.dom.dispatchEvent(new DragEvent("drop", { dataTransfer, cancelable: true, ...point }));
    },
    { clientX: x + 15, clientY: y + height / 2 },
  );
  expect(await editor.source()).toMatch(/^<img [^<]*data-caption="P\w*a&lt;br&gt;b\w* at dawn">$/);
});

test("the source toggle loses nothing in either direction", async ({ open }) => {
  const source = "<P>Caf&eacute; [site:name]\r\n<p>Two\rThree\n";
  const editor = await open(source);
  await editor.select("Café|");
  await editor.type("!");
  await editor.run((instance) => instance.toggleSource());
  await expect(editor.content).toContainText("<P>Caf&eacute;! [site:name]");
  await editor.select("Two|");
  await editor.type(" <b>&amp;</b>");
  await editor.run((instance) => instance.toggleSource());
  await expect(editor.content.locator("b")).toHaveText("&");
  expect(await editor.source()).toBe("<P>Caf&eacute;! [site:name]\r\n<p>Two <b>&amp;</b>\rThree\n");
  await editor.press("Control+z", "Control+z");
  expect(await editor.source()).toBe(source);
});
