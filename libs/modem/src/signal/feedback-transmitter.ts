// TS 26.267 6.1.4 to 6.1.6
import { FRAME_SAMPLES } from '../constants';
import type { FeedbackMessage } from '../events';
import { BUILTIN_PROFILE } from '../profile/builtin';
import type { CodingProfile } from '../profile/profile';
import { FIELD_WAVEFORMS, HLACK_FIELDS, LINK_FIELD, LINK_MESSAGES, MESSAGE_SAMPLES } from './feedback-frame';
import { downlinkSyncFrame, SYNC_SAMPLES } from './sync-frame';
import { copyFrame } from './uplink-transmitter';

export function checkHlAckValue(value: number): void {
  if (!Number.isInteger(value) || value < 0 || value > 15) {
    throw new RangeError(`An HL-ACK carries a whole number from 0 to 15, not ${value}.`);
  }
}

/** Sends one 400 ms message at a time. */
export class FeedbackTransmitter {
  private readonly sync: Int16Array;
  private readonly samples = new Int16Array(MESSAGE_SAMPLES);
  private position = MESSAGE_SAMPLES;

  constructor(private readonly profile: CodingProfile = BUILTIN_PROFILE) {
    this.sync = downlinkSyncFrame(profile.toneAmplitude);
  }

  get active(): boolean {
    return this.position < MESSAGE_SAMPLES;
  }

  send(message: FeedbackMessage): void {
    const { samples, sync } = this;
    samples.fill(0, SYNC_SAMPLES);
    if (message.type === 'HLACK') {
      checkHlAckValue(message.value);
      for (let n = 0; n < SYNC_SAMPLES; n++) samples[n] = -sync[n];
      const high = this.profile.hlAckFirstField === 'high' ? 0 : 1;
      samples.set(FIELD_WAVEFORMS[message.value >> 2], SYNC_SAMPLES + HLACK_FIELDS[high]);
      samples.set(FIELD_WAVEFORMS[message.value & 3], SYNC_SAMPLES + HLACK_FIELDS[1 - high]);
    } else {
      samples.set(sync);
      this.amend(message.type);
    }
    this.position = 0;
  }

  /** The next frame begins the data field of a link-layer message. Up to here they are all alike. */
  get atLinkField(): boolean {
    return this.position === SYNC_SAMPLES + LINK_FIELD;
  }

  /** Makes the link-layer message under way another one. */
  amend(type: (typeof LINK_MESSAGES)[number]): void {
    this.samples.set(FIELD_WAVEFORMS[LINK_MESSAGES.indexOf(type)], SYNC_SAMPLES + LINK_FIELD);
  }

  stop(): void {
    this.position = MESSAGE_SAMPLES;
  }

  /** Writes the next frame, or returns false and leaves `output` alone. */
  write(output: Int16Array): boolean {
    if (!this.active) return false;
    copyFrame(this.samples, this.position, output);
    this.position += FRAME_SAMPLES;
    return true;
  }
}
