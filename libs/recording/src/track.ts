import { CallRecorder, type CallTrace, type ModemEvent } from '#endpoints';
import { type CodingProfile, FRAME_SAMPLES, SAMPLE_RATE } from '#modem';

export type Signal = ModemEvent & { at: number };

export interface Stretch {
  at: number;
  end: number;
}

/** Of all tracks together. It bounds the time that one recording takes. */
export const MAX_AUDIO_HOURS = 8;

/** By then every receiver has given up, so a longer silence need not be listened to. */
const LONGEST_SILENCE = 5 * SAMPLE_RATE;
const SILENCE = new Int16Array(LONGEST_SILENCE);

export function emptyTrace(profile: string): CallTrace {
  return {
    ...{ id: 1, from: 'IVS', caller: '', called: '', service: 'ecall' },
    ...{ startedAt: 0, answeredAt: 0, endedAt: null, profile, channel: 'external', events: [] },
  };
}

/** One channel or RTP stream at 8 kHz. Nothing says which direction it is, so we listen for both. */
export class Track {
  readonly signals: Signal[] = [];
  readonly speech: Stretch[] = [];
  private readonly recorder: CallRecorder;
  private readonly frame = new Int16Array(FRAME_SAMPLES);
  private filled = 0;
  /** Where the frame begins, in samples from the start of the recording. */
  private position = 0;
  /** By tenth of a second. */
  private readonly energy = new Map<number, number>();

  constructor(
    readonly name: string,
    profile: CodingProfile,
    start = 0,
  ) {
    this.recorder = new CallRecorder(emptyTrace(profile.name), { profile });
    this.moveTo(start);
  }

  /** The samples that a gap of this length costs. */
  static costOf(gap: number): number {
    return Math.min(gap, LONGEST_SILENCE);
  }

  write(samples: Int16Array): void {
    for (let from = 0; from < samples.length;) {
      const part = samples.subarray(from, from + FRAME_SAMPLES - this.filled);
      this.frame.set(part, this.filled);
      from += part.length;
      this.filled += part.length;
      if (this.filled === FRAME_SAMPLES) this.listen();
    }
  }

  /** Silence, exact to the sample, so that the modem's timing holds across it. */
  skip(samples: number): void {
    const end = this.position + this.filled + samples;
    this.write(SILENCE.subarray(0, Track.costOf(samples)));
    if (samples <= LONGEST_SILENCE) return;
    this.recorder.flush();
    this.moveTo(end);
  }

  finish(): this {
    this.write(SILENCE.subarray(0, (FRAME_SAMPLES - this.filled) % FRAME_SAMPLES));
    this.recorder.flush();
    for (const event of this.recorder.call.events) {
      if ('direction' in event) this.signals.push(event);
      else if (event.type === 'SPEECH' && event.where === 'uplink')
        this.speech.push({ at: event.at, end: event.end });
    }
    return this;
  }

  energyIn({ at, end }: Stretch): number {
    let sum = 0;
    for (let tenth = Math.floor(at * 10); tenth < end * 10; tenth++) sum += this.energy.get(tenth) ?? 0;
    return sum;
  }

  private moveTo(position: number): void {
    this.position = position;
    this.filled = 0;
    this.recorder.call.answeredAt = position / SAMPLE_RATE;
  }

  private listen(): void {
    const { frame } = this;
    const tenth = Math.floor((10 * this.position) / SAMPLE_RATE);
    let sum = this.energy.get(tenth) ?? 0;
    for (let n = 0; n < FRAME_SAMPLES; n++) sum += frame[n] * frame[n];
    this.energy.set(tenth, sum);
    this.position += FRAME_SAMPLES;
    this.filled = 0;
    this.recorder.line(frame, frame, this.position / SAMPLE_RATE);
  }
}

/** What a file's reader gives. */
export interface Heard {
  description: string;
  seconds: number;
  calls: (Stretch & { tracks: Track[] })[];
  notices: string[];
}
