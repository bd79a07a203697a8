import type { PreviewRequest } from "../../../shared/src/protocol.ts";
import { isRecord } from "../base/checks.ts";
import { LimitError } from "../base/errors.ts";
import type { JsonObject } from "../base/read-body.ts";
import type { Engine, Format } from "../formats/compile.ts";
import { listEntries } from "../open/catalog.ts";
import { openDocument, refreshDocument, writeOpenReply } from "../open/open.ts";
import { previewMacros } from "../open/preview.ts";
import type { RenderOptions, RenderResult } from "../render/result.ts";
import { findAssets, uploadAsset, withAssetTypes } from "./asset-routes.ts";
import { findChoices } from "./choices.ts";
import { badRequest, HttpError, requireString } from "./request.ts";

/** An authorized request. */
export interface RouteCall {
  request: Request;
  body: JsonObject;
  format: Format;
  context: unknown;
  engine: Engine;
  /** The renderer's own, so that it goes through the cache. */
  render(source: string, options: RenderOptions): Promise<RenderResult>;
}

const isWritable = (value: unknown): boolean =>
  value === null || [value].flat().every((item) => typeof item !== "object");

function readPreviewRequests({ body: { macros }, format: { limits } }: RouteCall): PreviewRequest[] {
  if (!Array.isArray(macros)) throw badRequest('"macros" must be an array.');
  if (macros.length > limits.batch) throw new LimitError("batch", limits.batch, "The number of previews");
  return macros.map((item: unknown) => {
    if (!isRecord(item)) throw badRequest('Each of "macros" must be an object.');
    const { changes, alone, block } = item;
    if (changes !== undefined && !isRecord(changes)) throw badRequest('"changes" must be an object.');
    const name = Object.keys(changes ?? {}).find((key) => !/^[\w-]+(?:\.[\w-]+)*$/.test(key));
    if (name !== undefined) throw badRequest(`${JSON.stringify(name)} is not the name of an argument.`);
    const nested = Object.entries(changes ?? {}).find(([, value]) => !isWritable(value));
    if (nested) throw badRequest(`The change to "${nested[0]}" must be a single value or a list of them.`);
    const body = item.body === undefined ? undefined : requireString(item, "body");
    return {
      source: requireString(item, "source"),
      alone: alone === true,
      atom: item.atom === true,
      block: typeof block === "boolean" ? block : undefined,
      changes,
      body,
    };
  });
}

/** By the last segment of the path. Each gives its answer as data, or as JSON text. */
export const ROUTES: Record<string, (call: RouteCall) => Promise<unknown>> = {
  async render({ body, format, context, render }) {
    const { mode = "view" } = body;
    if (mode !== "view" && mode !== "edit") throw badRequest('"mode" must be "view" or "edit".');
    const source = requireString(body, "source");
    const { html, diagnostics, styles, scripts, overLimit } = await render(source, {
      format: format.name,
      mode,
      context,
    });
    if (overLimit) throw new HttpError(413, "limit-exceeded", diagnostics[0]?.message ?? "The text is over a limit.");
    const files = styles.length + scripts.length > 0 && { styles, scripts };
    return { html, diagnostics, editability: format.editability, ...files };
  },
  open: ({ body, format, engine, context }) =>
    openDocument(requireString(body, "source"), format, engine, context).then(writeOpenReply),
  refresh: ({ body, format, engine, context }) =>
    refreshDocument(requireString(body, "source"), format, engine, context),
  preview: async (call) =>
    previewMacros(await withAssetTypes(readPreviewRequests(call), call), call.format, call.engine, call.context),
  entries: async ({ format, engine, context }) => ({ entries: await listEntries(format, engine, context) }),
  choices: findChoices,
  assets: findAssets,
  upload: uploadAsset,
};
