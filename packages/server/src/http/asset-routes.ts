import type { AssetPage, AssetSummary, PreviewRequest, UploadReply } from "../../../shared/src/protocol.ts";
import { withDeadline } from "../base/deadline.ts";
import type { JsonObject } from "../base/read-body.ts";
import { type AssetLibrary, libraryOf, titleOf } from "../builtin/macros/assets/library.ts";
import type { Asset, AssetRef } from "../builtin/macros/assets/options.ts";
import { ASSET_OPENER } from "../dialects/asset.ts";
import type { Format } from "../formats/compile.ts";
import { badRequest, HttpError, optionalString, readBytes, requireString } from "./request.ts";
import type { RouteCall } from "./routes.ts";

const DEFAULT_PAGE = 40;
const LARGEST_PAGE = 200;

const notOffered = (what: string): HttpError => new HttpError(404, "not-offered", `This format offers no ${what}.`);

function openLibrary(format: Format): { library: AssetLibrary; summarize(asset: Asset): AssetSummary } {
  const found = libraryOf(format.macros);
  if (!found) throw notOffered("assets");
  return {
    library: found.library,
    // Only these members reach the browser, whatever else the host's records hold.
    summarize: (asset) => ({
      id: String(asset.id),
      type: asset.type,
      uuid: asset.uuid ?? undefined,
      title: titleOf(asset),
      thumbnailUrl: asset.thumbnailUrl ?? (asset.type === "image" ? asset.url : undefined),
      source: found.sourceFor(asset),
    }),
  };
}

function readRefs(body: JsonObject, key: "id" | "uuid"): AssetRef[] {
  const values = body[`${key}s`] ?? [];
  if (!Array.isArray(values) || !values.every((value) => typeof value === "string")) {
    throw badRequest(`"${key}s" must be an array of strings.`);
  }
  if (values.length > LARGEST_PAGE) throw badRequest(`"${key}s" may hold at most ${LARGEST_PAGE} values.`);
  return values.map((value) => ({ [key]: value }));
}

/** Searches the host's library, or looks up the assets that a form shows. */
export async function findAssets({ body, format, context }: RouteCall): Promise<AssetPage> {
  const { library, summarize } = openLibrary(format);
  const visible = (assets: readonly (Asset | undefined)[]): AssetSummary[] =>
    assets.flatMap((asset) => (asset && !asset.denied ? summarize(asset) : []));
  if (body.ids !== undefined || body.uuids !== undefined) {
    const refs = [...readRefs(body, "id"), ...readRefs(body, "uuid")];
    return { assets: refs.length > 0 ? visible(await library.loadInOrder(refs, context)) : [] };
  }
  if (!library.options.search) throw notOffered("search of assets");
  const { limit = DEFAULT_PAGE } = body;
  if (typeof limit !== "number" || !Number.isInteger(limit) || limit < 1 || limit > LARGEST_PAGE) {
    throw badRequest(`"limit" must be a whole number from 1 to ${LARGEST_PAGE}.`);
  }
  const query = optionalString(body, "query")?.trim() ?? "";
  const type = optionalString(body, "type") || undefined;
  const cursor = optionalString(body, "cursor") || undefined;
  const { assets, next } = await library.options.search({ query, type, cursor, limit }, context);
  return { assets: visible(assets), next: next ? String(next) : undefined };
}

/** `[[asset:TYPE:ID]]` names the type too, which a form that picks another asset knows nothing of. */
export async function withAssetTypes(
  requests: PreviewRequest[],
  { format, context, engine }: RouteCall,
): Promise<PreviewRequest[]> {
  const library = libraryOf(format.macros)?.library;
  const picks = requests.filter(({ source, changes }) => source.startsWith(ASSET_OPENER) && changes?.id);
  if (!library || picks.length === 0) return requests;
  const refs = picks.map(({ changes }) => ({ id: String(changes?.id) }));
  // Rendering loads them again, and reports a failure at the macro.
  const assets = await withDeadline(library.loadInOrder(refs, context), engine.limits.macroMs).catch(() => []);
  return requests.map((request) => {
    const asset = assets[picks.indexOf(request)];
    return asset && !asset.denied ? { ...request, changes: { type: asset.type, ...request.changes } } : request;
  });
}

/** An upload's body is the file, so its other parameters are in the query. */
export function readUploadQuery(request: Request): JsonObject {
  // A page on another site cannot send this header without the browser asking first.
  if (!request.headers.has("x-macrobridge-upload"))
    throw badRequest("An upload needs the header x-macrobridge-upload.");
  const query = new URL(request.url).searchParams;
  return { format: query.get("format"), name: query.get("name"), type: query.get("type") };
}

/** Without folders, control characters or leading dots. */
function fileName(body: JsonObject): string {
  const last = requireString(body, "name").split(/[\\/]/).at(-1) ?? "";
  const name = last
    .replace(/[\p{Cc}\p{Bidi_Control}]/gu, "")
    .replace(/^[\s.]+/, "")
    .trimEnd();
  if (name === "" || name.length > 255) throw badRequest('"name" must be a file name of 1 to 255 characters.');
  return name;
}

export async function uploadAsset({ request, body, format, context }: RouteCall): Promise<UploadReply> {
  const { library, summarize } = openLibrary(format);
  if (!library.options.upload) throw notOffered("uploads");
  const name = fileName(body);
  const bytes = await readBytes(request, library.maxUploadBytes, "maxUploadBytes");
  if (bytes.length === 0) throw badRequest("The file is empty.");
  const file = new File([bytes], name, {
    type: optionalString(body, "type") ?? request.headers.get("content-type") ?? "",
  });
  return { asset: summarize(await library.options.upload(file, context)) };
}
