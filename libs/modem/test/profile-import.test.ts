import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { InputError } from '#errors';
import {
  BUILTIN_PROFILE,
  encodeUplink,
  importProfile,
  listProfiles,
  loadProfile,
  MAX_ARCHIVE_BYTES,
  saveProfile,
} from '../src';
import { inverse } from '../src/profile/layouts';
import { bytes, cSource, cTable, foreignProfile, zip } from './archives';
import { call, MSD, uplinkEvents } from './helpers';

const theirs = foreignProfile(1);
const { scrambler, interleaver, versions } = theirs;
const source = cSource(theirs);
const tablesOf = (profile) => JSON.stringify([profile.scrambler, profile.interleaver, profile.versions]);
const refusal = (archive) =>
  importProfile(archive).then(
    () => 'accepted',
    (error) =>
      error instanceof InputError ? [error.message, ...error.problems].join(' ') : Promise.reject(error),
  );
const rest = cTable('s', scrambler) + cTable('p', interleaver);

test.each([
  ['a C file', bytes(source)],
  ['a zip', zip({ 'src/ROM.C': source, 'readme.txt': 'x', 'src/main.c': 'int main() { return 0; }' })],
  ['nested zips', zip({ 'spec.doc': 'x', 'code.zip': zip({ 'inner.ZIP': zip({ 'rom.c': source }) }) })],
  ['two copies', zip({ 'ivs/rom.c': source, 'psap/rom.c': source })],
  ['tables spread over files', zip({ 'a.h': rest, 'b.c': cTable('v', versions) })],
  ['UTF-16', Buffer.from(`\ufeff${source}`, 'utf16le')],
  ['old Mac line ends', bytes(source.replaceAll('\r\n', '\r'))],
  ['names that say nothing', bytes(cSource(theirs, ['t1', 't2', 't3']))],
  ['one flat table', bytes(rest + cTable('v', versions.flat()))],
  [
    'a table for each version, out of order',
    bytes(
      rest +
        versions
          .map((version, i) => cTable(`rv${i}`, version))
          .reverse()
          .join(''),
    ),
  ],
  [
    'versions in columns',
    bytes(
      rest +
        cTable(
          'v',
          versions[0].map((_, i) => versions.map((version) => version[i])),
        ),
    ),
  ],
  [
    'indices from 1',
    bytes(
      cSource({
        scrambler,
        interleaver: interleaver.map((i) => i + 1),
        versions: versions.map((version) => version.map((i) => i + 1)),
      }),
    ),
  ],
  [
    'hexadecimal, casts and comments',
    bytes(
      cSource({
        ...theirs,
        interleaver: interleaver.map((i) => `(Word16)0x${i.toString(16)}U /* 7, */ // 8 }\n`),
      }),
    ),
  ],
  ['a commented-out table', bytes(`/* ${cTable('old', scrambler.toReversed())} */${source}`)],
  ['a de-interleaver before the interleaver', bytes(cTable('deinterleaver', inverse(interleaver)) + source)],
  ['a decoy of the same shape', bytes(cTable('testPattern', scrambler.toReversed()) + source)],
])('reads the tables from %s', async (_, archive) => {
  const profile = await importProfile(archive);
  expect(tablesOf(profile) === tablesOf(theirs)).toBe(true);
  expect(profile).toMatchObject({ name: 'ts26268', confirmed: false });
});

test('an imported profile carries a call, and does not talk to the builtin one', async () => {
  const profile = await importProfile(bytes(source));
  expect(call({ ivs: { profile: theirs }, psap: { profile } }).msd).toEqual(MSD);
  expect(uplinkEvents(encodeUplink(MSD, { versions: 2, profile })).map(({ type }) => type)).not.toContain(
    'MSD',
  );
});

test('finds where the data bits lie from the even versions', async () => {
  const layout = ['parity1', 'ptail1', 'data', 'tail1', 'tail2', 'parity2', 'ptail2'];
  const profile = await importProfile(bytes(cSource(foreignProfile(2, { layout }))));
  expect(profile.layout.slice(0, 3)).toEqual([expect.anything(), expect.anything(), 'data']);
  expect(profile.open).toEqual(expect.arrayContaining(['blockOrder', 'tailOrder', 'polynomials']));
});

test('takes the trellis, whatever the numbering of its states', async () => {
  // Feedback 1+D²+D³ and forward 1+D+D²+D³, with the newest cell in the lowest bit.
  const branches = [0, 1, 2, 3, 4, 5, 6, 7].map((state) =>
    [0, 1].map((bit) => {
      const [d1, d2, d3] = [state & 1, (state >> 1) & 1, state >> 2];
      const cell = bit ^ d2 ^ d3;
      return { next: ((state << 1) & 7) | cell, parity: cell ^ d1 ^ d2 ^ d3 };
    }),
  );
  const trellis = ['next', 'parity'].map((key) =>
    cTable(
      key,
      branches.map((row) => row.map((branch) => branch[key])),
    ),
  );
  const profile = await importProfile(bytes(source + trellis.join('')));
  expect(profile.polynomials).toEqual({ feedback: 0b1101, forward: 0b1111 });
  expect(profile.open).not.toContain('polynomials');
});

