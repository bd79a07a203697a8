import { Plugin } from "prosemirror-state";
import { OnUse } from "../base/on-use.ts";

const TABLE_INPUT = new OnUse(() => import("./table-input.ts"));

/** A text that may have a table waits for the code for tables. For others it is fetched when the browser is idle. */
export const loadTableInputFor = (source: string): unknown =>
  /<table|\|/i.test(source) && TABLE_INPUT.load().catch(() => {});

/** `tableInput`, once its code has come. ProseMirror reads `props` anew for each event. */
export function tableInputOnUse(): Plugin {
  const plugin = new Plugin({});
  const adopt = ({ tableInput }: typeof import("./table-input.ts")): unknown =>
    Object.assign(plugin.props, tableInput().props);
  if (TABLE_INPUT.loaded) adopt(TABLE_INPUT.loaded);
  else void TABLE_INPUT.arrival.then(adopt);
  return plugin;
}
