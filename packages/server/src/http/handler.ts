/*
 * The editor's endpoint: it checks each request and asks the host for access, then hands it to one of `routes.ts`.
 */

import { warnOfUnknownKeys } from "../../../shared/src/unknown-keys.ts";
import { isRecord } from "../base/checks.ts";
import { ConfigError, LimitError, listOf, MacroError } from "../base/errors.ts";
import type { Engine } from "../formats/compile.ts";
import { readUploadQuery } from "./asset-routes.ts";
import { badRequest, errorResponse, HttpError, json, readJson, requireString } from "./request.ts";
import { ROUTES, type RouteCall } from "./routes.ts";

/** The editor's endpoint. `toNodeHandler` fits it to Node's and Express's requests. */
export type Handler = (request: Request) => Promise<Response>;

/** What the person behind a request may do. */
export interface Access<Context = unknown> {
  /** The formats that they may use. */
  formats: readonly string[] | "all";
  /** Passed to macros, filters and asset callbacks. Put the user here. */
  context?: Context;
}

/** What a request asks for, as `authorize` sees it. */
export interface AccessRequest {
  /** The last segment of the path, such as `preview` or `upload`. */
  route: string;
  format: string;
  /** The unsaved fields that the editor was given. They come from the client: use them only as content. */
  draft: Readonly<Record<string, unknown>>;
}

/** What `renderer.handler` takes. */
export interface HandlerOptions<Context = unknown> {
  /** Decides every request. Return nothing or `false` to refuse it. */
  authorize(
    request: Request,
    asked: AccessRequest,
  ): Access<Context> | false | null | undefined | Promise<Access<Context> | false | null | undefined>;
}

export function createHandler(engine: Engine, render: RouteCall["render"], options: HandlerOptions): Handler {
  if (typeof options?.authorize !== "function") {
    throw new ConfigError(
      "handler.authorize",
      "is required: a function that returns { formats, context }, or false to refuse",
    );
  }
  warnOfUnknownKeys(options, ["authorize"], "handler");

  async function respond(request: Request): Promise<Response> {
    const name = new URL(request.url).pathname.split("/").at(-1) ?? "";
    const route = Object.hasOwn(ROUTES, name) ? ROUTES[name] : undefined;
    if (!route)
      throw new HttpError(404, "not-found", `There is no such route; there are ${listOf(Object.keys(ROUTES))}.`);
    if (request.method !== "POST") throw new HttpError(405, "method-not-allowed", "The method must be POST.");
    // A file is read only once its sender is authorized.
    const body = name === "upload" ? readUploadQuery(request) : await readJson(request, engine.limits.requestBytes);
    const formatName = requireString(body, "format");
    const { draft = {} } = body;
    if (!isRecord(draft)) throw badRequest('"draft" must be an object.');

    const access = await options.authorize(request, { route: name, format: formatName, draft });
    if (!access) throw new HttpError(403, "forbidden", "You are not allowed to use the editor.");
    if (access.formats !== "all" && !Array.isArray(access.formats)) {
      throw new ConfigError("handler.authorize", 'must return { formats }, with a list of names or "all"');
    }
    const format = engine.formats.get(formatName);
    if (!format) throw new HttpError(400, "unknown-format", `There is no format ${JSON.stringify(formatName)}.`);
    if (access.formats !== "all" && !access.formats.includes(formatName)) {
      throw new HttpError(403, "format-forbidden", `You are not allowed to use the format "${format.label}".`);
    }
    return json(await route({ request, body, format, context: access.context, engine, render }));
  }

  return (request) =>
    respond(request).catch((error: unknown) => {
      if (error instanceof HttpError) return errorResponse(error);
      if (error instanceof LimitError) return errorResponse(new HttpError(413, "limit-exceeded", error.message));
      if (error instanceof MacroError) {
        return errorResponse(new HttpError(422, error.details.code ?? "refused", error.message));
      }
      engine.onError(error, "handler");
      return errorResponse(new HttpError(500, "internal-error", "The server could not handle the request."));
    });
}
