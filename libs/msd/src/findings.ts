import { MAX_DIRECTION, MILLIARCSECONDS_PER_DEGREE, UNKNOWN_DIRECTION, UNKNOWN_POSITION } from './layout';
import { encodeOid } from './oid';
import type { Msd, MsdFinding } from './types';
import { extensionIndex } from './vehicle-types';

// No MSD is older than the standard's first edition. Unset clocks count from 1970, 1980 or 2000.
const FIRST_EDITION = Date.UTC(2011, 0) / 1000;
const MAX_ADDITIONAL_BYTES = 94;

const finding =
  (severity: MsdFinding['severity']) =>
  (code: string, field: string, message: string): MsdFinding => ({ code, severity, field, message });
const invalid = finding('invalid');
const notice = finding('notice');

export function valueFindings(msd: Msd): MsdFinding[] {
  return [header, clock, position, direction, additions].flatMap((check) => [...check(msd)]);
}

function* header(msd: Msd): Iterable<MsdFinding> {
  if (msd.msdVersion === 1) {
    yield invalid('version-withdrawn', 'msdVersion', 'Version 1 is withdrawn; a PSAP need not accept it.');
  }
  if (msd.messageIdentifier === 0) {
    yield invalid('identifier-zero', 'messageIdentifier', 'The message identifier is 0; it must start at 1.');
  }
  if (extensionIndex(msd.control.vehicleType) !== undefined) {
    yield notice('vehicle-type-unknown', 'control.vehicleType', 'The vehicle type is of a later edition.');
  }
  if (!Object.values(msd.vehiclePropulsionStorageType).includes(true)) {
    yield notice('propulsion-unknown', 'vehiclePropulsionStorageType', 'No known energy storage is given.');
  }
}

function* clock({ timestamp }: Msd): Iterable<MsdFinding> {
  if (timestamp === 0) {
    yield notice('timestamp-unknown', 'timestamp', 'The timestamp is 0: the clock failed or is not set.');
  } else if (timestamp < FIRST_EDITION) {
    const year = new Date(timestamp * 1000).getUTCFullYear();
    yield notice('clock-unset', 'timestamp', `The timestamp is in ${year}: the clock is probably not set.`);
  }
}

function* position({ vehicleLocation, control }: Msd): Iterable<MsdFinding> {
  const { positionLatitude, positionLongitude } = vehicleLocation;
  const coordinates = [positionLatitude, positionLongitude];
  if (coordinates.includes(UNKNOWN_POSITION) || coordinates.every((value) => value === 0)) {
    yield notice('position-unknown', 'vehicleLocation', 'The position is unknown.');
    if (control.positionCanBeTrusted) {
      const message = 'The position is unknown, yet marked as trusted.';
      yield notice('unknown-position-trusted', 'control.positionCanBeTrusted', message);
    }
  }
  for (const [key, name, degrees] of [
    ['positionLatitude', 'latitude', 90],
    ['positionLongitude', 'longitude', 180],
  ] as const) {
    const value = vehicleLocation[key];
    const limit = degrees * MILLIARCSECONDS_PER_DEGREE;
    if (value === UNKNOWN_POSITION || Math.abs(value) <= limit) continue;
    const hint = 2 ** 31 - Math.abs(value) <= limit ? " It looks like two's complement; PER adds 2^31." : '';
    const message = `The ${name} is beyond ${degrees} degrees.${hint}`;
    yield invalid('position-out-of-range', `vehicleLocation.${key}`, message);
  }
}

function* direction({ vehicleDirection }: Msd): Iterable<MsdFinding> {
  if (vehicleDirection === UNKNOWN_DIRECTION) {
    yield notice('direction-unknown', 'vehicleDirection', 'The direction is unknown.');
  } else if (vehicleDirection > MAX_DIRECTION) {
    const message = `The direction is ${vehicleDirection}; it must be 0 to 179 (steps of 2 degrees) or 255.`;
    yield invalid('direction-out-of-range', 'vehicleDirection', message);
  }
}

function* additions({ optionalAdditionalData: extra, unknownExtensions = [] }: Msd): Iterable<MsdFinding> {
  if (extra?.oid === '') {
    const message = 'The OID is empty: additional data is announced, but probably only fill follows.';
    yield invalid('oid-empty', 'optionalAdditionalData.oid', message);
  }
  const size = extra ? encodeOid(extra.oid).length + extra.data.length / 2 : 0;
  if (size > MAX_ADDITIONAL_BYTES) {
    const message = `The additional data takes ${size} bytes; the limit is ${MAX_ADDITIONAL_BYTES}.`;
    yield invalid('additional-data-too-long', 'optionalAdditionalData', message);
  }
  for (const { group, index } of unknownExtensions) {
    yield notice('extension-unknown', group, `Extension ${index} of ${group} is of a later edition.`);
  }
}

/** @param used Bytes that the fields took. @param length Bytes that the message claims. */
export function* framingFindings(bytes: Uint8Array, used: number, length: number): Iterable<MsdFinding> {
  if (used < length) {
    yield notice(
      'length-too-long',
      'length',
      `The stated length has ${length - used} bytes that no field uses.`,
    );
  }
  if (bytes.subarray(length).some((byte) => byte !== 0)) {
    const message = `The ${bytes.length - length} bytes after the message are not all zero. They are ignored.`;
    yield notice('trailing-bytes', 'length', message);
  }
}
