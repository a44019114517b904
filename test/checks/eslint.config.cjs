// ESLint's recommended rules. The playground runs in a browser, and tests may send code to one.
const js = require('@eslint/js');
const globals = require('globals');

module.exports = [
  js.configs.recommended,
  { rules: { eqeqeq: 'error', 'no-var': 'error', 'prefer-const': 'error' } },
  { ignores: ['ext/package/playground/**'], languageOptions: { globals: globals.node } },
  { files: ['ext/package/playground/**', 'test/**'], languageOptions: { globals: globals.browser } },
];
