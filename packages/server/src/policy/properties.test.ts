import fc from "fast-check";
import { expect, test } from "vitest";
import { htmlIn } from "../../test/support/formats.ts";
import { hostileFormat, hostileMacros, hostileMarkup } from "../../test/support/hostile.ts";
import { DEFAULT_LIMITS } from "../base/limits.ts";
import { textOf } from "../html/nodes.ts";
import { parseUnchecked } from "../html/parser/parse.ts";
import { serialize } from "../html/serialize.ts";

const parse = (html) => parseUnchecked(html, DEFAULT_LIMITS);
const several = (source) => fc.array(source, { minLength: 1, maxLength: 12, size: "max" });
const RUNS = { seed: 7, numRuns: 60 };

test("output is read back unchanged, in both modes", () =>
  fc.assert(
    fc.asyncProperty(
      hostileFormat,
      several(hostileMacros),
      fc.constantFrom("view", "edit"),
      async ({ format }, sources, mode) => {
        const render = htmlIn(format, { onError() {} });
        for (const source of sources) {
          const html = await render(source, { mode });
          expect(serialize(parse(html))).toBe(html);
        }
      },
    ),
    RUNS,
  ));

test("unwrapping and repairing lose no text", () => {
  const hidesText =
    /<(?:script|style|template|no(?:script|embed)|title|svg|textarea|select|iframe|annotation|set|animate)/i;
  const letters = (html) => [...textOf(parse(html)).replace(/[^a-z]/g, "")].sort().join("");
  return fc.assert(
    fc.asyncProperty(hostileFormat, several(hostileMarkup), async ({ format }, sources) => {
      const render = htmlIn({ policy: { ...format.policy, disallowed: "unwrap" }, macros: [] });
      for (const source of sources.filter((written) => !hidesText.test(written))) {
        expect(letters(await render(source))).toBe(letters(source));
      }
    }),
    RUNS,
  );
});
