import { chmodSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { systemPrograms } from '../src/platform/database/postgres-build';

const folders = [];
afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true })));

/** Programs that only tell their version. */
function install(version, programs = ['postgres', 'pg_ctl', 'initdb']) {
  const folder = mkdtempSync(join(tmpdir(), 'ecall-test-programs-'));
  chmodSync(folder, 0o755);
  for (const name of programs)
    writeFileSync(join(folder, name), `#!/bin/sh\necho "${name} (PostgreSQL) ${version}"`, { mode: 0o755 });
  folders.push(folder);
  return folder;
}

test("the machine's own PostgreSQL is the first on the PATH that is whole and opens our data folders", () => {
  const path = [install('15.18'), install('18.1', ['postgres']), install('18.6 (Debian)'), install('18.2')];
  const env = jest.replaceProperty(process, 'env', { PATH: path.join(delimiter) });
  expect(systemPrograms()).toBe(path[2]);
  env.restore();
});

test('a named folder with another version is refused', () => {
  expect(() => systemPrograms(undefined, install('17.18'))).toThrow(/ECALL_POSTGRES_BIN.*PostgreSQL 18/);
});
