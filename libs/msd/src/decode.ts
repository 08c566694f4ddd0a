import { InputError } from '#errors';
import { BitFault, BitReader } from './bits';
import { msdFields } from './fields';
import { framingFindings, valueFindings } from './findings';
import { toHex } from './hex';
import {
  COORDINATE,
  DELTA,
  MAX_MSD_BYTES,
  OCTET,
  RECENT_LOCATIONS,
  TIMESTAMP,
  VIN_ALPHABET,
  VIN_PARTS,
  occupantsField,
  propulsionFlags,
} from './layout';
import { decodeOid } from './oid';
import type { DecodedMsd, ExtensibleGroup, Msd, MsdVersion, PartialMsd } from './types';
import { extensionName, vehicleTypeBits, vehicleTypes } from './vehicle-types';

export class MsdDecodeError extends InputError {
  override name = 'MsdDecodeError';

  /** @param bitOffset Where `field` starts, counted from 0 at the top bit of the first byte. */
  constructor(
    cause: string,
    readonly field: string,
    readonly bitOffset: number,
    readonly decoded: PartialMsd,
  ) {
    super(
      `The MSD is broken in ${field}, at bit offset ${bitOffset}: ${cause}.`,
      msdFields(decoded).map(({ label, text }) => `decoded before it: ${label}: ${text}`),
    );
  }
}

/** Bytes after the message, such as the modem's zero fill, are ignored. */
export function decodeMsd(bytes: Uint8Array): DecodedMsd {
  const reader = new BitReader(bytes);
  const partial: PartialMsd = {};
  try {
    const length = readMessage(reader, bytes.length, partial);
    const msd = partial as Msd;
    const framing = framingFindings(bytes, Math.ceil(reader.offset / 8), length);
    return { ...msd, findings: [...valueFindings(msd), ...framing] };
  } catch (error) {
    if (!(error instanceof BitFault)) throw error;
    throw new MsdDecodeError(error.message, error.field, error.bitOffset, partial);
  }
}

/** Returns the message's length in bytes. */
function readMessage(reader: BitReader, available: number, msd: PartialMsd): number {
  const version = reader.at('msdVersion').integer(OCTET);
  if (version !== 1 && version !== 2 && version !== 3) {
    return reader.fail(`version ${version} is not known; the first byte must be 01, 02 or 03`);
  }
  msd.msdVersion = version;
  if (version === 1) {
    if (available > MAX_MSD_BYTES) reader.endAt(MAX_MSD_BYTES, `it runs past ${MAX_MSD_BYTES} bytes`);
    readBody(reader, version, msd);
    return Math.ceil(reader.offset / 8);
  }

  const stated = reader.at('length').length();
  const header = reader.offset / 8;
  const length = header + stated;
  if (length > MAX_MSD_BYTES) {
    reader.fail(`a body of ${stated} bytes makes the message longer than ${MAX_MSD_BYTES}`);
  }
  // A short message is still read as far as it goes: the place where it stops helps to find the cause.
  const truncated = `it is truncated; the length says ${stated} bytes, but ${available - header} follow`;
  reader.endAt(length, length > available ? truncated : `the stated length of ${stated} bytes is too short`);
  readBody(reader, version, msd);
  if (length > available) throw new BitFault(truncated, 'length', 8);
  return length;
}

function readBody(reader: BitReader, version: MsdVersion, msd: PartialMsd): void {
  reader.at('presence bits');
  const messageExtended = reader.flag();
  const hasAdditionalData = reader.flag();
  const structureExtended = reader.flag();
  const recentLocations = RECENT_LOCATIONS.filter(() => version === 3 || reader.flag());
  const hasOccupants = reader.flag();

  msd.messageIdentifier = reader.at('messageIdentifier').integer(OCTET);
  readControl(reader, version, msd);
  readVin(reader, msd);
  readPropulsion(reader, version, msd);
  msd.timestamp = reader.at('timestamp').integer(TIMESTAMP);
  for (const key of ['positionLatitude', 'positionLongitude'] as const) {
    const value = reader.at(`vehicleLocation.${key}`).integer(COORDINATE);
    (msd.vehicleLocation ??= {})[key] = value;
  }
  msd.vehicleDirection = reader.at('vehicleDirection').integer(OCTET);
  for (const name of recentLocations) {
    msd[name] = {
      latitudeDelta: reader.at(`${name}.latitudeDelta`).integer(DELTA),
      longitudeDelta: reader.at(`${name}.longitudeDelta`).integer(DELTA),
    };
  }
  if (hasOccupants) msd[occupantsField(version)] = reader.at(occupantsField(version)).integer(OCTET);
  if (structureExtended) readExtensions(reader, 'msdStructure', msd);
  if (hasAdditionalData) {
    const oid = decodeOid(reader.at('optionalAdditionalData.oid').octets());
    msd.optionalAdditionalData = { oid: oid ?? reader.fail('its last arc is unfinished') };
    msd.optionalAdditionalData.data = toHex(reader.at('optionalAdditionalData.data').octets());
  }
  if (messageExtended) readExtensions(reader, 'msdMessage', msd);
}

function readControl(reader: BitReader, version: MsdVersion, msd: PartialMsd): void {
  const control: PartialMsd['control'] = (msd.control = {});
  for (const key of ['automaticActivation', 'testCall', 'positionCanBeTrusted'] as const) {
    control[key] = reader.at(`control.${key}`).flag();
  }
  if (reader.at('control.vehicleType').flag()) {
    control.vehicleType = extensionName(reader.small());
    return;
  }
  const names = vehicleTypes(version);
  const index = reader.unsigned(vehicleTypeBits(version));
  control.vehicleType =
    names[index] ?? reader.fail(`index ${index} is past the ${names.length} types of version ${version}`);
}

function readVin(reader: BitReader, msd: PartialMsd): void {
  for (const [part, size] of VIN_PARTS) {
    for (let i = 0; i < size; i++) {
      const code = reader.at(`vehicleIdentificationNumber.${part}`).unsigned(6);
      const character = VIN_ALPHABET[code] ?? reader.fail(`code ${code} is not a VIN character (0 to 32)`);
      const vin = (msd.vehicleIdentificationNumber ??= {});
      vin[part] = (vin[part] ?? '') + character;
    }
  }
}

function readPropulsion(reader: BitReader, version: MsdVersion, msd: PartialMsd): void {
  const extended = reader.at('vehiclePropulsionStorageType').flag();
  const flags = propulsionFlags(version);
  const present = flags.map(() => reader.flag());
  msd.vehiclePropulsionStorageType = Object.fromEntries(
    flags.map((flag, i) => [flag, present[i] && reader.flag()]),
  );
  if (extended) readExtensions(reader, 'vehiclePropulsionStorageType', msd);
}

function readExtensions(reader: BitReader, group: ExtensibleGroup, msd: PartialMsd): void {
  reader.at(`${group} extensions`);
  const present = Array.from({ length: reader.small() + 1 }, () => reader.flag());
  present.forEach((isPresent, index) => {
    if (!isPresent) return;
    const data = toHex(reader.at(`${group} extension ${index}`).octets());
    (msd.unknownExtensions ??= []).push({ group, index, data });
  });
}
