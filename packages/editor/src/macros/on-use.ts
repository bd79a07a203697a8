import { OnUse } from "../base/on-use.ts";

export const FORMS = new OnUse(() => import("./forms/index.ts"));
