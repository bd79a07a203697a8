import { tokenDialect } from "../dialects/token.ts";
import { readable } from "../fields.ts";
import { Html } from "../html.ts";
import { defineMacro, type Macro, type MacroSuggestion } from "../macros/define.ts";

/** A token's value, the tokens that chain from it, or a function of the caller's context that gives either. */
export type TokenValue<Context> =
  | string
  | number
  | boolean
  | null
  | undefined
  | Html
  | readonly (string | number)[]
  | { readonly [name: string]: TokenValue<Context> }
  | ((context: Context) => TokenValue<Context> | Promise<TokenValue<Context>>);

export interface TokenOptions {
  /** Shown in the editor's list, by token: `{ "site:name": "The name of the site" }`. */
  descriptions?: Readonly<Record<string, string>>;
}

const LISTED_DEPTH = 4;

const isGroup = <Context>(value: TokenValue<Context>): value is Record<string, TokenValue<Context>> =>
  typeof value === "object" &&
  value !== null &&
  !Array.isArray(value) &&
  !(value instanceof Html) &&
  !(value instanceof Date);

function toOutput<Context>(value: TokenValue<Context>): string | Html | undefined {
  if (value === undefined || isGroup(value)) return undefined;
  if (value instanceof Html) return value;
  return Array.isArray(value) ? value.join(", ") : String(value ?? "");
}

/** Stays synchronous until it meets a promise, since most tokens are plain values. */
function resolve<Context>(
  value: TokenValue<Context> | Promise<TokenValue<Context>>,
  path: string[],
  context: Context,
): ReturnType<typeof toOutput> | Promise<ReturnType<typeof toOutput>> {
  if (value instanceof Promise) return value.then((settled) => resolve(settled, path, context));
  if (typeof value === "function") return resolve(value(context), path, context);
  const [name, ...rest] = path;
  if (name === undefined || value === null) return toOutput(value);
  return isGroup(value) && Object.hasOwn(value, name) ? resolve(value[name], rest, context) : undefined;
}

async function list<Context>(
  given: TokenValue<Context>,
  path: string[],
  context: Context,
  options: TokenOptions,
): Promise<MacroSuggestion[]> {
  const token = path.join(":");
  const entry = { label: readable(path.join(" ")), description: options.descriptions?.[token], args: { token } };
  let value = given;
  try {
    while (typeof value === "function") value = await value(context);
  } catch {
    // It is still offered; rendering it reports the error.
    return path.length > 1 ? [entry] : [];
  }
  if (!isGroup(value)) {
    const output = toOutput(value);
    return path.length > 1 ? [{ ...entry, value: typeof output === "string" ? output : undefined }] : [];
  }
  if (path.length >= LISTED_DEPTH) return [];
  const lists = Object.entries(value).map(([name, inner]) => list(inner, [...path, name], context, options));
  return (await Promise.all(lists)).flat();
}

/**
 * Tokens such as `[site:name]` and `[node:author:name]`, by type. Authors can read every property that is reachable
 * from here. `null` shows nothing; a token that is not there stays as typed.
 */
export function tokens<Context = unknown>(
  types: Readonly<Record<string, TokenValue<Context>>>,
  options: TokenOptions = {},
): Macro<Context>[] {
  return Object.entries(types).map(([name, values]) =>
    defineMacro({
      name,
      label: "Token",
      description: "A value that is filled in when the page is shown.",
      dialect: tokenDialect,
      display: "inline",
      args: { token: { type: "token", required: true } },
      render: ({ args, context }) => resolve(values, args.token.split(":").slice(1), context as Context),
      suggest: (context: Context) => list(values, [name], context, options),
    }),
  );
}
