import { createRenderer } from "macrobridge/server";
import { expect, test } from "vitest";
import { sampleMacros } from "./sample-macros.ts";

/** A renderer whose format `test` has these settings. Errors that authors never see fail the test. */
export const rendererFor = (format, options = {}) =>
  createRenderer({
    cache: false,
    macros: sampleMacros(),
    onError(error) {
      throw error;
    },
    ...options,
    formats: { ...options.formats, test: format },
  });

/** Gives a function from source to HTML. */
export function htmlIn(format, options) {
  const renderer = rendererFor(format, options);
  return async (source, call) => (await renderer.render(source, { format: "test", ...call })).html;
}

export const withPolicy = (policy, options) => htmlIn({ policy }, options);
export const inFullHtml = (policy = {}, options) => htmlIn({ extends: "full_html", policy }, options);
export const withFilter = (name, settings, options) =>
  htmlIn({ extends: "full_html", filters: [{ name, settings }] }, options);

/** Declares a test for each `[source, html]`. A source on its own must come through unchanged. */
export function cases(render, table) {
  for (const [source, expected = source] of table.map((row) => [row].flat())) {
    test(JSON.stringify(source), async () => expect(await render(source)).toBe(expected));
  }
}
