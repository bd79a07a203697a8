import { warnOfUnknownKeys } from "../../../../shared/src/unknown-keys.ts";
import { type Dependencies, optsIn } from "../../api/dependencies.ts";
import { readable } from "../../api/fields.ts";
import { Html } from "../../api/html.ts";
import { defineMacro, type Macro, type MacroCall, type MacroSuggestion } from "../../api/macro.ts";
import { isRecord } from "../../base/checks.ts";
import { ConfigError } from "../../base/errors.ts";
import type { Dialect } from "../../dialects/define.ts";
import { mergeDialect } from "../../dialects/merge.ts";
import { tokenDialect } from "../../dialects/token.ts";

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

/** The second argument of `tokens`. */
export interface TokenOptions {
  /** Shown in the editor's list, by token: `{ "site:name": "The name of the site" }`. */
  descriptions?: Readonly<Record<string, string>>;
  /** Declares that the functions read only what they are given, so that their results may be cached. */
  pure?: boolean;
  /** `mergeDialect` has them written as `{{ site.name }}`. The default is `[site:name]`. */
  dialect?: Dialect;
}

const separatorOf = ({ dialect }: TokenOptions): string => (dialect === mergeDialect ? "." : ":");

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

/** One use of a token. */
interface Lookup {
  call: Pick<MacroCall, "context" | "dependsOn">;
  pure: boolean;
}

/** What is computed may come from a closure or a database. Unless it is pure, it is computed for each render. */
function compute(lookup: Lookup, path: string[], make: (dependsOn: TokenCall["dependsOn"]) => unknown) {
  const { dependsOn } = lookup.call;
  let declared = lookup.pure;
  if (!lookup.pure) dependsOn({ store: false });
  const value = make((dependencies) => {
    dependsOn(dependencies);
    declared ||= optsIn(dependencies);
  });
  const goOn = (settled: unknown): Output | Promise<Output> => {
    if (!declared) dependsOn({ maxAge: 0 });
    return resolve(settled, path, lookup);
  };
  return isThenable(value) ? Promise.resolve(value).then(goOn) : goOn(value);
}

/** Stays synchronous until it meets a promise, since most tokens are plain values. */
function resolve(value: unknown, path: string[], lookup: Lookup, rest = ""): Output | Promise<Output> {
  if (isThenable(value)) return compute(lookup, path, () => value);
  if (typeof value === "function")
    return compute(lookup, path, (dependsOn) => value(lookup.call.context, { rest, dependsOn }));
  if (!isGroup(value)) return path.length === 0 || value === null ? toOutput(value) : undefined;
  const [name = "", ...further] = path;
  const own = name === "*" ? undefined : Object.getOwnPropertyDescriptor(value, name);
  if (own) return own.get ? compute(lookup, further, () => value[name]) : resolve(value[name], further, lookup);
  const wildcard = name === "" ? undefined : Object.getOwnPropertyDescriptor(value, "*");
  if (wildcard?.get && !lookup.pure) lookup.call.dependsOn({ maxAge: 0 });
  return wildcard && resolve(value["*"], [], lookup, path.join(":"));
}

async function list(
  given: unknown,
  path: string[],
  context: unknown,
  options: TokenOptions,
): Promise<MacroSuggestion[]> {
  const token = path.join(separatorOf(options));
  // `{{ name }}` is a merge tag, but `[name]` is no token.
  const isToken = path.length > 1 || options.dialect === mergeDialect;
  const entry = { label: readable(path.join(" ")), description: options.descriptions?.[token], args: { token } };
  let value = given;
  try {
    while (typeof value === "function") value = await value(context, { rest: "", dependsOn() {} });
    if (!isGroup(value)) {
      const output = toOutput(value);
      return isToken
        ? [{ ...entry, value: typeof output === "string" ? output.slice(0, LISTED_LENGTH) : undefined }]
        : [];
    }
  } catch {
    // It is still offered; rendering it reports the error.
    return isToken ? [entry] : [];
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
 *
 * @example
 * tokens<{ user: string }>({ site: { name: "Harbour Post" }, user: { name: (context) => context.user } });
 */
export function tokens<Context = unknown>(
  types: Readonly<Record<string, TokenValue<Context>>>,
  options: TokenOptions = {},
): Macro<Context>[] {
  if (!isRecord(types)) throw new ConfigError("tokens", 'must be an object, such as { site: { name: "…" } }');
  warnOfUnknownKeys(options, ["descriptions", "pure", "dialect"], "tokens");
  const { dialect = tokenDialect } = options;
  if (dialect !== tokenDialect && dialect !== mergeDialect)
    throw new ConfigError("tokens.dialect", "must be mergeDialect, or left out");
  return Object.entries(types).map(([name, values]) =>
    defineMacro({
      name,
      label: "Token",
      description: "A value that is filled in when the page is shown.",
      dialect,
      display: "inline",
      args: { token: { type: "token", required: true } },
      bodyPolicy: "harmless",
      // Plain values are in the cache key, and `compute` answers for the rest.
      pure: true,
      version: () => [values, options.pure],
      render: (call) =>
        resolve(values, call.args.token.split(separatorOf(options)).slice(1), { call, pure: options.pure === true }),
      suggest: (context: Context) => list(values, [name], context, options),
    }),
  );
}
