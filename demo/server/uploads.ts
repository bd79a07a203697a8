import { randomUUID } from "node:crypto";
import { imageMeta } from "image-meta";
import { Refusal } from "./refusal.ts";
import type { Assets, StoredAsset } from "./store/assets.ts";

export const UPLOAD_BYTES = 10_000_000;

/** By the extension that a file's content calls for. SVG and HTML can hold scripts, so they are not here. */
const ACCEPTED: Record<string, StoredAsset["type"]> = {
  png: "image",
  jpg: "image",
  gif: "image",
  webp: "image",
  pdf: "document",
  mp3: "audio",
  ogg: "audio",
  wav: "audio",
  mp4: "video",
  webm: "video",
};

export const ACCEPTED_KINDS = Object.keys(ACCEPTED).join(", ").toUpperCase();
export const UPLOAD_LIMIT = `${UPLOAD_BYTES / 1_000_000} MB`;

function measure(content: Buffer): Pick<StoredAsset, "width" | "height"> {
  try {
    const { width, height, orientation = 1 } = imageMeta(content);
    // Browsers turn a photograph as its EXIF orientation says; from 5 up, that is a quarter turn.
    if (width && height) return orientation < 5 ? { width, height } : { width: height, height: width };
  } catch {
    // Refused below.
  }
  throw new Refusal(415, "The image is damaged: its size cannot be read.");
}

/** Judges a file by its content. Its name only gives the title, and the type that it claims is ignored. */
export async function storeUpload(assets: Assets, file: File): Promise<StoredAsset> {
  if (file.size === 0) throw new Refusal(400, "The file is empty.");
  if (file.size > UPLOAD_BYTES) throw new Refusal(413, `The file is larger than ${UPLOAD_LIMIT}.`);
  const content = Buffer.from(await file.arrayBuffer());
  const { fileTypeFromBuffer } = await import("file-type");
  const kind = await fileTypeFromBuffer(content).catch(() => undefined);
  const type = kind && ACCEPTED[kind.ext];
  if (!kind || !type) throw new Refusal(415, `The file's content is none of these kinds: ${ACCEPTED_KINDS}.`);

  const uuid = randomUUID();
  const title =
    file.name
      .replace(/\.\w+$/, "")
      .replace(/[\p{Cc}_]+/gu, " ")
      .trim()
      .slice(0, 200) || "Untitled";
  const size = type === "image" ? measure(content) : {};
  return assets.add(
    { uuid, type, mimeType: kind.mime, url: `/files/${uuid}.${kind.ext}`, title, alt: "", ...size },
    content,
  );
}
