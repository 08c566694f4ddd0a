import { AmrDecoder, AmrEncoder } from './amr-frames';
import type { Codec } from './codec';

/** In the order of the codec's mode numbers. */
export const AMR_MODES = [
  'amr-4.75',
  'amr-5.15',
  'amr-5.9',
  'amr-6.7',
  'amr-7.4',
  'amr-7.95',
  'amr-10.2',
  'amr-12.2',
] as const;

/** AMR-NB with DTX on. */
export class AmrCodec implements Codec {
  readonly delay = 40;
  /** Every frame goes through the library, as the campaign's figures are for the codec itself. */
  private readonly encoder = new AmrEncoder(false);
  private readonly decoder = new AmrDecoder();
  private readonly mode: number;

  constructor(name: (typeof AMR_MODES)[number]) {
    this.mode = AMR_MODES.indexOf(name);
  }

  transcode(frame: Int16Array, erased: boolean): void {
    const { encoder, decoder } = this;
    encoder.encode(frame, this.mode);
    frame.set(erased ? decoder.conceal() : decoder.decode(encoder.frame));
  }

  close(): void {
    this.encoder.close();
    this.decoder.close();
  }
}
