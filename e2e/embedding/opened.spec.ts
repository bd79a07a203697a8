import { createRenderer } from "macrobridge/server";
import { bodyField } from "../../examples/opened-text.ts";
import { testMacros } from "../support/site.ts";
import { BUNDLE, content, expect, test, typeAtEnd } from "./host.ts";

const renderer = createRenderer({ macros: testMacros() });
const TEXT = "It's [site:name] &amp; <code>&lt;b></code>\r\n\r\n<script>a</script><!-- <script> -->\r\n\r\nLast";

function recordOpens(page) {
  const sources = [];
  page.on("request", (request) => request.url().endsWith("/open") && sources.push(request.postDataJSON().source));
  return sources;
}

test("a text that was opened for the page needs no request, and is saved exactly", async ({ page, host }) => {
  const opens = recordOpens(page);
  const submitted = await host(
    `<form method="post" action="/articles">${await bodyField(renderer, TEXT)}<button>Save</button></form>`,
  );
  await expect(content(page).locator("[data-macro]")).toHaveAttribute("data-mb-state", "ready");
  await typeAtEnd(page, "!");
  await page.getByRole("button", { name: "Save" }).click();
  await page.waitForURL("**/articles");
  expect(JSON.parse(submitted[0].body_json)).toBe(`${TEXT}!`);
  expect(opens).toEqual([]);
});

test("it is used once, translated, and only for its own text and format", async ({ page, host }) => {
  const opens = recordOpens(page);
  const opened = await renderer.open("<p>It's <u>[site:x]</u></p>", { format: "basic_html" });
  await host(`<script type="module" src="${BUNDLE}"></script>
    <macrobridge-editor endpoint="/macrobridge" value="<p>It's <u>[site:x]</u></p>" opened='${opened}'></macrobridge-editor>`);
  await expect(content(page)).toHaveText("It's [site:x]");
  expect(opens).toEqual([]);

  const seen = await page.evaluate(
    async ([bundle, json]) => {
      const { createEditor } = await import(bundle);
      const open = (options) =>
        createEditor(document.body.appendChild(document.createElement("div")), {
          endpoint: "/macrobridge",
          opened: json,
          ...options,
        });
      const editor = await open({ messages: { "{macro} is not known, and stays as typed.": "Unbekannt" } });
      const first = [editor.getSource(), editor.view.dom.querySelector("[data-macro]").title];
      await editor.setSource(editor.getSource());
      const other = (await open({ source: "<p>Two</p>" })).getSource();
      const wider = (await open({ format: "full_html" })).view.dom.querySelectorAll("u").length;
      const garbled = await open({ opened: json.replaceAll('"', "&quot;") }).catch(({ message }) => message);
      return { first, other, wider, garbled };
    },
    [BUNDLE, opened],
  );
  expect(seen).toEqual({
    first: ["<p>It's <u>[site:x]</u></p>", "Unbekannt"],
    other: "<p>Two</p>",
    wider: 1,
    garbled: 'macrobridge: the option "opened" must be a result of renderer.open, unchanged.',
  });
  expect(opens).toEqual(["<p>It's <u>[site:x]</u></p>", "<p>Two</p>", "<p>It's <u>[site:x]</u></p>"]);
});
