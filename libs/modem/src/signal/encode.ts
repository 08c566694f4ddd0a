import { FRAME_SAMPLES, type ModulatorMode, VERSIONS } from '../constants';
import type { FeedbackMessage } from '../events';
import type { CodingProfile } from '../profile/profile';
import { MESSAGE_SAMPLES } from './feedback-frame';
import { FeedbackTransmitter } from './feedback-transmitter';
import { uplinkSamples, UplinkTransmitter } from './uplink-transmitter';

export interface UplinkOptions {
  mode?: ModulatorMode;
  /** From 1 to 8; all 8 by default. */
  versions?: number;
  profile?: CodingProfile;
}

/** The uplink signal for one MSD: a sync frame and its redundancy versions. */
export function encodeUplink(msd: Uint8Array, options: UplinkOptions = {}): Int16Array {
  const { mode = 'fast', versions = VERSIONS, profile } = options;
  const transmitter = new UplinkTransmitter(profile);
  transmitter.start(msd, mode);
  const samples = new Int16Array(uplinkSamples(mode, versions));
  for (let n = 0; n < samples.length; n += FRAME_SAMPLES)
    transmitter.write(samples.subarray(n, n + FRAME_SAMPLES));
  return samples;
}

/** One message, `count` times over. */
export function encodeFeedback(message: FeedbackMessage, count = 1, profile?: CodingProfile): Int16Array {
  const transmitter = new FeedbackTransmitter(profile);
  const samples = new Int16Array(count * MESSAGE_SAMPLES);
  for (let n = 0; n < samples.length; n += FRAME_SAMPLES) {
    if (!transmitter.active) transmitter.send(message);
    transmitter.write(samples.subarray(n, n + FRAME_SAMPLES));
  }
  return samples;
}
