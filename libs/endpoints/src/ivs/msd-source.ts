import { Random } from '#channel';
import { encodeMsd, type Msd, type MsdVersion, toHex, UNKNOWN_POSITION, vinOf } from '#msd';
import type { Faults } from '../faults/types';

const DEGREE = 3_600_000;
/** Near the limit, so that the message's length takes two bytes. */
const ADDITIONAL_BYTES = 90;

export interface Incident {
  /** Which vehicle, from 1. */
  vehicle: number;
  version: MsdVersion;
  automatic: boolean;
  test: boolean;
  additionalData: boolean;
  timestamp: number;
  seed: number;
}

/** What a fictional car knows about its accident, somewhere in Europe. */
export function describeIncident(incident: Incident): Msd {
  const random = new Random(incident.seed);
  const delta = () => ({ latitudeDelta: random.int(61) - 30, longitudeDelta: random.int(61) - 30 });
  return {
    msdVersion: incident.version,
    messageIdentifier: 1,
    control: {
      automaticActivation: incident.automatic,
      testCall: incident.test,
      positionCanBeTrusted: true,
      vehicleType: 'M1',
    },
    vehicleIdentificationNumber: vinOf(`ECALLEXAMPLE${String(incident.vehicle).padStart(5, '0')}`),
    vehiclePropulsionStorageType: { gasolineTankPresent: true, electricEnergyStorage: true },
    timestamp: incident.timestamp,
    vehicleLocation: {
      positionLatitude: 44 * DEGREE + random.int(8 * DEGREE),
      positionLongitude: random.int(20 * DEGREE) - 2 * DEGREE,
    },
    vehicleDirection: random.int(180),
    recentVehicleLocationN1: delta(),
    recentVehicleLocationN2: delta(),
    [incident.version === 3 ? 'numberOfOccupants' : 'numberOfPassengers']: 1 + random.int(4),
    ...(incident.additionalData && {
      optionalAdditionalData: { oid: '1.2.125', data: toHex(random.bytes(ADDITIONAL_BYTES)) },
    }),
  };
}

/** The MSD for the nth request of an incident, from 1, as the IVS believes it to be. */
export function nthMsd(first: Msd, n: number, faults: Faults): Msd {
  const { automaticActivation, testCall } = first.control;
  return {
    ...first,
    messageIdentifier: faults.has('ivs-stale-message-id') ? 1 : ((n - 1) % 255) + 1,
    control: {
      ...first.control,
      automaticActivation: automaticActivation !== faults.has('ivs-wrong-activation-flag'),
      testCall: testCall && !faults.has('ivs-no-test-flag'),
    },
  };
}

/** The bytes that go on the line, with the encoder's faults. */
export function encodeWithFaults(source: Msd, n: number, faults: Faults): Uint8Array {
  if (n > 1 && faults.has('ivs-drops-msd')) return new Uint8Array(1);
  const msd = { ...source };
  if (faults.has('ivs-no-coordinate-offset')) {
    const { positionLatitude, positionLongitude } = msd.vehicleLocation;
    const flip = (value: number): number => value ^ (1 << 31);
    msd.vehicleLocation = {
      positionLatitude: flip(positionLatitude),
      positionLongitude: flip(positionLongitude),
    };
  }
  if (faults.has('ivs-unset-clock')) {
    msd.timestamp = 42;
    msd.vehicleLocation = { positionLatitude: UNKNOWN_POSITION, positionLongitude: UNKNOWN_POSITION };
  }
  const bytes = encodeMsd(msd);
  if (faults.has('ivs-garbled-msd')) return bytes.map((byte, i) => (i === 0 ? 0xff : byte));
  const longForm = bytes[1] === 0x80;
  return longForm && faults.has('ivs-one-byte-length') ? bytes.filter((_, i) => i !== 1) : bytes;
}
