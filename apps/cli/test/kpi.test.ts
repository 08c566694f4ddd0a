import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cli, sample, scratchFolder } from './cli';

const folder = scratchFolder();

function kpiOf(rows) {
  const path = join(folder, 'calls.csv');
  writeFileSync(path, `time,kind,established,voice,msd,blocked_s\n${rows}`);
  return cli('kpi', path);
}

test('the sample log gives its stated results', async () => {
  expect((await cli('kpi', sample('calls.csv'), '--json')).json().kpis).toMatchObject([
    { kpi: 1, value: 98.5, n: 200, grade: 'High Quality', byInitiated: { successes: 197, n: 202 } },
    { kpi: 2, value: 90, n: 30, grade: 'Standard' },
    { kpi: 3, value: 98.5, n: 200, grade: 'High Quality' },
    { kpi: 4, value: 92, n: 25, grade: 'Basic' },
    { kpi: 5, value: 6.4995, n: 200, grade: 'High Quality' },
  ]);
});

test('an ambiguous date that no KPI depends on is no obstacle', async () => {
  const { stdout } = await kpiOf('01/02/2026 09:00,ecall,yes,yes,ok,7');
  expect(stdout).toContain('KPI 1: 1 call does not establish High Quality; 252 more clean calls would.');
});

test('a bad row is bad input, and no KPI is printed', async () => {
  expect(await kpiOf(',ecall,yes,yes,ok,7\n,ecall,maybe,yes,ok,7')).toMatchObject({
    code: 2,
    stdout: '',
    stderr: 'error: The call log has 1 bad row.\n  Line 3, column established: "maybe" is not yes or no.\n',
  });
});
