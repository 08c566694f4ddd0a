import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { currentCatalog, HLAP_TIMERS } from '#catalog';

test('the manual gives the readings and timers that reports print', () => {
  const manual = readFileSync(join(__dirname, '../../../docs/readings.md'), 'utf8').replace(/ +/g, ' ');
  const timers = HLAP_TIMERS.map(
    ({ description, seconds, confirmed }) => `${description} | ${seconds} | ${confirmed ? 'yes' : 'no'}`,
  );
  expect(
    [...currentCatalog.readings.map(({ text }) => text), ...timers].filter((text) => !manual.includes(text)),
  ).toEqual([]);
});
