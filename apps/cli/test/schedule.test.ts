import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cli, sample, scratchFolder } from './cli';

const folder = scratchFolder();

test('the sample pairs all 7, and a replan drops only the sessions of the no-show', async () => {
  const first = await cli('schedule', sample('schedule.json'), '--json');
  const { sessions, upperBound, unpaired } = first.json();
  expect(new Set(sessions.map(({ ivs, psap }) => ivs + psap)).size).toBe(7);
  expect(upperBound).toBe(7);
  expect(unpaired).toEqual([{ ivs: 'alder-ivs', reason: 'same-vendor', psaps: ['alder-psap'] }]);

  const request = JSON.parse(readFileSync(sample('schedule.json'), 'utf8'));
  request.devices = request.devices.filter(({ id }) => id !== 'elm-ivs');
  const [requestFile, planFile] = [join(folder, 'request.json'), join(folder, 'plan.json')];
  writeFileSync(requestFile, JSON.stringify(request));
  writeFileSync(planFile, first.stdout);
  const second = await cli('schedule', requestFile, '--previous', planFile);
  expect(second.stdout).toContain('5 kept, 0 moved, 0 added, 2 dropped');
  expect(second.stdout).toContain('Pairs: 5. Upper bound: 5. Proven optimal.');
});
