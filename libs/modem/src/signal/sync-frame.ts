// TS 26.267 5.1.6 and 6.1.5
import { type ModulatorMode, SAMPLE_RATE } from '../constants';

export const TONE_SAMPLES = 512;
export const PREAMBLE_SAMPLES = 1568;
export const SYNC_SAMPLES = TONE_SAMPLES + PREAMBLE_SAMPLES;
export const TONE_HZ: Readonly<Record<ModulatorMode, number>> = { fast: 500, robust: 800 };

const PN = [1, 1, 1, 1, -1, 1, -1, 1, 1, -1, -1, 1, -1, -1, -1];
const INVERTED_PN = PN.map((sign) => -sign);

/** The signs of the 69 pulses. The last is the sync frame's last sample. */
export const PULSE_SIGNS = Int8Array.from([
  ...INVERTED_PN,
  ...PN.slice(3),
  ...PN,
  ...PN,
  ...INVERTED_PN.slice(3),
]);
export const PULSE_SPACING = 22;
export const PULSE_AMPLITUDE = 20000;
/** On the downlink the pulses are raised by this, and the samples between them are not zero. */
export const DOWNLINK_OFFSET = 5000;
export const DOWNLINK_REST = 12000;

export const FRAGMENT_SAMPLES = 640;
/** The pulses in the last 576 samples of the preamble. */
export const FRAGMENT_PULSES = 27;

function pulses(length: number, count: number, offset = 0, rest = 0): Int16Array {
  const samples = new Int16Array(length).fill(rest);
  for (let i = 0; i < count; i++) {
    samples[length - 1 - i * PULSE_SPACING] =
      PULSE_SIGNS[PULSE_SIGNS.length - 1 - i] * PULSE_AMPLITUDE + offset;
  }
  return samples;
}

function withTone(frame: Int16Array, hz: number, amplitude: number): Int16Array {
  for (let n = 0; n < TONE_SAMPLES; n++) {
    frame[n] = Math.round(amplitude * Math.sin((2 * Math.PI * hz * n) / SAMPLE_RATE));
  }
  return frame;
}

export const SYNC_FRAGMENT = pulses(FRAGMENT_SAMPLES, FRAGMENT_PULSES);

export function uplinkSyncFrame(mode: ModulatorMode, toneAmplitude: number): Int16Array {
  return withTone(pulses(SYNC_SAMPLES, PULSE_SIGNS.length), TONE_HZ[mode], toneAmplitude);
}

export function downlinkSyncFrame(toneAmplitude: number): Int16Array {
  return withTone(
    pulses(SYNC_SAMPLES, PULSE_SIGNS.length, DOWNLINK_OFFSET, DOWNLINK_REST),
    TONE_HZ.fast,
    toneAmplitude,
  );
}
