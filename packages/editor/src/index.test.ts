import { expect, test } from "vitest";
import * as server from "../../server/src/index.ts";
import * as browser from "./embed/browser.ts";
import * as editor from "./index.ts";

// Each name is a promise for all later releases.
test.each([
  [
    "server",
    server,
    [
      "ConfigError",
      "LimitError",
      "MacroError",
      "assets",
      "blockDialect",
      "createRenderer",
      "defineFilter",
      "defineMacro",
      "entityLinks",
      "html",
      "hugoDialect",
      "liquidDialect",
      "markdocDialect",
      "memoryCache",
      "mergeDialect",
      "nunjucksDialect",
      "oembed",
      "parseFormats",
      "pathCorrection",
      "redisCache",
      "remoteMacros",
      "serveInWorker",
      "stringifyFormats",
      "tagPair",
      "toNodeHandler",
      "tokens",
      "trustedHtml",
    ],
  ],
  [
    "editor",
    editor,
    [
      "createEditor",
      "defineEditorElement",
      "macroNodes",
      "macroPlugin",
      "parseWithMacros",
      "serializeWithMacros",
      "upgradeTextarea",
    ],
  ],
  ["browser", browser, ["createEditor", "upgradeTextarea"]],
])("macrobridge/%s exports these names and no others", (_, module, names) => {
  expect(Object.keys(module).sort()).toEqual(names);
});
