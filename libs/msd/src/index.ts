export { MsdDecodeError, decodeMsd } from './decode';
export { encodeMsd } from './encode';
export { compareMsds, msdFields, type MsdComparison, type MsdField } from './fields';
export { parseHex, toHex } from './hex';
export { MAX_MSD_BYTES, UNKNOWN_POSITION } from './layout';
export { SIGNAL_NAMES, signalName } from './signal-names';
export type { DecodedMsd, Msd, MsdFinding, MsdVersion, PartialMsd } from './types';
export { vehicleTypes } from './vehicle-types';
export { vinOf, vinText } from './vin';
