import fc from 'fast-check';
import { InputError } from '#errors';
import { decodeMsd, encodeMsd, parseHex, toHex, vehicleTypes, vinOf } from '#msd';
import { fuzzRuns } from '../../errors/test/fuzzing';
import { V1_HEX, V2_HEX, V3, V3_HEX, thrownBy } from './examples';

const V2 = decodeMsd(parseHex(V2_HEX));
const typed = (msd, vehicleType) => ({ ...msd, control: { ...msd.control, vehicleType } });

test("the standard's examples encode to their own bytes", () => {
  expect(toHex(encodeMsd(V3))).toBe(V3_HEX);
  expect(toHex(encodeMsd(decodeMsd(parseHex(V1_HEX))))).toBe(V1_HEX);
});

test('a VIN in lower case and quoted numbers are no faults', () => {
  const typedIn = {
    msdVersion: '3',
    timestamp: '1579992331',
    vehicleIdentificationNumber: vinOf('ecallexample02020 '),
  };
  expect(toHex(encodeMsd({ ...V3, ...typedIn }))).toBe(V3_HEX);
});

test('false propulsion flags are left out', () => {
  expect(encodeMsd(V2).length).toBe(V2_HEX.length / 2 - 1);
  expect(decodeMsd(encodeMsd(V2))).toEqual(V2);
});

test('the smallest messages take 32 and 37 bytes, and null means absent', () => {
  const bare = { vehiclePropulsionStorageType: {}, optionalAdditionalData: null };
  const noHistory = { recentVehicleLocationN1: null, recentVehicleLocationN2: undefined };
  expect(encodeMsd({ ...V2, ...bare, ...noHistory, numberOfPassengers: null })).toHaveLength(32);
  expect(encodeMsd({ ...V3, ...bare, numberOfOccupants: null })).toHaveLength(37);
});

test('a body of 128 bytes takes two length bytes', () => {
  const optionalAdditionalData = { oid: '1.2.200', data: '5A'.repeat(86) };
  const bytes = encodeMsd({ ...V3, optionalAdditionalData });
  expect(toHex(bytes.slice(0, 3))).toBe('038080');
  expect(decodeMsd(bytes).optionalAdditionalData).toEqual(optionalAdditionalData);
});

test.each([
  [V2, 13],
  [V3, 23],
])('every vehicle type survives (%#)', (msd, count) => {
  const names = vehicleTypes(msd.msdVersion);
  expect(names).toHaveLength(count);
  expect(names.map((name) => decodeMsd(encodeMsd(typed(msd, name))).control.vehicleType)).toEqual(names);
});

test.each(['M1', 'm1', 'passengerVehicleClassM1'])('%s is taken for the ASN.1 name', (name) => {
  expect(toHex(encodeMsd(typed(V3, name)))).toBe(V3_HEX);
});

test.each([
  [/msdVersion is 1, 2 or 3/, { ...V3, msdVersion: 4 }],
  [/messageIdentifier must be a whole number from 0 to 255/, { ...V3, messageIdentifier: 256 }],
  [/timestamp is missing/, { ...V3, timestamp: undefined }],
  [/vehicleDirection must be 0 to 179/, { ...V3, vehicleDirection: 180 }],
  [/isovds must be 6 of/, { ...V3, vehicleIdentificationNumber: vinOf('ECALLOXAMPLE02020') }],
  [/isovisSeqPlant must be 7 of/, { ...V3, vehicleIdentificationNumber: vinOf('ECALLEXAMPLE020201') }],
  [
    /positionLatitude.*milliarcseconds/,
    { ...V3, vehicleLocation: { positionLatitude: 52.2, positionLongitude: 5 } },
  ],
  [/recentVehicleLocationN1 is missing/, { ...V3, recentVehicleLocationN1: undefined }],
  [
    /N2.latitudeDelta.*-512 to 511/,
    { ...V3, recentVehicleLocationN2: { latitudeDelta: 512, longitudeDelta: 0 } },
  ],
  [/no field numberOfPassengers/, { ...V3, numberOfPassengers: 2 }],
  [/control.vehicleType must be one of/, typed(V2, 'trailersCategoryO')],
  [/optionalAdditionalData.data must be hex/, { ...V3, optionalAdditionalData: { oid: '1', data: 'ABC' } }],
  [
    /141 bytes.*optionalAdditionalData/,
    { ...V3, optionalAdditionalData: { oid: '1', data: 'AB'.repeat(99) } },
  ],
])('a bad field is named: %s', (message, msd) => {
  const error = thrownBy(() => encodeMsd(msd));
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

test('any JSON in any field is refused with a message, or survives the round trip', () => {
  const keys = [...Object.keys(V3), 'optionalAdditionalData'].filter((key) => !key.includes('Propulsion'));
  fc.assert(
    fc.property(
      fc.constantFrom(...keys),
      fc.oneof(
        fc.jsonValue().filter((value) => !/^"-?\d+"$/.test(JSON.stringify(value))),
        fc.nat(300),
      ),
      (key, value) => {
        let bytes;
        try {
          bytes = encodeMsd({ ...V3, [key]: value });
        } catch (error) {
          return expect(error).toBeInstanceOf(InputError);
        }
        expect(JSON.stringify(decodeMsd(bytes)[key] ?? null)).toBe(JSON.stringify(value));
      },
    ),
    fuzzRuns(300),
  );
});
