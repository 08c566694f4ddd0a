import { CallRecorder, type CallTrace, type ModemEvent } from '#endpoints';
import { type CodingProfile, FRAME_SAMPLES, SAMPLE_RATE } from '#modem';
import type { SignalledCall } from './sip/signalled-call';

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
  /** A channel with nothing but digital silence. */
  blank = false;
  /** In order of time. The first and the last reach beyond the recording. */
  private gaps: Stretch[] = [];
  private readonly recorder: CallRecorder;
  private readonly frame = new Int16Array(FRAME_SAMPLES);
  private filled = 0;
  /** Where the frame begins, in samples from the start of the recording. */
  private position = 0;
  /** By tenth of a second, without any DC offset. */
  private readonly energy = new Map<number, number>();

  constructor(
    readonly name: string,
    profile: CodingProfile,
    private readonly start = 0,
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

  /** @param gaps Where audio was sent that the recording does not have. */
  finish(gaps: readonly Stretch[] = []): this {
    this.gaps = [
      { at: -Infinity, end: this.start / SAMPLE_RATE },
      ...gaps.toSorted((a, b) => a.at - b.at),
      { at: (this.position + this.filled) / SAMPLE_RATE, end: Infinity },
    ];
    this.write(SILENCE.subarray(0, (FRAME_SAMPLES - this.filled) % FRAME_SAMPLES));
    this.recorder.flush();
    for (const event of this.recorder.call.events) {
      if ('direction' in event) this.signals.push(event);
      else if (event.type === 'SPEECH' && event.where === 'uplink')
        this.speech.push({ at: event.at, end: event.end });
    }
    return this;
  }

  /** The parts of a stretch of which this track has no audio. */
  missingIn({ at, end }: Stretch): Stretch[] {
    return this.gaps
      .filter((gap) => gap.at < end && gap.end > at)
      .map((gap) => ({ at: Math.max(at, gap.at), end: Math.min(end, gap.end) }));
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
    let sum = 0;
    let squares = 0;
    for (let n = 0; n < FRAME_SAMPLES; n++) {
      sum += frame[n];
      squares += frame[n] * frame[n];
    }
    this.energy.set(tenth, (this.energy.get(tenth) ?? 0) + squares - (sum * sum) / FRAME_SAMPLES);
    this.position += FRAME_SAMPLES;
    this.filled = 0;
    this.recorder.line(frame, frame, this.position / SAMPLE_RATE);
  }
}

/** What a file's reader gives. */
export interface Heard {
  description: string;
  seconds: number;
  calls: (Stretch & { tracks: Track[]; signalled?: SignalledCall })[];
  notices: string[];
}
