import { expect, test } from "vitest";
import { createRenderer, defineMacro, MacroError } from "../index.ts";

function search(query, { user }) {
  if (query === "no") throw new MacroError("Not for you.");
  return Array.from({ length: 500 }, (_, value) => ({ value, label: `${user} ${query}`, cost: 3 }));
}
const args = { id: { type: "lookup", search }, note: { type: "text" } };
const handler = createRenderer({ macros: [defineMacro({ name: "buy", args, render: () => "" })] }).handler({
  authorize: () => ({ formats: "all", context: { user: "Ann" } }),
});

async function ask(more) {
  const body = JSON.stringify({ format: "full_html", macro: "shortcode:buy", field: "id", ...more });
  const headers = { "content-type": "application/json" };
  const response = await handler(new Request("http://localhost/choices", { method: "POST", headers, body }));
  return { status: response.status, ...(await response.json()) };
}

test("a search gets the caller's context, and only so many values and labels reach the browser", async () => {
  const { choices } = await ask({ query: " a " });
  expect([choices.length, choices[0]]).toEqual([100, { value: "0", label: "Ann a" }]);
  expect(await ask({ value: "1" })).toEqual({ status: 200, choices: [] });
});

test.each([
  [{ query: "no" }, 422],
  [{ query: 1 }, 400],
  [{ field: "note" }, 404],
  [{ field: "constructor" }, 404],
  [{ macro: "shortcode:sell" }, 404],
])("%j is refused with %i", async (more, status) => expect((await ask(more)).status).toBe(status));
