// A database in memory, on SQLite's C interface in WebAssembly.
import wasm from 'sqlite.wasm';

/** @typedef {string | number | null} Value */

const ROW = 100;
const DONE = 101;
const TEXT = 3;
const NULL = 5;
const TRANSIENT = -1;

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
const compiled = WebAssembly.compile(wasm);

/** Each database has an instance of its own, so that its memory goes when it does. */
export async function openDatabase() {
  /** @type {WebAssembly.Instance} */
  const instance = await WebAssembly.instantiate(await compiled, {
    page: {
      now: Date.now,
      random: (/** @type {number} */ address, /** @type {number} */ size) =>
        crypto.getRandomValues(bytesAt(instance.exports.memory, address, size)),
    },
  });
  return new Database(instance.exports);
}

/**
 * The view is good only until the memory next grows.
 * @param {WebAssembly.ExportValue} memory @param {number} address @param {number} [size]
 */
function bytesAt(memory, address, size) {
  return new Uint8Array(/** @type {WebAssembly.Memory} */ (memory).buffer, address >>> 0, size);
}

export class Database {
  #c;
  #memory;
  #handle;
  #result;
  #scratch = { address: 0, size: 0 };

  /** @param {WebAssembly.Exports} exports */
  constructor(exports) {
    this.#memory = exports.memory;
    this.#c = /** @type {Record<string, (...args: number[]) => number>} */ (exports);
    this.#c._initialize();
    this.#result = this.#c.malloc(4);
    const status = this.#c.sqlite3_open(this.#copy(':memory:').address, this.#result);
    this.#handle = this.#pointer();
    this.#check(status);
  }

  /** @param {string} sql */
  all(sql) {
    /** @type {Value[][]} */
    const rows = [];
    this.each(sql, (row) => rows.push(row));
    return rows;
  }

  /** @param {string} sql @param {(row: Value[]) => void} visit */
  each(sql, visit) {
    this.#prepared(sql, (statement) => {
      const width = this.#c.sqlite3_column_count(statement);
      while (this.#step(statement)) {
        const row = [];
        for (let i = 0; i < width; i++) row.push(this.#column(statement, i));
        visit(row);
      }
    });
  }

  /**
   * Runs a statement for each row, whose texts are its parameters.
   * @param {string} sql @param {string[][]} rows
   */
  runForEach(sql, rows) {
    this.#prepared(sql, (statement) => {
      for (const row of rows) {
        row.forEach((text, i) => {
          const { address, size } = this.#copy(text);
          this.#check(this.#c.sqlite3_bind_text(statement, i + 1, address, size, TRANSIENT));
        });
        this.#step(statement);
        this.#c.sqlite3_reset(statement);
        this.#c.sqlite3_clear_bindings(statement);
      }
    });
  }

  /** @param {string} sql @param {(statement: number) => void} use */
  #prepared(sql, use) {
    const { address, size } = this.#copy(sql);
    this.#check(this.#c.sqlite3_prepare_v2(this.#handle, address, size, this.#result, 0));
    const statement = this.#pointer();
    try {
      use(statement);
    } finally {
      this.#c.sqlite3_finalize(statement);
    }
  }

  /** @param {number} statement */
  #step(statement) {
    const status = this.#c.sqlite3_step(statement);
    if (status !== ROW && status !== DONE) this.#check(status);
    return status === ROW;
  }

  /** @param {number} statement @param {number} i @returns {Value} */
  #column(statement, i) {
    const type = this.#c.sqlite3_column_type(statement, i);
    if (type === NULL) return null;
    if (type < TEXT) return this.#c.sqlite3_column_double(statement, i);
    const address = this.#c.sqlite3_column_text(statement, i);
    const size = this.#c.sqlite3_column_bytes(statement, i);
    return decoder.decode(bytesAt(this.#memory, address, size));
  }

  /** Puts text where C can read it, until the next call. @param {string} text */
  #copy(text) {
    const most = 3 * text.length + 1;
    if (most > this.#scratch.size) {
      const address = this.#c.realloc(this.#scratch.address, most);
      if (!address) throw new Error('out of memory');
      this.#scratch = { address, size: most };
    }
    const bytes = bytesAt(this.#memory, this.#scratch.address, most);
    const size = encoder.encodeInto(text, bytes).written;
    bytes[size] = 0;
    return { address: this.#scratch.address, size };
  }

  /** The pointer that the last call left in `#result`. */
  #pointer() {
    const { buffer, byteOffset } = bytesAt(this.#memory, this.#result);
    return new DataView(buffer).getInt32(byteOffset, true);
  }

  /** @param {number} status */
  #check(status) {
    if (status === 0) return;
    const address = this.#c.sqlite3_errmsg(this.#handle);
    const bytes = bytesAt(this.#memory, address);
    throw new Error(decoder.decode(bytes.subarray(0, bytes.indexOf(0))));
  }
}
