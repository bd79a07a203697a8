import { OnUse } from "../base/on-use.ts";

export type Panels = typeof import("./panels.ts");

export const PANELS = new OnUse<Panels>(() => import("./panels.ts"));
