import fc from 'fast-check';
import { InputError } from '#errors';
import { MsdDecodeError, UNKNOWN_POSITION, decodeMsd, encodeMsd, msdFields, parseHex, vinText } from '#msd';
import { readsOrRefuses } from '../../errors/test/fuzzing';
import { V1_HEX, V2_HEX, V3, V3_HEX, editedV3, thrownBy } from './examples';

const decode = (hex) => decodeMsd(parseHex(hex));
const codes = (msd) => msd.findings.map(({ code }) => code);

describe("the standard's examples", () => {
  test('version 3, bare or filled with zeros to 140 bytes', () => {
    expect(decode(V3_HEX)).toEqual({ ...V3, findings: [] });
    expect(decode(V3_HEX.padEnd(280, '0'))).toEqual({ ...V3, findings: [] });
  });

  test('version 2 has its own names, and explicit false flags read as false', () => {
    expect(decode(V2_HEX)).toEqual({
      ...V3,
      msdVersion: 2,
      control: { ...V3.control, vehicleType: 'passengerVehicleClassM1' },
      vehicleIdentificationNumber: { ...V3.vehicleIdentificationNumber, isovisSeqPlant: 'LE02013' },
      vehiclePropulsionStorageType: { ...V3.vehiclePropulsionStorageType, electricEnergyStorage: false },
      timestamp: 1367878452,
      vehicleLocation: { positionLatitude: 18859320, positionLongitude: 187996428 },
      numberOfOccupants: undefined,
      numberOfPassengers: 2,
      findings: [],
    });
  });

  test('version 1 is read, with a finding', () => {
    const msd = decode(V1_HEX);
    expect(vinText(msd.vehicleIdentificationNumber)).toBe('WM9VDSVDSYA123456');
    expect(msd.vehicleLocation).toEqual({ positionLatitude: 173881200, positionLongitude: 41822520 });
    expect(msd.recentVehicleLocationN2).toEqual({ latitudeDelta: 10, longitudeDelta: -20 });
    expect(msd.optionalAdditionalData).toEqual({ oid: '1.2.125', data: '30304646' });
    expect(codes(msd)).toEqual(['version-withdrawn', 'clock-unset']);
  });
});

describe('additions of a later edition', () => {
  const BLOCK = '0000001 01 00000010 11001010 11111110';

  test.each([
    ['msdMessage', 16, 301],
    ['msdStructure', 18, 301],
    ['vehiclePropulsionStorageType', 139, 149],
  ])('an extension of %s is kept and encodes to the same bytes', (group, flagAt, blockAt) => {
    const bytes = editedV3([flagAt, 1, '1'], [blockAt, 0, BLOCK]);
    const msd = decodeMsd(bytes);
    expect(msd).toMatchObject({ ...V3, unknownExtensions: [{ group, index: 1, data: 'CAFE' }] });
    expect(codes(msd)).toEqual(['extension-unknown']);
    expect(encodeMsd(msd)).toEqual(bytes);
  });

  test('additional data follows the extensions of the structure', () => {
    const bytes = editedV3(
      [17, 2, '11'],
      [301, 0, `${BLOCK} 00000011 00001000 10000001 01001000 00000001 11110000`],
    );
    expect(decodeMsd(bytes).optionalAdditionalData).toEqual({ oid: '8.200', data: 'F0' });
    expect(encodeMsd(decodeMsd(bytes))).toEqual(bytes);
  });

  test('an unknown vehicle type does not stop the rest', () => {
    const bytes = editedV3([31, 6, '1 0000101']);
    const msd = decodeMsd(bytes);
    expect(msd).toMatchObject({ ...V3, control: { vehicleType: 'extension5' } });
    expect(codes(msd)).toEqual(['vehicle-type-unknown']);
    expect(encodeMsd(msd)).toEqual(bytes);
  });
});

