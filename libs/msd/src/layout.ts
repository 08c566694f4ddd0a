import type { MsdVersion, PropulsionStorage, Vin } from './types';

export const MAX_MSD_BYTES = 140;
export const UNKNOWN_POSITION = 2 ** 31 - 1;
export const UNKNOWN_DIRECTION = 255;
export const UNKNOWN_OCCUPANTS = 255;
export const MAX_DIRECTION = 179;
export const MILLIARCSECONDS_PER_DEGREE = 3_600_000;

/** PER sends a ranged integer as its distance from the lower bound. */
export interface Range {
  min: number;
  bits: number;
}
export const OCTET: Range = { min: 0, bits: 8 };
export const TIMESTAMP: Range = { min: 0, bits: 32 };
export const COORDINATE: Range = { min: -(2 ** 31), bits: 32 };
export const DELTA: Range = { min: -512, bits: 10 };
export const maxOf = ({ min, bits }: Range): number => min + 2 ** bits - 1;

export const VIN_ALPHABET = '0123456789ABCDEFGHJKLMNPRSTUVWXYZ';
export const VIN_PARTS: readonly (readonly [keyof Vin, number])[] = [
  ['isowmi', 3],
  ['isovds', 6],
  ['isovisModelyear', 1],
  ['isovisSeqPlant', 7],
];

export const RECENT_LOCATIONS = ['recentVehicleLocationN1', 'recentVehicleLocationN2'] as const;

export const PROPULSION_LABELS: Record<keyof PropulsionStorage, string> = {
  gasolineTankPresent: 'gasoline',
  dieselTankPresent: 'diesel',
  compressedNaturalGas: 'compressed natural gas',
  liquidPropaneGas: 'liquid propane gas',
  electricEnergyStorage: 'electric',
  hydrogenStorage: 'hydrogen',
  otherStorage: 'other',
};

/** In wire order. */
export function propulsionFlags(version: MsdVersion): (keyof PropulsionStorage)[] {
  const flags = Object.keys(PROPULSION_LABELS) as (keyof PropulsionStorage)[];
  return version === 1 ? flags.slice(0, -1) : flags;
}

export const occupantsField = (version: MsdVersion): 'numberOfOccupants' | 'numberOfPassengers' =>
  version === 3 ? 'numberOfOccupants' : 'numberOfPassengers';
