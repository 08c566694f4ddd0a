import type { Codec } from '../codec';
import { Random } from '../random';
import { GsmDecoder } from './decoder';
import { GsmEncoder } from './encoder';
import { GsmParameters, SUBFRAMES } from './parameters';

/** GSM full rate, without DTX. */
export class GsmCodec implements Codec {
  readonly delay = 0;
  private readonly encoder = new GsmEncoder();
  private readonly decoder = new GsmDecoder();
  private readonly received = new GsmParameters();
  private readonly lost = new GsmParameters();
  private readonly random = new Random();
  private erasedBefore = false;

  transcode(frame: Int16Array, erased: boolean): void {
    this.encoder.encode(frame, erased ? this.lost : this.received);
    if (erased && this.erasedBefore) this.mute();
    this.erasedBefore = erased;
    this.decoder.decode(this.received, frame);
  }

  close(): void {}

  /** As in GSM 06.11's example: one lost frame is replaced by the last good one, and further ones fade. */
  private mute(): void {
    const { maxima, grids, gains } = this.received;
    for (let subframe = 0; subframe < SUBFRAMES; subframe++) {
      maxima[subframe] = Math.max(0, maxima[subframe] - 4);
      // The long-term predictor would hold a steady tone for ever.
      if (maxima[subframe] === 0) gains[subframe] = 0;
      grids[subframe] = this.random.int(4);
    }
  }
}
