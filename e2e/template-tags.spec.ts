import { defineMacro, html, hugoDialect, markdocDialect, mergeDialect, tokens } from "macrobridge/server";
import { expect, test } from "./support/fixtures.ts";

const note = (dialect) =>
  defineMacro({ name: "note", dialect, args: {}, body: "rich", render: ({ body }) => html`<aside>${body}</aside>` });

test.beforeEach(({ serve }) =>
  serve({
    macros: [
      note(hugoDialect),
      note(markdocDialect),
      tokens({ user: { name: "Ann", town: "Leith" } }, { dialect: mergeDialect }),
    ],
    formats: {
      hugo: { extends: "gfm", dialects: ["hugo"] },
      markdoc: { extends: "gfm", dialects: ["markdoc"] },
      liquid: { extends: "full_html", dialects: ["liquid"] },
    },
  }),
);

test("a Hugo page is edited by chip, in its bodies and by typing tags", async ({ open, page }) => {
  const source = `See [this]({{< ref "a b" >}}).

{{% box  kind=info title="Old" %}}
Some _text_
{{% /box %}}

{{< highlight go >}}
a := <b> {{% param x %}}
{{< /highlight >}}

End
`;
  const editor = await open(source, "hugo");
  await editor.content.getByText("kind=info").click();
  await editor.form.getByLabel("title", { exact: true }).fill('A "new" one');
  await editor.apply();
  await editor.select("Some|");
  await editor.type(" more");
  await editor.select("<b>|");
  await editor.type(" & *c*");
  await editor.press("Enter");
  await editor.select("th|is");
  await editor.press("ControlOrMeta+k");
  await editor.form.getByLabel("Address").fill('{{< ref "c d" >}}');
  await editor.apply();

  await editor.select("End|");
  await editor.type(' {{< icon name="a_b" >}} {{< not');
  await expect(editor.macro("{{< icon").locator(".macro-tag")).toBeVisible();
  await expect(page.getByRole("option")).toHaveText([/Note/]);
  await editor.type(" a tag");
  expect(await editor.source()).toBe(
    source
      .replace('"Old"', '"A \\"new\\" one"')
      .replace("Some", "Some more")
      .replace("<b>", "<b> & *c*\n")
      .replace("a b", "c d")
      .replace("End", 'End {{< icon name="a_b" >}} &#123;{< not a tag'),
  );
});

test("Markdoc's tags are picked from the list, and come alive around typed text", async ({ open, page }) => {
  const editor = await open("One\n\nTwo\n", "markdoc");
  await editor.select("One|");
  await editor.press("Enter");
  await editor.type("{% no");
  await expect(page.getByRole("option")).toHaveText([/Note/]);
  await editor.press("Enter");
  await editor.content.locator("aside").waitFor();
  await editor.type("Inside");
  await editor.select("Two|");
  await editor.press("Enter");
  await editor.type("{% note %}Typed{% /note %}");
  await expect(editor.content.locator("aside")).toHaveText(["Inside", "Typed"]);
  expect(await editor.source()).toBe("One\n\n{% note %}\nInside\n{% /note %}\n\nTwo\n\n{% note %}Typed{% /note %}\n");
});

test("Liquid in HTML leaves cells editable, keeps its loops, and reads nothing in raw", async ({ open, page }) => {
  const row = '<tr{% if a %} class="b"{% endif %}><td><a href="{{ "/x" | url }}">cell</a></td></tr>';
  const source = `<table><tbody>\n<tr><td>first</td></tr>\n{% for a in b %}\n${row}\n{% endfor %}\n<tr><td>last</td></tr>\n<tr><td>kept</td></tr>\n</tbody></table>
<p>{% raw %}raw{% endraw %} <code>{% raw %}{{ sample }}{% endraw %}</code> {{ a | upcase }} Dear</p>`;
  const editor = await open(source, "liquid");
  await editor.select("ce|ll");
  await editor.type("X");
  await editor.press("ControlOrMeta+k");
  await expect(editor.form.getByLabel("Address")).toHaveValue('{{ "/x" | url }}');
  await editor.form.getByLabel("Address").fill('{{ "/y" | url }}');
  await editor.apply();
  for (const text of ["fi|rst", "la|st"]) {
    await editor.select(text);
    await page.getByRole("button", { name: "Row", exact: true }).click();
    await page.getByRole("menuitem", { name: "Delete row" }).click();
  }
  await editor.select("ra|w");
  await editor.type("{{ b }}");
  await editor.select("sam|ple");
  await editor.type("X");
  await editor.content.getByText("upcase").click();
  await editor.form.getByLabel("Expression").fill("a | downcase");
  await editor.apply();
  await editor.select("Dear|");
  await editor.type(" {{ town");
  await expect(page.getByRole("option")).toHaveText([/User town/]);
  await editor.press("Enter");
  await editor.content.getByText("Leith").click();
  await editor.form.getByLabel("Token").selectOption("user.name");
  await editor.apply();
  expect(await editor.source()).toBe(
    source
      .replace(/<tr><td>(first|last).*\n/g, "")
      .replace("cell", "ceXll")
      .replace("/x", "/y")
      .replace("}raw", "}ra{{ b }}w")
      .replace("sample", "samXple")
      .replace("upcase", "downcase")
      .replace("Dear", "Dear {{ user.name }}"),
  );
});
