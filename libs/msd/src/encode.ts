import { InputError } from '#errors';
import { BitWriter } from './bits';
import { parseHex } from './hex';
import {
  COORDINATE,
  DELTA,
  MAX_MSD_BYTES,
  OCTET,
  RECENT_LOCATIONS,
  TIMESTAMP,
  VIN_ALPHABET,
  occupantsField,
  propulsionFlags,
} from './layout';
import { encodeOid } from './oid';
import type { ExtensibleGroup, Msd, UnknownExtension } from './types';
import { validateMsd } from './validate';
import { extensionIndex, vehicleTypeBits, vehicleTypeIndex } from './vehicle-types';
import { vinText } from './vin';

/** Checks every field, so the value may come straight from a user. The result has no zero fill. */
export function encodeMsd(value: Msd): Uint8Array {
  const msd = validateMsd(value);
  const message = new BitWriter();
  message.integer(msd.msdVersion, OCTET);
  if (msd.msdVersion === 1) {
    writeBody(message, msd);
  } else {
    const body = new BitWriter();
    writeBody(body, msd);
    message.octets(body.toBytes());
  }
  const bytes = message.toBytes();
  if (bytes.length > MAX_MSD_BYTES) {
    const field = msd.optionalAdditionalData ? 'optionalAdditionalData' : 'unknownExtensions';
    throw new InputError(
      `The MSD takes ${bytes.length} bytes; the limit is ${MAX_MSD_BYTES}. Shorten ${field}.`,
    );
  }
  return bytes;
}

const octetsOf = (hex: string): Uint8Array => (hex === '' ? new Uint8Array() : parseHex(hex));

function extensionsOf(msd: Msd, group: ExtensibleGroup): UnknownExtension[] {
  const all = msd.unknownExtensions ?? [];
  return all.filter((extension) => extension.group === group).sort((a, b) => a.index - b.index);
}

function writeBody(writer: BitWriter, msd: Msd): void {
  const occupants = msd[occupantsField(msd.msdVersion)];
  const recentLocations = RECENT_LOCATIONS.map((name) => msd[name]);
  const messageExtensions = extensionsOf(msd, 'msdMessage');
  const structureExtensions = extensionsOf(msd, 'msdStructure');

  writer.flag(messageExtensions.length > 0);
  writer.flag(msd.optionalAdditionalData !== undefined);
  writer.flag(structureExtensions.length > 0);
  if (msd.msdVersion !== 3) for (const delta of recentLocations) writer.flag(delta !== undefined);
  writer.flag(occupants !== undefined);

  writer.integer(msd.messageIdentifier, OCTET);
  writeControl(writer, msd);
  for (const character of vinText(msd.vehicleIdentificationNumber)) {
    writer.unsigned(VIN_ALPHABET.indexOf(character), 6);
  }
  writePropulsion(writer, msd);
  writer.integer(msd.timestamp, TIMESTAMP);
  writer.integer(msd.vehicleLocation.positionLatitude, COORDINATE);
  writer.integer(msd.vehicleLocation.positionLongitude, COORDINATE);
  writer.integer(msd.vehicleDirection, OCTET);
  for (const delta of recentLocations) {
    if (!delta) continue;
    writer.integer(delta.latitudeDelta, DELTA);
    writer.integer(delta.longitudeDelta, DELTA);
  }
  if (occupants !== undefined) writer.integer(occupants, OCTET);
  writeExtensions(writer, structureExtensions);
  if (msd.optionalAdditionalData) {
    writer.octets(encodeOid(msd.optionalAdditionalData.oid));
    writer.octets(octetsOf(msd.optionalAdditionalData.data));
  }
  writeExtensions(writer, messageExtensions);
}

function writeControl(writer: BitWriter, { control, msdVersion }: Msd): void {
  writer.flag(control.automaticActivation);
  writer.flag(control.testCall);
  writer.flag(control.positionCanBeTrusted);
  const extension = extensionIndex(control.vehicleType);
  writer.flag(extension !== undefined);
  if (extension !== undefined) writer.small(extension);
  else writer.unsigned(vehicleTypeIndex(control.vehicleType), vehicleTypeBits(msdVersion));
}

function writePropulsion(writer: BitWriter, msd: Msd): void {
  const extensions = extensionsOf(msd, 'vehiclePropulsionStorageType');
  const values = propulsionFlags(msd.msdVersion).map(
    (flag) => msd.vehiclePropulsionStorageType[flag] ?? false,
  );
  writer.flag(extensions.length > 0);
  // FALSE is the default and is left out, so each value that is sent is a 1.
  for (const bit of [...values, ...values.filter(Boolean)]) writer.flag(bit);
  writeExtensions(writer, extensions);
}

function writeExtensions(writer: BitWriter, extensions: readonly UnknownExtension[]): void {
  const last = extensions.at(-1);
  if (!last) return;
  writer.small(last.index);
  for (let i = 0; i <= last.index; i++) writer.flag(extensions.some(({ index }) => index === i));
  for (const { data } of extensions) writer.octets(octetsOf(data));
}
