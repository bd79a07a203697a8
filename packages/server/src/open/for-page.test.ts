import { expect, test } from "vitest";
import { createRenderer, tokens } from "../index.ts";

const renderer = createRenderer({
  macros: [tokens({ user: { name: ({ name }) => name } })],
  formats: { small: { extends: "full_html", limits: { sourceBytes: 10 } } },
});

test("a text opened for a page is the route's answer, with nothing in it that HTML would read", async () => {
  const source = "</script><!-- <script> -->]]> it's &amp; \u2028\r\n\0\ud800 [user:name]";
  const context = { name: "</script>'" };
  const json = await renderer.open(source, { format: "classic", context });
  expect(json).not.toMatch(/[<>&'\r\n\0\u2028\ud800]/);

  const handler = renderer.handler({ authorize: () => ({ formats: "all", context }) });
  const body = JSON.stringify({ source, format: "classic" });
  const init = { method: "POST", headers: { "content-type": "application/json" }, body };
  const reply = await (await handler(new Request("http://localhost/open", init))).json();
  expect(reply.previews[0].view).toEqual([context.name]);
  expect(JSON.parse(json)).toEqual({ format: "classic", source, reply });
});

test("a text over a limit is left to the editor's own request, and a wrong call is refused", async () => {
  const source = "More than ten bytes";
  expect(JSON.parse(await renderer.open(source, { format: "small" }))).toEqual({ format: "small", source });
  await expect(renderer.open(source, { format: "none" })).rejects.toThrow('there is no format "none"');
});
