/** A `Database` of better-sqlite3, or a `DatabaseSync` of node:sqlite. */
export interface Connection {
  loadExtension(path: string): unknown;
}

/** The absolute path of the extension's library. */
export function getLoadablePath(): string;

/** Loads the extension. With node:sqlite, open the database with `{ allowExtension: true }`. */
export function load(db: Connection): void;
