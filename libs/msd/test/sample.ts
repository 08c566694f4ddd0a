import { encodeMsd, toHex, vinOf } from '#msd';

/** A valid MSD of version 2, for tests of whatever stores or shows one. */
export function msdHex(changes = {}) {
  const msd = {
    msdVersion: 2,
    messageIdentifier: 1,
    control: { automaticActivation: true, testCall: false, positionCanBeTrusted: true, vehicleType: 'M1' },
    vehicleIdentificationNumber: vinOf('ECALLEXAMPLE02020'),
    vehiclePropulsionStorageType: { gasolineTankPresent: true },
    timestamp: 1579992331,
    vehicleLocation: { positionLatitude: 187996428, positionLongitude: 18859320 },
    vehicleDirection: 45,
  };
  return toHex(encodeMsd({ ...msd, ...changes }));
}
