import { spawn } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const ROOT = join(__dirname, '../../..');
export const sample = (name) => join(ROOT, 'samples', name);

function isBuilt() {
  const changed = (path) => statSync(join(ROOT, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const libraries = readdirSync(join(ROOT, 'libs')).map((name) => `libs/${name}/src`);
  return ['apps/api/src', 'apps/cli/src', ...libraries].every((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true })
      .filter((name) => /(?<!\.d)\.ts$/.test(name))
      .every((name) => changed(`dist/${folder}/${name.slice(0, -2)}js`) >= changed(`${folder}/${name}`)),
  );
}

let node;

/** The command line of `ecall-interop`: the build, which starts faster, unless a source has changed since. */
export function commandLine(args) {
  node ??= isBuilt()
    ? ['bin/ecall-interop.js']
    : ['--conditions=ecall-source', '-r', '@swc-node/register', 'apps/cli/src/main.ts'];
  return [process.execPath, ...node, ...args];
}

export function spawnCli(args, env = {}) {
  const [program, ...rest] = commandLine(args);
  return spawn(program, rest, { cwd: ROOT, env: { ...process.env, ...env } });
}

export function cli(...args) {
  const child = spawnCli(args);
  let stdout = '';
  let stderr = '';
  child.stdout.setEncoding('utf8').on('data', (text) => (stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (stderr += text));
  return new Promise((resolve) =>
    child.on('close', (code) => resolve({ code, stdout, stderr, json: () => JSON.parse(stdout) })),
  );
}

/** A folder that is removed after the test file. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'ecall-test-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
