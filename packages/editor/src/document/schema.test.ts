import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { marks, nodes } from "./schema.ts";

// The compiler holds the server, the schema and the writer to `NodeAttrs`. It cannot see the names in other reads.
test("every attribute that the editor reads by name is in the schema", () => {
  const root = join(import.meta.dirname, "..");
  const known = new Set(Object.values({ ...nodes, ...marks }).flatMap(({ spec }) => Object.keys(spec.attrs ?? {})));
  const read = readdirSync(root, { recursive: true })
    .filter((file) => /(?<!\.test)\.ts$/.test(file))
    .flatMap((file) => [...readFileSync(join(root, file), "utf8").matchAll(/(?<![\w-])attrs\??\.(\w+)/g)])
    .map(([, name]) => name);
  expect(read).toContain("tag");
  expect(read.filter((name) => !known.has(name))).toEqual([]);
});
