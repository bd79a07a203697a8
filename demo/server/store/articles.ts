import { atomically, type Database } from "./database.ts";

/** What an author writes. */
export interface Writing {
  title: string;
  format: string;
  source: string;
}

export interface Revision extends Writing {
  revision: number;
  savedBy: string;
  savedAt: string;
  /** It was saved over a newer revision, so it was kept but not published. */
  refused: boolean;
}

/** An article, as its published revision has it. */
export interface Article extends Revision {
  id: number;
  author: string;
  createdAt: string;
}

// The driver cuts text off at a NUL character, so the source is read as bytes.
const REVISION = `revision, title, format, CAST(source AS BLOB) AS source, saved_by AS savedBy, saved_at AS savedAt, refused`;
const PUBLISHED = `SELECT id, author, created_at AS createdAt, ${REVISION}
  FROM articles JOIN revisions USING (revision) WHERE article_id = id`;

export class Articles {
  constructor(private readonly database: Database) {}

  private select<Row extends Revision>(query: string, ...values: (string | number)[]): Row[] {
    const rows = this.database.prepare(query).all(values) as (Row & { source: ArrayBuffer })[];
    return rows.map((row) => ({ ...row, source: Buffer.from(row.source).toString(), refused: Boolean(row.refused) }));
  }

  /** Newest first. */
  list(): Article[] {
    return this.select(`${PUBLISHED} ORDER BY created_at DESC, id DESC`);
  }

  find(id: string | number): Article | undefined {
    return this.select<Article>(`${PUBLISHED} AND id = ?`, id)[0];
  }

  revisions(id: number): Revision[] {
    return this.select(`SELECT ${REVISION} FROM revisions WHERE article_id = ? ORDER BY revision DESC`, id);
  }

  create(writing: Writing, author: string, date = new Date()): number {
    return atomically(this.database, () => {
      const insert = this.database.prepare("INSERT INTO articles (author, created_at, revision) VALUES (?, ?, 1)");
      const id = Number(insert.run(author, date.toISOString()).lastInsertRowid);
      this.addRevision(id, writing, { savedBy: author, date, refused: false });
      return id;
    });
  }

  /** Always keeps the text. It is published only if `basedOn` is still the published revision. */
  save(id: number, writing: Writing, basedOn: number, savedBy: string): "published" | "refused" {
    return atomically(this.database, () => {
      const refused = this.find(id)?.revision !== basedOn;
      const revision = this.addRevision(id, writing, { savedBy, date: new Date(), refused });
      if (refused) return "refused";
      this.database.prepare("UPDATE articles SET revision = ? WHERE id = ?").run(revision, id);
      return "published";
    });
  }

  private addRevision(
    id: number,
    { title, format, source }: Writing,
    { savedBy, date, refused }: { savedBy: string; date: Date; refused: boolean },
  ): number {
    const count = this.database.prepare("SELECT count(*) + 1 AS revision FROM revisions WHERE article_id = ?");
    const { revision } = count.get(id) as { revision: number };
    this.database
      .prepare("INSERT INTO revisions VALUES (?, ?, ?, ?, ?, ?, ?, ?)")
      .run(id, revision, title, format, source, savedBy, date.toISOString(), Number(refused));
    return revision;
  }
}
