import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import startPostgres from '../../../api/test/support/start-postgres';
import { chromiumPath } from './chromium';

const ROOT = join(__dirname, '../../../..');
const changedAt = (...path) => statSync(join(ROOT, ...path)).mtimeMs;

function isStale() {
  if (!existsSync(join(ROOT, 'dist/web/index.html'))) return true;
  const builtAt = changedAt('dist/web/index.html');
  return ['apps/web', 'libs'].some((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true }).some(
      (file) => !/(^|\/)test(\/|$)/.test(file) && changedAt(folder, file) > builtAt,
    ),
  );
}

export default async function setUp() {
  if (!chromiumPath) {
    console.warn(
      '\nSkipping the browser tests: there is no Chromium on PATH, and ECALL_CHROMIUM is not set.',
    );
    return;
  }
  // jest sets NODE_ENV to "test", which would give React's development build.
  if (isStale())
    execFileSync('npm', ['run', 'build:web'], { cwd: ROOT, env: { ...process.env, NODE_ENV: 'production' } });
  await startPostgres();
}
