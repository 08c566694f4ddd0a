// A call log of a million rows must stream in under 300 MB. `npm run bench -- call-log [ROWS]`
import { spawnSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CallLog } from '#forms';
import { KpiAccumulator } from '#kpi';

const LIMIT_MB = 300;
const HEADER = ['time', 'kind', 'established', 'voice', 'msd', 'blocked_s', 'comment'];

/** Every time and comment differs, which is the worst case for fingerprints and shared strings. */
function rowOf(i: number): (string | number)[] {
  const time = new Date(Date.UTC(2026, 9, 13) + i * 47_000).toISOString().slice(0, 19);
  return [
    time,
    'ecall',
    'yes',
    'yes',
    i % 100 === 0 ? 'faulty' : 'ok',
    (4000 + (i % 4001)) / 1000,
    `call ${i}`,
  ];
}

async function write(path: string, rows: number): Promise<void> {
  if (path.endsWith('.xlsx')) {
    const { default: excel } = await import('exceljs');
    const workbook = new excel.stream.xlsx.WorkbookWriter({ filename: path, useSharedStrings: true });
    const sheet = workbook.addWorksheet('Calls');
    for (let i = -1; i < rows; i++) sheet.addRow(i < 0 ? HEADER : rowOf(i)).commit();
    return workbook.commit();
  }
  appendFileSync(path, `${HEADER.join()}\n`);
  for (let start = 0; start < rows; start += 10_000) {
    const lines = Array.from(
      { length: Math.min(10_000, rows - start) },
      (_, i) => `${rowOf(start + i).join()}\n`,
    );
    appendFileSync(path, lines.join(''));
  }
}

async function read(path: string, rows: number, way: string): Promise<void> {
  const started = performance.now();
  const log = await CallLog.open({ path });
  const calls = new KpiAccumulator();
  if (way === 'kpi') for await (const batch of log.records()) batch.forEach((record) => calls.add(record));
  else for await (const batch of log.calls()) batch.forEach(({ record }) => calls.add(record));
  const [{ n, counts }] = calls.results();
  if (n !== rows || counts?.failures !== Math.ceil(rows / 100)) throw new Error(`Misread: ${n} calls.`);

  const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
  const megabytes = (maxRSS * 1024) / 1e6;
  const wall = ((performance.now() - started) / 1000).toFixed(1);
  const cpu = ((userCPUTime + systemCPUTime) / 1e6).toFixed(1);
  console.log(`  ${way.padEnd(6)} ${wall} s (${cpu} s CPU), peak ${megabytes.toFixed(0)} MB of ${LIMIT_MB}`);
  if (megabytes >= LIMIT_MB) process.exitCode = 1;
}

/** A process for each step, so that each peak is its own. */
function compare(rows: string): void {
  const folder = mkdtempSync(join(tmpdir(), 'ecall-bench-'));
  const step = (path: string, what: string): void => {
    const args = [...process.execArgv, __filename, rows, path, what];
    if (spawnSync(process.execPath, args, { stdio: 'inherit' }).status !== 0) process.exitCode = 1;
  };
  try {
    for (const format of ['csv', 'xlsx']) {
      const path = join(folder, `calls.${format}`);
      step(path, 'write');
      console.log(`${format}, ${rows} rows, ${(statSync(path).size / 1e6).toFixed(0)} MB`);
      step(path, 'kpi');
      step(path, 'import');
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const [rows = '1000000', path, what] = process.argv.slice(2);
if (!path) compare(rows);
else void (what === 'write' ? write(path, Number(rows)) : read(path, Number(rows), what));
