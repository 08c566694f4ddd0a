import { FRAME_SAMPLES } from '#modem';
import type { Codec } from './codec';
import { opencore } from './opencore';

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

const NO_DATA = 0x7c;
const PACKET_BYTES = 32;

/** AMR-NB with DTX on. */
export class AmrCodec implements Codec {
  readonly delay = 40;
  private readonly library = opencore();
  private readonly encoder = this.library._Encoder_Interface_init(1);
  private readonly decoder = this.library._Decoder_Interface_init();
  private readonly memory = this.library._malloc(2 * FRAME_SAMPLES + PACKET_BYTES);
  private readonly pcm = this.library.HEAP16.subarray(this.memory / 2, this.memory / 2 + FRAME_SAMPLES);
  private readonly mode: number;

  constructor(name: (typeof AMR_MODES)[number]) {
    this.mode = AMR_MODES.indexOf(name);
  }

  transcode(frame: Int16Array, erased: boolean): void {
    const { library, memory, pcm } = this;
    const packet = memory + 2 * FRAME_SAMPLES;
    pcm.set(frame);
    library._Encoder_Interface_Encode(this.encoder, this.mode, memory, packet, 0);
    if (erased) library.HEAPU8[packet] = NO_DATA;
    library._Decoder_Interface_Decode(this.decoder, packet, memory, 0);
    frame.set(pcm);
  }

  close(): void {
    this.library._Encoder_Interface_exit(this.encoder);
    this.library._Decoder_Interface_exit(this.decoder);
    this.library._free(this.memory);
  }
}