describe('odd values are findings', () => {
  const at = (positionLatitude, positionLongitude) => ({
    vehicleLocation: { positionLatitude, positionLongitude },
  });

  test.each([
    [{ timestamp: 0 }, ['timestamp-unknown']],
    [{ timestamp: 802 }, ['clock-unset']],
    [{ messageIdentifier: 0 }, ['identifier-zero']],
    [{ vehicleDirection: 255 }, ['direction-unknown']],
    [{ vehiclePropulsionStorageType: {} }, ['propulsion-unknown']],
    [at(5, UNKNOWN_POSITION), ['position-unknown', 'unknown-position-trusted']],
    [at(0, 0), ['position-unknown', 'unknown-position-trusted']],
    [at(0, 1), []],
    [at(-324_000_000, 648_000_000), []],
    [at(324_000_001, 0), ['position-out-of-range']],
    [{ optionalAdditionalData: { oid: '1', data: 'AB'.repeat(93) } }, []],
    [{ optionalAdditionalData: { oid: '1', data: 'AB'.repeat(94) } }, ['additional-data-too-long']],
  ])('%j', (change, expected) => {
    expect(codes(decodeMsd(encodeMsd({ ...V3, ...change })))).toEqual(expected);
  });

  test("a two's-complement latitude is recognised", () => {
    expect(decodeMsd(editedV3([181, 1, '0'])).findings[0].message).toMatch(/latitude.*two's complement/);
  });

  test.each([
    ['direction-out-of-range', editedV3([245, 8, '11001000'])],
    ['oid-empty', editedV3([17, 1, '1'], [301, 0, '0'.repeat(16)])],
  ])('%s encodes again only together with its finding', (code, bytes) => {
    const msd = decodeMsd(bytes);
    expect(codes(msd)).toEqual([code]);
    expect(encodeMsd(msd)).toEqual(bytes);
    expect(() => encodeMsd({ ...msd, findings: [] })).toThrow(InputError);
  });

  test('bytes that no field uses', () => {
    expect(codes(decode(`${V3_HEX}00FF`))).toEqual(['trailing-bytes']);
    expect(codes(decodeMsd(editedV3([301, 0, '0'.repeat(16)])))).toEqual(['length-too-long']);
  });
});

describe('a broken MSD names the field and its bit offset', () => {
  test.each([
    ['msdVersion', 0, /version 7/, parseHex('0724')],
    ['msdVersion', 0, /truncated/, new Uint8Array()],
    ['length', 8, /bits 11/, parseHex('03C1')],
    ['length', 8, /longer than 140/, parseHex('038100')],
    ['length', 8, /says 37 bytes, but 36/, parseHex(V3_HEX.replace('0324', '0325'))],
    ['numberOfOccupants', 293, /too short/, parseHex(V3_HEX.replace('0324', '0323'))],
    ['numberOfOccupants', 293, /says 36 bytes, but 35/, parseHex(V3_HEX.slice(0, -2))],
    ['control.vehicleType', 31, /index 23/, editedV3([32, 5, '10111'])],
    ['vehicleIdentificationNumber.isovds', 61, /code 33/, editedV3([61, 6, '100001'])],
    ['optionalAdditionalData.oid', 301, /unfinished/, editedV3([17, 1, '1'], [301, 0, '00000001 10000001'])],
  ])('%s at %i: %s', (field, bitOffset, cause, bytes) => {
    const error = thrownBy(() => decodeMsd(bytes));
    expect(error).toBeInstanceOf(InputError);
    expect(error).toMatchObject({ field, bitOffset, message: expect.stringMatching(cause) });
  });

  test('and gives what decoded before it', () => {
    const error = thrownBy(() => decode(V3_HEX.slice(0, 30)));
    expect(error.decoded).toEqual({
      msdVersion: 3,
      messageIdentifier: 1,
      control: V3.control,
      vehicleIdentificationNumber: { ...V3.vehicleIdentificationNumber, isovisSeqPlant: 'LE0' },
    });
    expect(error.problems.at(-1)).toMatch(/VIN: ECALLEXAMPLE0$/);
  });
});

test('a damaged message is refused with its field, or decodes to something that encodes again', async () => {
  const full = encodeMsd({
    ...V3,
    optionalAdditionalData: { oid: '1.400.70000', data: 'C0FFEE' },
    unknownExtensions: ['msdStructure', 'msdMessage'].map((group, index) => ({ group, index, data: 'AB' })),
  });
  const bitsOf = (bytes) => [...bytes].map((byte) => byte.toString(2).padStart(8, '0')).join('');
  const edit = fc.tuple(
    fc.noBias(fc.nat(8 * full.length)),
    fc.nat(9),
    fc.stringMatching(/^[01]{1,9}$/),
    fc.boolean(),
  );
  const messages = fc
    .tuple(
      fc.constantFrom(full, ...[V1_HEX, V2_HEX, V3_HEX].map(parseHex)),
      fc.array(edit, { minLength: 1, maxLength: 4 }),
      fc.integer({ min: 20, max: 140 }),
    )
    .map(([sound, edits, size]) => {
      let bits = bitsOf(sound);
      for (const [at, cut, put, shifts] of edits)
        bits = bits.slice(0, at) + put + bits.slice(at + (shifts ? cut : put.length));
      return Uint8Array.from(
        bits
          .padEnd(8 * size, '0')
          .match(/.{8}/g)
          .slice(0, size),
        (byte) => parseInt(byte, 2),
      );
    });
  const read = (bytes) => {
    const msd = decodeMsd(bytes);
    expect(
      msdFields(msd)
        .map(({ text }) => text)
        .join(),
    ).not.toMatch(/undefined|NaN/);
    expect({ ...decodeMsd(encodeMsd(msd)), findings: [] }).toEqual({ ...msd, findings: [] });
  };
  await readsOrRefuses(messages, read, 400, MsdDecodeError);
});
