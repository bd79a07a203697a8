import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { createRenderer, defineMacro } from "../../../server/src/index.ts";
import { testMacros } from "../../../server/test/sample-macros.ts";
import { Session } from "./session.ts";

const args = {
  title: { type: "text", required: true },
  stars: { type: "number", min: 1, max: 5, integer: true },
  wide: { type: "boolean" },
  tone: { type: "choice", options: ["calm"] },
  url: { type: "url" },
};
const macros = [...testMacros(), defineMacro({ name: "card", args, render: ({ args }) => args.title })];
const handler = createRenderer({ macros }).handler({ authorize: () => ({ formats: ["basic_html"] }) });

function open(source, messages, format = "basic_html") {
  const fetch = (url, init) => handler(new Request(url, init));
  return new Session({ endpoint: "http://localhost", format, messages, fetch }).post("open", { source });
}

test("messages, labels and refusals are translated, and the author's text is not", async () => {
  const messages = {
    Title: "Titel",
    Card: "Karte",
    "{field} is required.": "{field} fehlt.",
    "{a} must be {b}.": "?",
    "{field} must be at most {max}.": "Höchstens {max} ($&) für {field}.",
    "markup-stray-end-tag": "Zu viel.",
    'You are not allowed to use the format "{name}".': "{name} ist gesperrt.",
  };
  const { diagnostics, previews, catalog, document } = await open(
    '[card stars=9] [card title="Title"] Title</b>',
    messages,
  );
  expect(diagnostics.map(({ message }) => message)).toEqual([
    "Karte: Titel fehlt.",
    "Karte: Höchstens 5 ($&) für Stars.",
    "Zu viel.",
  ]);
  expect(previews[0]).toMatchObject({ problem: "Karte: Titel fehlt.", fieldErrors: { title: "Titel fehlt." } });
  expect(previews[1]).toMatchObject({ values: { title: "Title" }, view: ["Title"] });
  expect(catalog.macros.find(({ id }) => id === "shortcode:card").label).toBe("Karte");
  expect(JSON.stringify(document)).not.toContain("Titel");
  await expect(open("", messages, "full_html")).rejects.toThrow("Full HTML ist gesperrt.");
});

test("the documented list matches what the server says of everyday mistakes", async () => {
  const page = readFileSync(new URL("../../../../docs/translation.md", import.meta.url), "utf8");
  const keys = /```text\n([^`]*)\n```/.exec(page)[1].split("\n");
  const mistakes = [
    "[card stars=x wide=2 tone=loud url=javascript:a] [card title=a stars=0] [card title=a stars=1.5]",
    "[/tip] [site:nope] [[asset:image:999]] [gallery] [[asset:image:42 {]] [caption]",
    '<p onclick="a" id=a id=b><font>a</font><script>b</script><img src="/a.png"><a href="/a"></a></p>',
    "<b><i>a</b></i></u><li>b<h2></h2><h5>c</h5><table>d<tr><td>e</table>&nope; <!-- f",
    '<em>a <a href="b',
  ];
  const messages = Object.fromEntries(keys.map((key) => [key, "Translated"]));
  const replies = await Promise.all(mistakes.map((source) => open(source, messages)));
  const said = replies.flatMap(({ diagnostics }) => diagnostics.map(({ message }) => message));
  expect(said.length).toBeGreaterThan(20);
  expect(said.filter((message) => !message.endsWith("Translated"))).toEqual([]);
});
