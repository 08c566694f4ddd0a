// TS 26.267 6.1.2 and 6.1.4
import { FRAME_SAMPLES } from '../constants';
import { DOWNLINK_ALPHABET } from './modulation';

export const MESSAGE_SAMPLES = 20 * FRAME_SAMPLES;
export const FIELD_SAMPLES = 3 * FRAME_SAMPLES;

/** Where the data fields start, in samples after the sync frame. */
export const LINK_FIELD = 3 * FRAME_SAMPLES;
export const HLACK_FIELDS = [FRAME_SAMPLES, FRAME_SAMPLES + FIELD_SAMPLES] as const;

/** Link-layer messages by their binary value (Tables 2b and 3). */
export const LINK_MESSAGES = ['START', 'NACK', 'ACK', 'PUSH'] as const;

/** The BCH code words; each hexadecimal digit is one symbol. */
export const CODE_WORDS = ['A72F29841FAB376', '4C41FD66ED27179', '97A8C41FAB37693', 'DBE9397946107EA'].map(
  (hex) => Uint8Array.from(hex, (digit) => parseInt(digit, 16)),
);

export const FIELD_WAVEFORMS = CODE_WORDS.map((symbols) =>
  Int16Array.from([...symbols].flatMap((symbol) => [...DOWNLINK_ALPHABET.waveforms[symbol]])),
);
