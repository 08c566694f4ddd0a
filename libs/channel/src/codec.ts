/** A speech encoder and its decoder, back to back. */
export interface Codec {
  /** How many samples the output lags the input. */
  readonly delay: number;
  /** Encodes and decodes one frame in place. An erased frame is replaced by the decoder's concealment. */
  transcode(frame: Int16Array, erased: boolean): void;
  close(): void;
}