test("takes the sync tone's amplitude, and says whether the preamble equals ours", async () => {
  const frame = [
    ...encodeUplink(MSD, { versions: 1, profile: { ...theirs, toneAmplitude: 7000 } }).slice(0, 2080),
  ];
  const profile = await importProfile(bytes(source + cTable('frame', frame)));
  expect(profile.toneAmplitude).toBe(7000);
  expect(profile.notes).toContain('Sync preamble: frame equals ours.');
  const other = await importProfile(bytes(source + cTable('frame', frame.with(2079, -20000))));
  expect(other.notes.join()).toContain('differs from our sync preamble in 1 samples');
});

function declaringSize(size) {
  const archive = Buffer.from(zip({ 'rom.c': new Uint8Array(2 ** 20) }));
  archive.writeUInt32LE(size, archive.lastIndexOf('PK\x01\x02') + 24);
  return archive;
}

test.each([
  ['an empty file', () => bytes(''), /scrambling sequence.*interleaver.*redundancy versions/],
  [
    'a missing table',
    () => bytes(rest),
    /^[^.]*\.[^.]*\. No table has the shape of the redundancy versions[^.]*\.$/,
  ],
  [
    'an index used twice',
    () => bytes(cSource({ ...theirs, interleaver: interleaver.with(0, interleaver[1]) })),
    /interleaver/,
  ],
  [
    'an even version without all data bits',
    () => bytes(cSource({ ...theirs, versions: versions.with(2, versions[1]) })),
    /5\.1\.3\.3/,
  ],
  [
    'two tables that fit',
    () => bytes(cTable('scramblerB', scrambler.toReversed()) + source),
    /scramblerB, scramblingBits/,
  ],
  ['a zip without C files', () => zip({ 'spec.doc': 'x' }), /no C file/],
  ['a zip cut short', () => zip({ 'rom.c': source }).slice(0, 9000), /damaged or cut short/],
  ['a zip that lies about its size', () => declaringSize(10), /damaged/],
  [
    'zips nested too deep',
    () => [1, 2, 3, 4].reduce((inner) => zip({ 'a.zip': inner }), zip({ 'rom.c': source })),
    /more than 4 deep/,
  ],
  ['a file past the limit', () => new Uint8Array(MAX_ARCHIVE_BYTES + 1), /larger than the limit of 32 MiB/],
  ['a zip that unpacks past the limit', () => declaringSize(MAX_ARCHIVE_BYTES + 1), /unpacks to more/],
])('refuses %s', async (_, archive, message) => expect(await refusal(archive())).toMatch(message));

test('damage anywhere gives a profile or a message', async () => {
  const originals = [bytes(source), zip({ 'a.zip': zip({ 'rom.c': source }) })];
  const edits = fc.array(fc.tuple(fc.nat(), fc.constantFrom(...bytes('{}[]/*"#-=;9x'), 0, 255)), {
    maxLength: 6,
  });
  const check = async (original, changes, fromEnd) => {
    const archive = original.slice();
    for (const [at, byte] of changes)
      archive[fromEnd ? archive.length - 1 - (at % 80) : at % archive.length] = byte;
    expect(await refusal(archive)).toEqual(expect.any(String));
  };
  await fc.assert(fc.asyncProperty(fc.constantFrom(...originals), edits, fc.boolean(), check), {
    seed: 1,
    numRuns: 30,
  });
});

describe('the data folder', () => {
  const folder = mkdtempSync(join(tmpdir(), 'ecall-profiles-'));
  afterAll(() => rmSync(folder, { recursive: true }));

  test('keeps a profile under its name', async () => {
    expect(await listProfiles(folder)).toEqual(['builtin']);
    await saveProfile(folder, theirs);
    expect(readdirSync(join(folder, 'profiles'))).toEqual(['foreign.json']);
    expect(await listProfiles(folder)).toEqual(['builtin', 'foreign']);
    expect(await loadProfile(folder, 'foreign')).toEqual(theirs);
    expect(await loadProfile(folder, 'builtin')).toBe(BUILTIN_PROFILE);
  });

  test('refuses a name that is a path, unknown or builtin', async () => {
    await expect(saveProfile(folder, { ...theirs, name: '../x' })).rejects.toThrow('lower-case letters');
    await expect(saveProfile(folder, BUILTIN_PROFILE)).rejects.toThrow('is fixed');
    await expect(loadProfile(folder, '../profiles/foreign')).rejects.toThrow('There are: builtin');
  });

  test('refuses a stored profile that is damaged', async () => {
    await saveProfile(folder, { ...theirs, name: 'bad', interleaver: interleaver.with(0, 5000) });
    await expect(loadProfile(folder, 'bad')).rejects.toThrow('not a coding profile');
    writeFileSync(join(folder, 'profiles/bad.json'), '{"name":');
    await expect(loadProfile(folder, 'bad')).rejects.toThrow('Cannot read the coding profile');
  });
});
