const { existsSync } = require('node:fs');
const { delimiter, join } = require('node:path');

// The headless shell has no window to draw, and is the quickest.
const candidates = ['chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome'].flatMap(
  (name) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)),
);

/** The browser that the tests drive, or undefined. */
exports.chromiumPath = process.env.ECALL_CHROMIUM || candidates.find((path) => existsSync(path));
