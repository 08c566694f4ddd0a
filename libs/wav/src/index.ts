export { type Bytes, bytesOf, viewOf } from './bytes';
export { type BlockCodec, codecName, soxCommand } from './compressed';
export { isWav, readWavHeader, type WavLayout } from './header';
export { Resampler } from './resampler';
export { blocksOf } from './samples';
export { writeWav } from './write';
