// npm's prepare step. `npx` runs it too, and a build would then delete dist/ under a service that is running.
const { execSync } = require('node:child_process');
const { existsSync } = require('node:fs');

if (process.env.npm_command !== 'exec' || !existsSync(`${__dirname}/../dist/apps/cli/src/main.js`))
  execSync('npm run build', { stdio: 'inherit' });
