import type { AssetSummary } from "../../../../shared/src/protocol.ts";
import { h } from "../../base/dom.ts";
import { fill } from "../../base/strings.ts";
import type { Session } from "../../connection/session.ts";

/** The files of a drop or paste. A word processor puts a picture of its text beside the text: that is no file. */
export const filesOf = (data: DataTransfer | null): File[] =>
  !data || (data.types.includes("text/html") && data.getData("text/plain").trim()) ? [] : [...data.files];

/** Uploads one file after the other, with its progress in `place`. A refused file does not stop the rest. */
export async function uploadFiles(
  files: File[],
  session: Session,
  place: HTMLElement,
  onError: (message: string) => void,
): Promise<AssetSummary[]> {
  const assets: AssetSummary[] = [];
  for (const file of files) {
    const limit = session.catalog?.assets.maxUploadBytes;
    if (limit && file.size > limit) {
      onError(fill(session.strings.tooLarge, { name: file.name, size: Number((limit / 2 ** 20).toPrecision(3)) }));
      continue;
    }
    const label = fill(session.strings.uploading, { name: file.name });
    const progress = h("progress", { "aria-label": label });
    const line = place.appendChild(h("p", { class: "mb-upload" }, label, progress));
    try {
      assets.push(await session.upload(file, (share) => progress.setAttribute("value", String(share))));
    } catch (error) {
      onError(`${file.name}: ${(error as Error).message}`);
    }
    line.remove();
  }
  return assets;
}
