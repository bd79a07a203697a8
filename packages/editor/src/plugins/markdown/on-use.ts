import { OnUse } from "../../base/on-use.ts";

/** The writer and the plugins. `openText` has loaded them for a Markdown text. */
export const MARKDOWN = new OnUse(() => import("./index.ts"), []);
