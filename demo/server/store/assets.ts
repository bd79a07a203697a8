import { atomically, type Database } from "./database.ts";

export const ASSET_TYPES = { image: "Image", document: "Document", audio: "Audio", video: "Video" };

export interface StoredAsset {
  id: string;
  uuid: string;
  type: keyof typeof ASSET_TYPES;
  mimeType: string;
  url: string;
  thumbnailUrl?: string;
  title: string;
  alt: string;
  width?: number;
  height?: number;
}

export interface AssetSearch {
  query?: string;
  type?: string;
  cursor?: string;
  limit: number;
}

/** SQLite folds the case of ASCII letters only, so searches compare text that was folded here. */
const fold = (text: string): string => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();

export class Assets {
  constructor(private readonly database: Database) {}

  private select(condition: string, values: Record<string, string | number>): StoredAsset[] {
    const columns =
      "id, uuid, type, mime_type AS mimeType, url, thumbnail_url AS thumbnailUrl, title, alt, width, height";
    const rows = this.database.prepare(`SELECT ${columns} FROM assets WHERE ${condition}`).all(values) as StoredAsset[];
    return rows.map((row) => ({
      ...row,
      id: String(row.id),
      thumbnailUrl: row.thumbnailUrl ?? undefined,
      width: row.width ?? undefined,
      height: row.height ?? undefined,
    }));
  }

  /** One query, however many assets a text has. */
  load(references: readonly { id?: string; uuid?: string }[]): StoredAsset[] {
    return this.select(
      `id IN (SELECT value ->> 'id' FROM json_each(:references))
       OR uuid IN (SELECT value ->> 'uuid' FROM json_each(:references))`,
      { references: JSON.stringify(references) },
    );
  }

  find(id: string): StoredAsset | undefined {
    return this.select("id = :id", { id })[0];
  }

  /** Newest first. The cursor is the last id seen, so an upload between two pages shifts nothing. */
  search({ query = "", type = "", cursor, limit }: AssetSearch): { assets: StoredAsset[]; next?: string } {
    const rows = this.select(
      `id < :before AND :type IN ('', type)
       AND NOT EXISTS (SELECT 1 FROM json_each(:words) WHERE instr(search_text, value) = 0)
       ORDER BY id DESC LIMIT :limit`,
      {
        before: Number(cursor) || Number.MAX_SAFE_INTEGER,
        type,
        words: JSON.stringify(fold(query).match(/\S+/g) ?? []),
        limit: limit + 1,
      },
    );
    const assets = rows.slice(0, limit);
    return { assets, next: rows.length > limit ? assets.at(-1)?.id : undefined };
  }

  /** `content` is for uploads: the samples are files under public/. */
  add(asset: Omit<StoredAsset, "id"> & { id?: string }, content?: Buffer): StoredAsset {
    const {
      id = null,
      uuid,
      type,
      mimeType,
      url,
      thumbnailUrl = null,
      title,
      alt,
      width = null,
      height = null,
    } = asset;
    return atomically(this.database, () => {
      const { lastInsertRowid } = this.database
        .prepare("INSERT INTO assets VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)")
        .run(id, uuid, type, mimeType, url, thumbnailUrl, title, alt, fold(`${title} ${alt}`), width, height);
      if (content) this.database.prepare("INSERT INTO files VALUES (?, ?)").run(uuid, content);
      return { ...asset, id: String(lastInsertRowid) };
    });
  }

  describe(id: string, title: string, alt: string): void {
    this.database
      .prepare("UPDATE assets SET title = ?, alt = ?, search_text = ? WHERE id = ?")
      .run(title, alt, fold(`${title} ${alt}`), id);
  }

  file(uuid: string): { mimeType: string; content: Buffer<ArrayBuffer> } | undefined {
    return this.database
      .prepare("SELECT mime_type AS mimeType, content FROM files JOIN assets USING (uuid) WHERE uuid = ?")
      .get(uuid) as ReturnType<Assets["file"]>;
  }
}
