/** Names and values follow the ASN.1 module of EN 15722. Octet strings are upper-case hex. */
export type MsdVersion = 1 | 2 | 3;

export interface MsdControl {
  automaticActivation: boolean;
  testCall: boolean;
  positionCanBeTrusted: boolean;
  /** One of `vehicleTypes(version)`, or `extension0` … `extension63` for a type of a later edition. */
  vehicleType: string;
}

export interface Vin {
  isowmi: string;
  isovds: string;
  isovisModelyear: string;
  isovisSeqPlant: string;
}

/** An absent flag is false. Decoding gives every flag of the message's version. */
export interface PropulsionStorage {
  gasolineTankPresent?: boolean;
  dieselTankPresent?: boolean;
  compressedNaturalGas?: boolean;
  liquidPropaneGas?: boolean;
  electricEnergyStorage?: boolean;
  hydrogenStorage?: boolean;
  otherStorage?: boolean;
}

/** Milliarcseconds, WGS84. */
export interface VehicleLocation {
  positionLatitude: number;
  positionLongitude: number;
}

/** Units of 100 milliarcseconds. */
export interface LocationDelta {
  latitudeDelta: number;
  longitudeDelta: number;
}

export type ExtensibleGroup = 'vehiclePropulsionStorageType' | 'msdStructure' | 'msdMessage';

/** A field that a later edition added, kept as it came. */
export interface UnknownExtension {
  group: ExtensibleGroup;
  index: number;
  data: string;
}

export interface Msd {
  msdVersion: MsdVersion;
  messageIdentifier: number;
  control: MsdControl;
  vehicleIdentificationNumber: Vin;
  vehiclePropulsionStorageType: PropulsionStorage;
  /** Seconds since 1970, UTC. */
  timestamp: number;
  vehicleLocation: VehicleLocation;
  /** Steps of 2 degrees; 255 is unknown. */
  vehicleDirection: number;
  /** Required in version 3, as is N2. */
  recentVehicleLocationN1?: LocationDelta;
  recentVehicleLocationN2?: LocationDelta;
  /** Versions 1 and 2. */
  numberOfPassengers?: number;
  /** Version 3. */
  numberOfOccupants?: number;
  optionalAdditionalData?: { oid: string; data: string };
  unknownExtensions?: UnknownExtension[];
}

export interface MsdFinding {
  code: string;
  /** `invalid`: EN 15722 forbids it. `notice`: allowed, but worth a look. */
  severity: 'invalid' | 'notice';
  field: string;
  message: string;
}

export interface DecodedMsd extends Msd {
  findings: MsdFinding[];
}

/** What decoded before a fault. */
export type PartialMsd = {
  [K in keyof Msd]?: Msd[K] extends unknown[] | undefined ? Msd[K] : Partial<Msd[K]>;
};
