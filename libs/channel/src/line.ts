import { FRAME_SAMPLES, SAMPLE_RATE } from '#modem';
import type { Codec } from './codec';
import { type ChannelName, openCodec } from './codecs';
import { Delay } from './delay';
import { decodeALaw, encodeALaw } from './g711';
import { Random } from './random';

export interface ChannelOptions {
  codec: ChannelName;
  seed?: number;
  /** The chance, from 0 to 1, that the radio link loses a frame. */
  erasureRate?: number;
  /** Applied before the receiver, with clipping (TS 26.269 5.2.1.5). */
  gainDb?: number;
  /** Of white noise at the PSAP's end (TS 26.269 5.2.1.4). */
  noiseDeviation?: number;
  inverted?: boolean;
}

export interface LineOptions extends ChannelOptions {
  /** An uplink, the default, has the radio link first and the fixed network second. */
  direction?: 'uplink' | 'downlink';
  /** End to end. It cannot be less than the codec's own 5 ms. */
  delaySamples?: number;
}

const clip = (sample: number): number => Math.max(-32768, Math.min(32767, Math.round(sample)));

/** One direction of a call: a radio link with its speech codec, and a fixed network with G.711 A-law. */
export class Line {
  /** While true, nothing gets through. */
  cut = false;
  private codec: Codec | undefined;
  private readonly erasures: Random;
  private readonly noise: Random;
  /** The delay is split, so that the codec's frames fall anywhere in the sender's. */
  private readonly beforeCodec: Delay;
  private readonly afterCodec: Delay;
  private readonly gain: number;
  private readonly codes = new Uint8Array(FRAME_SAMPLES);

  constructor(private readonly options: LineOptions) {
    const { seed = 0, delaySamples = 0, gainDb = 0 } = options;
    this.codec = openCodec(options.codec);
    this.erasures = new Random(seed, 1);
    this.noise = new Random(seed, 2);
    const delay = Math.max(0, delaySamples - this.codec.delay);
    const alignment = new Random(seed, 3).int(Math.min(FRAME_SAMPLES, delay + 1));
    this.beforeCodec = new Delay(alignment);
    this.afterCodec = new Delay(delay - alignment);
    this.gain = (options.inverted ? -1 : 1) * 10 ** (gainDb / 20);
  }

  /** Carries one frame. `input` may be `output`. */
  process(input: Int16Array, output: Int16Array): void {
    const { codec, gain } = this;
    if (!codec || this.cut) return void output.fill(0);
    output.set(input);
    const downlink = this.options.direction === 'downlink';
    if (downlink) {
      this.addNoise(output);
      decodeALaw(encodeALaw(output, this.codes), output);
    }
    this.beforeCodec.apply(output);
    codec.transcode(output, this.erasures.next() < (this.options.erasureRate ?? 0));
    this.afterCodec.apply(output);
    if (!downlink) {
      decodeALaw(encodeALaw(output, this.codes), output);
      this.addNoise(output);
    }
    if (gain !== 1) for (let n = 0; n < FRAME_SAMPLES; n++) output[n] = clip(gain * output[n]);
  }

  /** Frees the codec. A closed line is silent. */
  close(): void {
    this.codec?.close();
    this.codec = undefined;
  }

  private addNoise(frame: Int16Array): void {
    const deviation = this.options.noiseDeviation;
    if (!deviation) return;
    for (let n = 0; n < FRAME_SAMPLES; n++) frame[n] = clip(frame[n] + deviation * this.noise.gaussian());
  }
}

export interface Channel {
  uplink: Line;
  downlink: Line;
  close: () => void;
}

/**
 * Both directions, with a round trip of 200 to 220 ms (TS 26.267 A.3). One frame of that is the caller's:
 * a loop that serves each end once a frame hands the downlink's output over on its next turn.
 */
export function openChannel(options: ChannelOptions, downlinkOptions: Partial<ChannelOptions> = {}): Channel {
  const random = new Random(options.seed ?? 0);
  const roundTrip = 0.2 * SAMPLE_RATE + random.int(0.02 * SAMPLE_RATE + 1);
  const up = Math.round(roundTrip / 2);
  const uplink = new Line({ ...options, seed: random.int(2 ** 32), delaySamples: up });
  const downlink = new Line({
    ...options,
    ...downlinkOptions,
    direction: 'downlink',
    seed: random.int(2 ** 32),
    delaySamples: roundTrip - up - FRAME_SAMPLES,
  });
  const close = (): void => {
    uplink.close();
    downlink.close();
  };
  return { uplink, downlink, close };
}
