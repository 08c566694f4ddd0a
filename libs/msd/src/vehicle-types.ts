import type { MsdVersion } from './types';

interface VehicleType {
  name: string;
  /** The name in versions 1 and 2, where the type exists there. */
  earlierName?: string;
  category: string;
  label: string;
}

const always = (stem: string, category: string, label: string): VehicleType => ({
  ...added(stem, category, label),
  earlierName: `${stem}Class${category}`,
});
const added = (stem: string, category: string, label: string): VehicleType => ({
  name: `${stem}Category${category}`,
  category,
  label: `${label} (${category})`,
});

// In wire order.
const TYPES: readonly VehicleType[] = [
  always('passengerVehicle', 'M1', 'passenger car'),
  always('busesAndCoaches', 'M2', 'bus or coach'),
  always('busesAndCoaches', 'M3', 'bus or coach'),
  {
    ...always('lightCommercialVehicles', 'N1', 'light commercial vehicle'),
    name: 'lightCommercialVehiclesN1',
  },
  always('heavyDutyVehicles', 'N2', 'heavy goods vehicle'),
  always('heavyDutyVehicles', 'N3', 'heavy goods vehicle'),
  ...[1, 2, 3, 4, 5, 6, 7].map((n) => always('motorcycles', `L${n}e`, 'motorcycle')),
  added('trailers', 'O', 'trailer'),
  ...['R', 'S', 'T'].map((category) => added('agriVehicles', category, 'agricultural vehicle')),
  added('offRoadVehicles', 'G', 'off-road vehicle'),
  added('specialPurposeMotorCaravan', 'SA', 'motor caravan'),
  added('specialPurposeArmouredVehicle', 'SB', 'armoured vehicle'),
  added('specialPurposeAmbulance', 'SC', 'ambulance'),
  added('specialPurposeHearse', 'SD', 'hearse'),
  { name: 'otherVehicleCategory', category: 'other', label: 'other' },
];

export const vehicleTypeBits = (version: MsdVersion): number => (version === 3 ? 5 : 4);

/** The ASN.1 names that a version knows, in wire order. */
export function vehicleTypes(version: MsdVersion): string[] {
  return TYPES.flatMap((type) => (version === 3 ? type.name : (type.earlierName ?? [])));
}

/** Takes either edition's name or the bare category, such as M1. Gives -1 for anything else. */
export function vehicleTypeIndex(name: string): number {
  const wanted = name.toLowerCase();
  return TYPES.findIndex((type) =>
    [type.name, type.earlierName, type.category].some((known) => known?.toLowerCase() === wanted),
  );
}

export const extensionName = (index: number): string => `extension${index}`;

export function extensionIndex(name: string): number | undefined {
  const index = Number(/^extension(\d{1,2})$/.exec(name)?.[1]);
  return index < 64 ? index : undefined;
}

export function vehicleTypeLabel(name: string): string {
  return TYPES[vehicleTypeIndex(name)]?.label ?? `unknown type (${name})`;
}
