export const SAMPLE_RATE = 8000;
/** One 20 ms speech frame. */
export const FRAME_SAMPLES = 160;

export const MSD_BYTES = 140;
export const MSD_BITS = 1120;
export const CRC_BITS = 28;
/** The MSD with its CRC. */
export const DATA_BITS = MSD_BITS + CRC_BITS;
export const TAIL_BITS = 3;
export const CODED_BITS = 3 * DATA_BITS + 4 * TAIL_BITS;

export const VERSIONS = 8;
export const VERSION_BITS = 1380;
export const VERSION_SYMBOLS = VERSION_BITS / 3;

export type ModulatorMode = 'fast' | 'robust';
