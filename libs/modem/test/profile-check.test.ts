import fc from 'fast-check';
import { encodeALaw } from '#channel';
import { InputError } from '#errors';
import { parseHex, toHex } from '#msd';
import { V3_HEX } from '../../msd/test/examples';
import { BUILTIN_PROFILE, checkProfile, encodeFeedback, encodeUplink, importProfile, writeWav } from '../src';
import { inverse } from '../src/profile/layouts';
import { readAudio } from '../src/profile/read-audio';
import { bytes, cSource, foreignProfile } from './archives';
import { join, message, MSD, silence, speech, through, uplink } from './helpers';

const device = foreignProfile(3, {
  layout: ['ptail2', 'parity2', 'tail1', 'data', 'ptail1', 'parity1', 'tail2'],
  polynomials: { feedback: 0b1101, forward: 0b1111 },
  msdBitOrder: 'lsb-first',
  crcBitOrder: 'lsb-first',
  hlAckFirstField: 'low',
});
const plainDevice = foreignProfile(3);
const imported = (tables) => importProfile(bytes(cSource(tables)));
const sent = (msd, versions = 2, profile = device) =>
  join(silence(0.3), encodeUplink(msd, { versions, profile }));

test("settles every open choice from a device's calls over AMR", async () => {
  const stored = await imported({ ...device, interleaver: inverse(device.interleaver) });
  const up = through(
    join(sent(MSD, 4), silence(2), sent(MSD.toReversed(), 4), silence(2), sent(MSD.slice(9), 4)),
    { codec: 'amr-7.4' },
  );
  const down = encodeFeedback({ type: 'HLACK', value: 2 }, 3, device);
  const { confirmed, profile, msds } = checkProfile(stored, writeWav(down, up), { msd: MSD, hlAck: 2 });
  expect(confirmed).toBe(true);
  expect(msds).toContain(toHex(MSD));
  expect(profile).toEqual({ ...device, name: 'ts26268', notes: stored.notes, confirmed: true, open: [] });
});

test('a raw vector with a random MSD confirms the code, and leaves the rest open', async () => {
  const { confirmed, profile } = checkProfile(await imported(device), new Uint8Array(sent(MSD, 1).buffer));
  expect(confirmed).toBe(true);
  expect(profile.open).toEqual(['tailOrder', 'msdBitOrder', 'hlAckFirstField']);
  expect(profile.polynomials).toEqual(device.polynomials);
});

test('a recording at another rate confirms as well', async () => {
  const samples = sent(MSD);
  const file = writeWav(
    Int16Array.from({ length: 6 * samples.length }, (_, n) => samples[Math.floor(n / 6)]),
  );
  file.writeUInt32LE(48_000, 24);
  expect(checkProfile(await imported(device), file, { msd: MSD }).confirmed).toBe(true);
});

test('a valid EN 15722 message settles the bit order of its bytes', async () => {
  const { profile, msds } = checkProfile(await imported(device), [sent(parseHex(V3_HEX))]);
  expect(profile.msdBitOrder).toBe('lsb-first');
  expect(msds).toEqual([V3_HEX.padEnd(280, '0')]);
});

test.each([
  ['speech', device, () => speech(1, 3), {}, /no uplink sync frame/],
  ['feedback messages', device, () => message('START', 4), {}, /no uplink sync frame/],
  ['half a version', device, () => sent(MSD).slice(0, 9000), {}, /whole redundancy version/],
  ['a signal made with other tables', device, () => uplink(1), {}, /No choice gives a good CRC/],
  [
    'a wrong scrambler',
    { ...device, scrambler: BUILTIN_PROFILE.scrambler },
    () => sent(MSD),
    {},
    /No choice gives a good CRC/,
  ],
  [
    'a wrong interleaver',
    { ...plainDevice, interleaver: BUILTIN_PROFILE.interleaver },
    () => sent(MSD, 1, plainDevice),
    {},
    /no choice explains the parity bits/,
  ],
  ['another MSD than stated', device, () => sent(MSD), { msd: MSD.toReversed() }, /not the one given/],
  ['no HL-ACK where one is stated', device, () => sent(MSD), { hlAck: 2 }, /no HL-ACK/],
])('does not confirm on %s', async (_, tables, audio, known, reason) => {
  const stored = await imported(tables);
  const result = checkProfile(stored, writeWav(audio()), known);
  expect(result).toMatchObject({ confirmed: false, reason: expect.stringMatching(reason) });
  expect(result.profile).toBe(stored);
});

test('the builtin profile cannot be confirmed', () => {
  expect(() => checkProfile(BUILTIN_PROFILE, [uplink(1)])).toThrow('Import one first');
});

describe('reading a recording', () => {
  const samples = Int16Array.of(8, -8, 1008, -32256);
  const edited = (edit, file = writeWav(samples)) => (edit(file), file);

  test('takes stereo, A-law, extra chunks and a missing size', () => {
    expect(readAudio(writeWav(samples, samples.toReversed()))).toEqual([samples, samples.toReversed()]);
    const header = edited(
      (file) => (file.writeUInt16LE(6, 20), file.writeUInt16LE(8, 34), file.writeUInt32LE(0, 40)),
    );
    const list = Buffer.from('LIST\x03\0\0\0abc\0', 'latin1');
    expect(
      readAudio(Buffer.concat([header.subarray(0, 36), list, header.subarray(36, 44), encodeALaw(samples)])),
    ).toEqual([samples]);
  });

  test('names what it cannot take', () => {
    expect(() => readAudio(edited((file) => file.writeUInt32LE(4000, 24)))).toThrow('4000 Hz');
    expect(() => readAudio(edited((file) => file.writeUInt16LE(85, 20)))).toThrow('format 0x55');
    expect(() => readAudio(writeWav(samples).subarray(0, 30))).toThrow('cut short');
    expect(() => readAudio(new Uint8Array(0))).toThrow('empty');
  });

  test('any damage to the header gives audio or a message', () => {
    const check = (changes, length) => {
      try {
        expect(
          readAudio(
            edited((file) => changes.forEach(([at, byte]) => (file[at] = byte))).subarray(0, length),
          )[0],
        ).toBeInstanceOf(Int16Array);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    };
    fc.assert(
      fc.property(
        fc.array(fc.tuple(fc.nat(43), fc.nat(255)), { maxLength: 4 }),
        fc.integer({ min: 10, max: 80 }),
        check,
      ),
      { seed: 1, numRuns: 300 },
    );
  });
});
