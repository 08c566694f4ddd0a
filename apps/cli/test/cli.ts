import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const ROOT = join(__dirname, '../../..');
export const sample = (name) => join(ROOT, 'samples', name);

/** Starts `ecall-interop` from the sources, as its own process. */
export function spawnCli(args, env = {}) {
  const node = ['--conditions=ecall-source', '-r', '@swc-node/register', 'apps/cli/src/main.ts'];
  return spawn(process.execPath, [...node, ...args], { cwd: ROOT, env: { ...process.env, ...env } });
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
