import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** `test` where the outside tools are installed, else a skipped test that says so. */
export function testWith(...tools) {
  const missing = tools.find((tool) => spawnSync(tool, ['-h']).error);
  return missing ? (name, body) => test.skip(`${name} (needs ${missing})`, body) : test;
}

/** Runs outside tools in a folder that is removed after the test file. */
export function workbench() {
  const folder = mkdtempSync(join(tmpdir(), 'ecall-report-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  const exec = (tool, ...args) => execFileSync(tool, args, { cwd: folder, stdio: 'pipe' });
  const onPdf = (tool, pdf, ...args) => {
    writeFileSync(join(folder, 'report.pdf'), pdf);
    return spawnSync(tool, ['report.pdf', ...args], { cwd: folder, encoding: 'utf8' }).stdout;
  };
  return { folder, exec, onPdf, textOf: (pdf) => onPdf('pdftotext', pdf, '-').replace(/\s+/g, ' ') };
}
