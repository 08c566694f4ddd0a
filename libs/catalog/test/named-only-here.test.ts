import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { currentCatalog } from '#catalog';

const ROOT = join(__dirname, '../../..');

const MAY_NAME = [
  'libs/catalog/',
  'apps/cli/src/demo/',
  'apps/api/src/generated/',
  // Which step must catch each fault.
  'libs/endpoints/src/faults/table.ts',
  'libs/endpoints/src/faults/ims-table.ts',
  // Exports that programs written against 0.1.0 use.
  'libs/contract/src/released.ts',
  // Words that signed reports of earlier releases hold.
  'libs/report/src/build/rewording.ts',
  // GSM is a codec's name too.
  'libs/recording/src/capture/payloads.ts',
  'libs/sip/src/media/sdp-streams.ts',
];

test('no other code names a test, a group or a technology', () => {
  const { groups, technologies } = currentCatalog;
  const named = new RegExp(
    `\\b(TD_[A-Z]+_|NG_[A-Z]+_\\d)|'(${[...groups, ...technologies].map(({ id }) => id).join('|')})'`,
  );
  const sources = ['apps', 'libs']
    .flatMap((top) => readdirSync(join(ROOT, top)).map((part) => join(ROOT, top, part, 'src')))
    .flatMap((folder) =>
      readdirSync(folder, { recursive: true }).map((file) => relative(ROOT, join(folder, file))),
    )
    .filter((file) => /\.tsx?$/.test(file) && !MAY_NAME.some((start) => file.startsWith(start)));
  expect(sources.length).toBeGreaterThan(300);
  const offences = sources.flatMap((file) =>
    readFileSync(join(ROOT, file), 'utf8')
      .split('\n')
      .filter((line) => named.test(line))
      .map((line) => `${file}: ${line.trim()}`),
  );
  expect(offences).toEqual([]);
});
