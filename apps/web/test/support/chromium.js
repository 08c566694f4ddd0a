const { existsSync } = require('node:fs');
const { delimiter, join } = require('node:path');

const candidates = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)));

/** The browser that the tests drive, or undefined. */
exports.chromiumPath = process.env.ECALL_CHROMIUM || candidates.find((path) => existsSync(path));
