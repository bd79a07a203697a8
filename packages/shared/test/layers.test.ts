import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { describe, expect, test } from "vitest";

/** Each package's folders and top files, lowest first. One may import from those before it, types included. */
const ORDERS = {
  server:
    "base html policy dialects api markdown formats render cache builtin check tidy stored open http renderer index.ts cli",
  editor: "base document commands connection overlay macros view plugins controller controls embed frameworks index.ts",
};

/** Each source file of a package, by its path in `src`, with all that it imports. */
function importsIn(name) {
  const root = join(import.meta.dirname, "../..", name, "src");
  return readdirSync(root, { recursive: true })
    .filter((file) => file.endsWith(".ts") && !file.endsWith(".test.ts"))
    .map((file) => ({
      file: file.replaceAll("\\", "/"),
      specifiers: Array.from(
        readFileSync(join(root, file), "utf8").matchAll(/(?:\bfrom |\bimport[ (]|\bdeclare module )"([^"]+)"/g),
        ([, specifier]) => specifier,
      ),
    }));
}

function importsAgainst(order, files) {
  const rank = (path) => order.indexOf(path.split("/")[0]);
  return files.flatMap(({ file, specifiers }) => {
    if (rank(file) < 0) return `${file} has no place in the order`;
    return specifiers
      .filter((specifier) => specifier.startsWith("."))
      .map((specifier) => posix.join(posix.dirname(file), specifier))
      .filter((path) => (path.startsWith("../") ? !path.startsWith("../../shared/") : rank(path) > rank(file)))
      .map((path) => `${file} imports ${path}`);
  });
}

describe.each(Object.entries(ORDERS))("the %s package", (name, list) => {
  const order = list.split(" ");

  test("imports one way", () => expect(importsAgainst(order, importsIn(name))).toEqual([]));

  test("would fail in the opposite order", () =>
    expect(importsAgainst(order.toReversed(), importsIn(name))).not.toEqual([]));
});

test("only the server's parser folder imports parse5", () => {
  const users = importsIn("server").filter(({ specifiers }) => specifiers.includes("parse5"));
  expect(new Set(users.map(({ file }) => posix.dirname(file)))).toEqual(new Set(["html/parser"]));
});
