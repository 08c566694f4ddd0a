// AMR-NB a frame at a time. A frame is as in a file (RFC 4867, 5.3): a byte with its type, and then its bits.
import { FRAME_SAMPLES } from '#modem';
import { opencore } from './opencore';

export const AMR_FRAME_BYTES = 32;
const [SID, NO_DATA] = [0x44, 0x7c];
/** In a pause, one frame in so many describes the noise. */
const SID_PERIOD = 8;
/** After so many frames of zeros, the encoder only repeats itself. */
const SETTLED = 50;

/** A frame's samples and bytes in the library's heap, with the state of an encoder or decoder. */
class Workspace {
  readonly library = opencore();
  readonly pcmAt = this.library._malloc(2 * FRAME_SAMPLES + AMR_FRAME_BYTES);
  readonly frameAt = this.pcmAt + 2 * FRAME_SAMPLES;
  readonly pcm = this.library.HEAP16.subarray(this.pcmAt / 2, this.frameAt / 2);
  readonly frame = this.library.HEAPU8.subarray(this.frameAt, this.frameAt + AMR_FRAME_BYTES);
  private isFreed = false;

  /** Freeing twice would damage the heap that all calls share. */
  free(exit: () => void): void {
    if (this.isFreed) return;
    this.isFreed = true;
    exit();
    this.library._free(this.pcmAt);
  }
}

function isZero(pcm: Int16Array): boolean {
  for (let n = 0; n < FRAME_SAMPLES; n++) if (pcm[n] !== 0) return false;
  return true;
}

/** With DTX on. It must be closed. */
export class AmrEncoder {
  private readonly space = new Workspace();
  private readonly state = this.space.library._Encoder_Interface_init(1);
  /** The last frame that was encoded. */
  readonly frame = this.space.frame;
  private zeros = 0;
  /** Frames since the library was last called, if its last frame was the SID of settled silence. */
  private idle = -1;

  /** @param skipsSilence Repeats the frames of digital silence, which cost a third as much to encode as speech. */
  constructor(private readonly skipsSilence = true) {}

  /** @param mode From 0 for 4.75 kbit/s to 7 for 12.2. */
  encode(pcm: Int16Array, mode: number): void {
    const { space, frame } = this;
    this.zeros = this.skipsSilence && isZero(pcm) ? this.zeros + 1 : 0;
    if (this.zeros > 0 && this.idle >= 0) {
      frame[0] = ++this.idle % SID_PERIOD === 0 ? SID : NO_DATA;
      return;
    }
    space.pcm.set(pcm);
    space.library._Encoder_Interface_Encode(this.state, mode, space.pcmAt, space.frameAt, 0);
    this.idle = this.zeros >= SETTLED && frame[0] === SID ? 0 : -1;
  }

  close(): void {
    this.space.free(() => this.space.library._Encoder_Interface_exit(this.state));
  }
}

/** The samples that it returns last until its next frame. It must be closed. */
export class AmrDecoder {
  private readonly space = new Workspace();
  private readonly state = this.space.library._Decoder_Interface_init();

  /** @param start Where in `bytes` the frame begins. */
  decode(bytes: Uint8Array, start = 0): Int16Array {
    const { frame } = this.space;
    const length = Math.min(AMR_FRAME_BYTES, bytes.length - start);
    for (let n = 0; n < length; n++) frame[n] = bytes[start + n];
    return this.run();
  }

  /** For a frame that did not come: concealment during speech, and comfort noise in a pause. */
  conceal(): Int16Array {
    this.space.frame[0] = NO_DATA;
    return this.run();
  }

  close(): void {
    this.space.free(() => this.space.library._Decoder_Interface_exit(this.state));
  }

  private run(): Int16Array {
    const { space } = this;
    space.library._Decoder_Interface_Decode(this.state, space.frameAt, space.pcmAt, 0);
    return space.pcm;
  }
}

let isPrepared = false;

/** Compiles the codec, which holds a thread up for some tenths of a second, so that no call's first frames have to. */
export function prepareAmr(): void {
  if (isPrepared) return;
  isPrepared = true;
  const [encoder, decoder] = [new AmrEncoder(), new AmrDecoder()];
  const tone = Int16Array.from({ length: FRAME_SAMPLES }, (_, n) => 8000 * Math.sin(n));
  const silence = new Int16Array(FRAME_SAMPLES);
  for (let n = 0; n < 32; n++) {
    encoder.encode(n < 8 ? tone : silence, n % 8);
    decoder.decode(encoder.frame);
  }
  encoder.close();
  decoder.close();
}
