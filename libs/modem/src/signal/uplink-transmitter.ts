// TS 26.267 5.1.7 and 5.1.8
import { encodeMsd, symbolAt } from '../coding/harq-encoder';
import { FRAME_SAMPLES, type ModulatorMode, VERSIONS } from '../constants';
import { BUILTIN_PROFILE } from '../profile/builtin';
import type { CodingProfile } from '../profile/profile';
import { UPLINK_ALPHABETS } from './modulation';
import { MSD_FRAME_FORMATS } from './msd-frame';
import { FRAGMENT_SAMPLES, SYNC_FRAGMENT, SYNC_SAMPLES, uplinkSyncFrame } from './sync-frame';

/** Sends a sync frame and the 8 redundancy versions, then goes round again in robust mode until stopped. */
export class UplinkTransmitter {
  private coded: Uint8Array | undefined;
  private currentMode: ModulatorMode = 'fast';
  private sync: Int16Array = new Int16Array(0);
  private position = 0;

  constructor(private readonly profile: CodingProfile = BUILTIN_PROFILE) {}

  get active(): boolean {
    return this.coded !== undefined;
  }

  get mode(): ModulatorMode {
    return this.currentMode;
  }

  start(msd: Uint8Array, mode: ModulatorMode = 'fast', faults: { corruptCrc?: boolean } = {}): void {
    this.coded = encodeMsd(msd, this.profile, faults.corruptCrc);
    this.rewind(mode);
  }

  stop(): void {
    this.coded = undefined;
  }

  /** Writes the next frame, or returns false and leaves `output` alone. */
  write(output: Int16Array): boolean {
    if (!this.coded) return false;
    if (this.position === uplinkSamples(this.mode, VERSIONS)) this.rewind('robust');
    if (this.position < SYNC_SAMPLES) copyFrame(this.sync, this.position, output);
    else this.writeMsdFrame(this.coded, output);
    this.position += FRAME_SAMPLES;
    return true;
  }

  private rewind(mode: ModulatorMode): void {
    this.currentMode = mode;
    this.sync = uplinkSyncFrame(mode, this.profile.toneAmplitude);
    this.position = 0;
  }

  private writeMsdFrame(coded: Uint8Array, output: Int16Array): void {
    const { parts, samples } = MSD_FRAME_FORMATS[this.mode];
    const { length, waveforms } = UPLINK_ALPHABETS[this.mode];
    const version = this.profile.versions[Math.floor((this.position - SYNC_SAMPLES) / samples)];
    const offset = (this.position - SYNC_SAMPLES) % samples;
    for (let i = 0; i < parts.length; i++) {
      const { start, end, firstSymbol } = parts[i];
      if (offset < start || offset >= end + FRAGMENT_SAMPLES) continue;
      if (offset >= end) return copyFrame(SYNC_FRAGMENT, offset - end, output);
      for (let n = 0; n < FRAME_SAMPLES; n += length) {
        output.set(waveforms[symbolAt(coded, version, firstSymbol + (offset + n - start) / length)], n);
      }
      return;
    }
    output.fill(0);
  }
}

/** The length of a sync frame and so many redundancy versions. */
export function uplinkSamples(mode: ModulatorMode, versions: number): number {
  return SYNC_SAMPLES + versions * MSD_FRAME_FORMATS[mode].samples;
}

export function copyFrame(source: Int16Array, from: number, output: Int16Array): void {
  for (let n = 0; n < FRAME_SAMPLES; n++) output[n] = source[from + n];
}
