import { tokenDialect } from "../dialects/token.ts";
import { ConfigError } from "../errors.ts";
import { readable } from "../fields.ts";
import { isRecord } from "../formats/checks.ts";
import { Html } from "../html.ts";
import { type Dependencies, defineMacro, type Macro, type MacroCall, type MacroSuggestion } from "../macros/define.ts";

/** What a token's function may know besides the context. */
export interface TokenCall {
  /** Under the key `*`: the rest of the token, such as `Y-m-d` in `[date:custom:Y-m-d]`. */
  rest: string;
  dependsOn(dependencies: Dependencies): void;
}

/**
 * A token's value, the tokens that chain from it, or a function of the caller's context that gives either.
 * In a group, the key `""` is the value of the group itself, and `*` stands for any other name.
 */
export type TokenValue<Context> =
  | string
  | number
  | boolean
  | Date
  | URL
  | null
  | undefined
  | Html
  | readonly (string | number)[]
  | { readonly [name: string]: TokenValue<Context> }
  | ((context: Context, call: TokenCall) => TokenValue<Context> | PromiseLike<TokenValue<Context>>);

export interface TokenOptions {
  /** Shown in the editor's list, by token: `{ "site:name": "The name of the site" }`. */
  descriptions?: Readonly<Record<string, string>>;
}

const LISTED_DEPTH = 4;
const LISTED_LENGTH = 200;

const isGroup = (value: unknown): value is Record<string, unknown> =>
  isRecord(value) && !(value instanceof Html || value instanceof Date || value instanceof URL);

const isThenable = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as PromiseLike<unknown> | undefined)?.then === "function";

type Output = string | Html | undefined;

function toOutput(value: unknown): Output {
  if (value === undefined || value instanceof Html) return value;
  if (value instanceof Date) return value.toISOString();
  return Array.isArray(value) ? value.join(", ") : String(value ?? "");
}

/** Stays synchronous until it meets a promise, since most tokens are plain values. */
function resolve(
  value: unknown,
  path: string[],
  call: Pick<MacroCall, "context" | "dependsOn">,
  rest = "",
): Output | Promise<Output> {
  const { dependsOn } = call;
  // What is computed may come from a closure or a database, where the cache cannot see it change.
  if (isThenable(value) || typeof value === "function") dependsOn({ store: false });
  if (isThenable(value)) return Promise.resolve(value).then((settled) => resolve(settled, path, call));
  if (typeof value === "function") return resolve(value(call.context, { rest, dependsOn }), path, call);
  if (!isGroup(value)) return path.length === 0 || value === null ? toOutput(value) : undefined;
  const [name = "", ...further] = path;
  const own = name === "*" ? undefined : Object.getOwnPropertyDescriptor(value, name);
  if (own?.get) dependsOn({ store: false });
  if (own) return resolve(value[name], further, call);
  return name !== "" && Object.hasOwn(value, "*") ? resolve(value["*"], [], call, path.join(":")) : undefined;
}

async function list(
  given: unknown,
  path: string[],
  context: unknown,
  options: TokenOptions,
): Promise<MacroSuggestion[]> {
  const token = path.join(":");
  const entry = { label: readable(path.join(" ")), description: options.descriptions?.[token], args: { token } };
  let value = given;
  try {
    while (typeof value === "function") value = await value(context, { rest: "", dependsOn() {} });
    if (!isGroup(value)) {
      const output = toOutput(value);
      return path.length > 1
        ? [{ ...entry, value: typeof output === "string" ? output.slice(0, LISTED_LENGTH) : undefined }]
        : [];
    }
  } catch {
    // It is still offered; rendering it reports the error.
    return path.length > 1 ? [entry] : [];
  }
  const lists = Object.entries(value).map(([name, inner]) => {
    if (name === "") return isGroup(inner) ? [] : list(inner, path, context, options);
    return name === "*" || path.length >= LISTED_DEPTH ? [] : list(inner, [...path, name], context, options);
  });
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
  if (!isRecord(types)) throw new ConfigError("tokens", 'must be an object, such as { site: { name: "…" } }');
  return Object.entries(types).map(([name, values]) =>
    defineMacro({
      name,
      label: "Token",
      description: "A value that is filled in when the page is shown.",
      dialect: tokenDialect,
      display: "inline",
      args: { token: { type: "token", required: true } },
      version: () => values,
      render: (call) => resolve(values, call.args.token.split(":").slice(1), call),
      suggest: (context: Context) => list(values, [name], context, options),
    }),
  );
}
