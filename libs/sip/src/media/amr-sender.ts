import { AmrEncoder } from '#channel';
import { frameType, NO_DATA, NO_MODE_REQUEST, SID, writeAmr } from './amr-payload';
import type { AmrFormat } from './formats';

/** Turns our audio into AMR payloads of one frame, at the highest rate that the far side allows. */
export class AmrSender {
  /** The last payload began a talkspurt, so its packet has the marker bit (RFC 4867, 4.1). */
  beganSpeech = false;
  private readonly encoder = new AmrEncoder();
  private readonly frames = [this.encoder.frame];
  private requested = NO_MODE_REQUEST;
  private mode = -1;
  private count = 0;
  private wasSpeech = false;

  /** A request for a mode outside the agreed set is ignored (4.3.1). */
  request(mode: number, { modes }: AmrFormat): void {
    if (mode === NO_MODE_REQUEST || modes.includes(mode)) this.requested = mode;
  }

  /** Returns the payload's length, which is 0 when there is nothing to send in a pause. */
  write(pcm: Int16Array, format: AmrFormat, payload: Uint8Array): number {
    this.encoder.encode(pcm, this.nextMode(format.modes));
    const type = frameType(this.encoder.frame[0]);
    this.beganSpeech = type < SID && !this.wasSpeech;
    this.wasSpeech = type < SID;
    return type === NO_DATA ? 0 : writeAmr(this.frames, format, payload);
  }

  close(): void {
    this.encoder.close();
  }

  /** One step at every other frame, which suits any `mode-change-period` and `mode-change-neighbor`. */
  private nextMode(modes: readonly number[]): number {
    const wanted = modes.includes(this.requested) ? modes.indexOf(this.requested) : modes.length - 1;
    const present = modes.indexOf(this.mode);
    const step = this.count++ % 2 === 0 ? Math.sign(wanted - present) : 0;
    return (this.mode = modes[present < 0 ? wanted : present + step]);
  }
}
