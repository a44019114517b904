// Loads ochull into a connection of better-sqlite3 or node:sqlite. index.d.ts describes the calls.
'use strict';

const path = require('node:path');

const stem = path.join(__dirname, 'ochull');

/** @returns {string} */
function getLoadablePath() {
  if (process.platform === 'win32') return `${stem}.dll`;
  return process.platform === 'darwin' ? `${stem}.dylib` : `${stem}.so`;
}

/**
 * @param {import('./index.d.ts').Connection} db
 * @returns {void}
 */
function load(db) {
  try {
    // Given a suffix, SQLite would hide the reason for a failure behind "ochull.so.so".
    db.loadExtension(stem);
  } catch (error) {
    if (error instanceof Error && error.message.includes('extension loading is not allowed')) {
      throw new Error('ochull: open the database with { allowExtension: true }', { cause: error });
    }
    throw error;
  }
}

module.exports = { getLoadablePath, load };
