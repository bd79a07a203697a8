import { expect, test } from "vitest";
import { describeFormat } from "../open/catalog.ts";
import { createEngine } from "../renderer/engine.ts";
import { parseFormats, stringifyFormats } from "./json.ts";

const styles = [{ label: "Lead", elements: ["p", "h2"], class: "lead" }];
const catalogOf = (formats, name) => describeFormat(createEngine({ formats }).formatNamed(name));

test("styles are saved as JSON, and inherited as far as the policy allows them", () => {
  const formats = { own: { extends: "full_html", styles }, child: { extends: "own", policy: { forbid: "h2[class]" } } };
  expect(catalogOf(parseFormats(stringifyFormats(formats)), "own").styles).toEqual(styles);
  expect(catalogOf(formats, "child").styles).toEqual([{ ...styles[0], elements: ["p"] }]);
});

test.each([
  [{ extends: "basic_html", styles }, 'formats.own.styles[0]: needs a policy that allows <p class="lead">'],
  [{ styles: [{ ...styles[0], class: 'a"b' }] }, "styles[0].class"],
  [{ styles: [{ ...styles[0], elements: [] }] }, "styles[0].elements"],
])("a style that cannot work is named", (own, message) => {
  expect(() => catalogOf({ own }, "own")).toThrow(message);
});

test("the catalog says which ways of aligning the policy keeps", () => {
  const { looks } = catalogOf(
    { own: { policy: { allow: '<p class="text-align-center"> <h2 class="other">' } } },
    "own",
  );
  expect(looks).toEqual({ alignStyle: [], alignClass: ["p"], alignBlockClass: [], widthStyle: [] });
});
