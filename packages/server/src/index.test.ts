import { readFileSync } from "node:fs";
import { defineFilter, defineMacro } from "macrobridge/server";
import { expect, test } from "vitest";
import { rendererWith } from "../test/support/macros.ts";

const read = (path) => readFileSync(new URL(path, import.meta.url), "utf8");

test("every export has hover help", () => {
  const exported = [...read("./index.ts").matchAll(/\{([^}]*)\} from "([^"]+)"/g)].flatMap(([, names, path]) =>
    names.match(/\w+(?=\s*(?:,|$))/g).map((name) => ({ name, path })),
  );
  const hasHelp = ({ name, path }) => new RegExp(`\\*/\\nexport (async )?\\w+ ${name}\\b`).test(read(path));
  expect(exported.map(({ name }) => name)).toContain("createRenderer");
  expect(exported.filter((entry) => !hasHelp(entry))).toEqual([]);
});

test("declarations that name their context's type first work as the others do", async () => {
  const macro = defineMacro()({ name: "who", render: ({ context }) => context.user });
  const filter = defineFilter()({ name: "sign", stage: "text", run: (html, { context }) => html + context.mark });
  const { page } = rendererWith([macro], { filters: [filter], defaultFilters: ["sign"] });
  expect(await page("[who]", { context: { user: "Ann", mark: "!" } })).toBe("Ann!");
});
