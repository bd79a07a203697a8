import { OnUse } from "../../base/on-use.ts";

export const MARKDOWN_PLUGINS = new OnUse(() => import("./index.ts"), []);
