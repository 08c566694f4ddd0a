import {
  MAX_DIRECTION,
  MILLIARCSECONDS_PER_DEGREE,
  PROPULSION_LABELS,
  UNKNOWN_DIRECTION,
  UNKNOWN_OCCUPANTS,
  UNKNOWN_POSITION,
  occupantsField,
  propulsionFlags,
} from './layout';
import type { LocationDelta, PartialMsd, PropulsionStorage, UnknownExtension } from './types';
import { vehicleTypeLabel } from './vehicle-types';
import { vinText } from './vin';

export interface MsdField {
  path: string;
  label: string;
  text: string;
}

export interface MsdComparison {
  path: string;
  label: string;
  /** Null where the message lacks the field. */
  sent: string | null;
  received: string | null;
  same: boolean;
}

/** Seven decimals tell any two milliarcsecond values apart, so equal texts mean equal values. */
const coordinate = (positive: string, negative: string) => (value: number) =>
  value === UNKNOWN_POSITION
    ? 'unknown'
    : `${(Math.abs(value) / MILLIARCSECONDS_PER_DEGREE).toFixed(7)}° ${value < 0 ? negative : positive}`;

const either = (yes: string, no: string) => (value: boolean) => (value ? yes : no);

function time(seconds: number): string {
  if (seconds === 0) return 'unknown';
  return new Date(seconds * 1000).toISOString().replace('T', ' ').replace('.000Z', ' UTC');
}

function direction(steps: number): string {
  if (steps === UNKNOWN_DIRECTION) return 'unknown';
  return steps > MAX_DIRECTION ? `invalid (${steps})` : `${steps * 2}°`;
}

function delta({ latitudeDelta = 0, longitudeDelta = 0 }: Partial<LocationDelta>): string {
  const seconds = (value: number): string => `${(Math.abs(value) / 10).toFixed(1)}″`;
  return `${seconds(latitudeDelta)} ${latitudeDelta < 0 ? 'S' : 'N'}, ${seconds(longitudeDelta)} ${longitudeDelta < 0 ? 'W' : 'E'}`;
}

function propulsion(storage: PropulsionStorage): string {
  const present = propulsionFlags(3).filter((flag) => storage[flag]);
  return present.map((flag) => PROPULSION_LABELS[flag]).join(', ') || 'unknown';
}

const occupants = (count: number): string => (count === UNKNOWN_OCCUPANTS ? 'unknown' : String(count));
const orEmpty = (text: string): string => text.toUpperCase() || 'empty';
const extensions = (list: UnknownExtension[]): string =>
  list.map(({ group, index, data }) => `${group} ${index}: ${orEmpty(data)}`).join('; ');

function row<T>(path: string, label: string, value: T | undefined, show: (value: T) => string) {
  return { path, label, text: value === undefined || value === null ? null : show(value) };
}

/** The same rows for every message, so that two can be laid side by side. */
function rows(msd: PartialMsd) {
  const { control = {}, vehicleLocation: location = {}, optionalAdditionalData: extra } = msd;
  const unknown = msd.unknownExtensions?.length ? msd.unknownExtensions : undefined;
  const occupantsPath = occupantsField(msd.msdVersion ?? 3);
  return [
    row('msdVersion', 'MSD version', msd.msdVersion, String),
    row('messageIdentifier', 'Message identifier', msd.messageIdentifier, String),
    row(
      'control.automaticActivation',
      'Activation',
      control.automaticActivation,
      either('automatic', 'manual'),
    ),
    row('control.testCall', 'Call type', control.testCall, either('test', 'emergency')),
    row(
      'control.positionCanBeTrusted',
      'Position trusted',
      control.positionCanBeTrusted,
      either('yes', 'no'),
    ),
    row('control.vehicleType', 'Vehicle type', control.vehicleType, vehicleTypeLabel),
    row('vehicleIdentificationNumber', 'VIN', msd.vehicleIdentificationNumber, vinText),
    row('vehiclePropulsionStorageType', 'Energy storage', msd.vehiclePropulsionStorageType, propulsion),
    row('timestamp', 'Time', msd.timestamp, time),
    row('vehicleLocation.positionLatitude', 'Latitude', location.positionLatitude, coordinate('N', 'S')),
    row('vehicleLocation.positionLongitude', 'Longitude', location.positionLongitude, coordinate('E', 'W')),
    row('vehicleDirection', 'Direction', msd.vehicleDirection, direction),
    row('recentVehicleLocationN1', 'Location N1, from the position', msd.recentVehicleLocationN1, delta),
    row('recentVehicleLocationN2', 'Location N2, from N1', msd.recentVehicleLocationN2, delta),
    row(occupantsPath, 'Occupants', msd[occupantsPath], occupants),
    row('optionalAdditionalData.oid', 'Additional data OID', extra?.oid, orEmpty),
    row('optionalAdditionalData.data', 'Additional data', extra?.data, orEmpty),
    row('unknownExtensions', 'Unknown extensions', unknown, extensions),
  ];
}

/** The fields that a message has, in wire order, as people read them. */
export function msdFields(msd: PartialMsd): MsdField[] {
  return rows(msd).flatMap(({ text, ...field }) => (text === null ? [] : [{ ...field, text }]));
}

/** One row for each field that either message has. */
export function compareMsds(sent: PartialMsd, received: PartialMsd): MsdComparison[] {
  const theirs = rows(received);
  return rows(sent)
    .map(({ path, label, text }, i) => ({
      path,
      label,
      sent: text,
      received: theirs[i].text,
      same: text === theirs[i].text,
    }))
    .filter((field) => field.sent !== null || field.received !== null);
}
