import Libsql from "libsql";

export type Database = Libsql.Database;

/** The nth entry takes a database from schema version n - 1 to n. Add to the end; never change one. */
const MIGRATIONS = [
  `CREATE TABLE articles (
     id INTEGER PRIMARY KEY AUTOINCREMENT,
     author TEXT NOT NULL,
     created_at TEXT NOT NULL,
     revision INTEGER NOT NULL
   );
   CREATE TABLE revisions (
     article_id INTEGER NOT NULL REFERENCES articles ON DELETE CASCADE,
     revision INTEGER NOT NULL,
     title TEXT NOT NULL,
     format TEXT NOT NULL,
     source TEXT NOT NULL,
     saved_by TEXT NOT NULL,
     saved_at TEXT NOT NULL,
     refused INTEGER NOT NULL,
     PRIMARY KEY (article_id, revision)
   );
   CREATE TABLE assets (
     id INTEGER PRIMARY KEY AUTOINCREMENT,
     uuid TEXT NOT NULL UNIQUE,
     type TEXT NOT NULL,
     mime_type TEXT NOT NULL,
     url TEXT NOT NULL,
     thumbnail_url TEXT,
     title TEXT NOT NULL,
     alt TEXT NOT NULL,
     search_text TEXT NOT NULL,
     width INTEGER,
     height INTEGER
   );
   CREATE TABLE files (
     uuid TEXT PRIMARY KEY REFERENCES assets (uuid) ON DELETE CASCADE,
     content BLOB NOT NULL
   );
   CREATE TABLE settings (name TEXT PRIMARY KEY, json TEXT NOT NULL);`,
];

/** Opens the file and brings its schema up to date. `fill` runs once, on a new database. */
export function openDatabase(path: string, fill: (database: Database) => void): Database {
  const database = new Libsql(path);
  database.exec("PRAGMA busy_timeout = 5000; PRAGMA foreign_keys = ON");
  atomically(database, () => {
    const { user_version: version } = database.prepare("PRAGMA user_version").get() as { user_version: number };
    if (version > MIGRATIONS.length) {
      throw new Error(`it has schema version ${version}, and this demo knows versions up to ${MIGRATIONS.length}`);
    }
    for (const migration of MIGRATIONS.slice(version)) database.exec(migration);
    database.exec(`PRAGMA user_version = ${MIGRATIONS.length}`);
    if (version === 0) fill(database);
  });
  return database;
}

/** Takes the write lock at once, so that two servers on one file take turns. It may be nested. */
export const atomically = <Result>(database: Database, work: () => Result): Result =>
  database.inTransaction ? work() : database.transaction(work).immediate();
