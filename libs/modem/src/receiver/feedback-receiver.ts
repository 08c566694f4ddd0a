// TS 26.267 5.2.1 to 5.2.4
import type { FeedbackEvent, Pause } from '../events';
import type { CodingProfile } from '../profile/profile';
import { LINK_FIELD, MESSAGE_SAMPLES } from '../signal/feedback-frame';
import { FRAGMENT_PULSES, SYNC_SAMPLES } from '../signal/sync-frame';
import { type Demodulated, FeedbackDemodulator, FIELDS_ARRIVED } from './feedback-demodulator';
import type { History } from './history';
import { measurePause } from './pause-level';
import { agreeingPulses, isSidePeak, type Preamble, pulseAmplitude, PULSES, pulseShare } from './preamble';
import { Scanner } from './scanner';

/** Preambles with the same timing that lock the receiver. */
export const LOCK = 3;
const SAME_TIMING = 3;
const TRACKING_WINDOW = 480;
const MAX_MISSES = 8;

// The sync check knows where to look, so it asks less than the detector.
const CHECK_SHARE = 0.012;
const CHECK_SIGNS = 44;
const CHECK_BALANCE = 0.4;

/** One preamble, and what its data fields held. */
export interface Burst {
  preamble: Preamble;
  data: Demodulated | undefined;
  /** False if only the sync check found it, where the series said it would be. */
  detected: boolean;
  /** How many preambles have had this timing, this one included. */
  run: number;
  /** How many were missing just before this one. */
  missed: number;
}

export interface FeedbackListener {
  onBurst(burst: Burst): void;
  /** The sync check has failed 8 times in a row. */
  onSyncLost?(): void;
}

interface Run {
  /** Where the next preamble should end. */
  expected: number;
  count: number;
  misses: number;
}

/** Finds preambles, follows the timing of a series of messages and reads each. */
export class FeedbackReceiver {
  readonly history: History;
  /** Preambles whose data fields are still to come. */
  readonly pending: Preamble[] = [];
  readonly scanner: Scanner;
  private readonly demodulator: FeedbackDemodulator;
  private taken: Preamble | undefined;
  /** More than one, so that an echo or a new series does not unseat the series being followed. */
  private runs: Run[] = [];

  constructor(
    profile: CodingProfile,
    private readonly listener: FeedbackListener,
    /** Has been given each frame already, by the receiver that owns it. */
    private readonly shared?: Scanner,
  ) {
    this.scanner = shared ?? new Scanner();
    this.history = this.scanner.history;
    this.demodulator = new FeedbackDemodulator(this.history, profile);
  }

  process(frame: Int16Array): void {
    const { history, pending, scanner } = this;
    if (!this.shared) scanner.process(frame);
    if (scanner.found.length > 0) pending.push(...scanner.found);
    while (pending.length && pending[0].end + FIELDS_ARRIVED <= history.length) {
      const [preamble] = pending.splice(0, 1);
      if (!this.isOutdone(preamble)) this.take(preamble);
    }
    for (let i = 0; i < this.runs.length; i++) {
      const run = this.runs[i];
      if (run.expected + SAME_TIMING + FIELDS_ARRIVED <= history.length) this.check(run);
    }
  }

  /** Drops the lock: the next message is the first of its series. */
  reset(): void {
    this.runs = [];
  }

  /** The muted field of the link-layer message just reported. */
  pauseAfter({ end }: Preamble): Pause {
    return measurePause(this.history, end, end + LINK_FIELD);
  }

  private isOutdone(peak: Preamble): boolean {
    return [this.taken, ...this.pending].some((main) => main && isSidePeak(peak, main));
  }

  private take(preamble: Preamble): void {
    this.taken = preamble;
    const data = this.demodulator.read(preamble.end);
    let run = this.runs.find(({ expected }) => Math.abs(preamble.end - expected) <= SAME_TIMING);
    if (!run && data?.reliable) run = this.runs.find((other) => this.hasSlipped(other, preamble.end));
    if (!run) this.runs.push((run = { expected: 0, count: 0, misses: 0 }));
    this.advance(run, preamble, data, true);
  }

  /** The sync tracker: a locked series that is not where it should be may have moved to `end`. */
  private hasSlipped(run: Run, end: number): boolean {
    if (run.count < LOCK) return false;
    if (Math.abs(end - run.expected) <= TRACKING_WINDOW) return !this.preambleAt(run.expected);
    return run.misses > 0 && Math.abs(end - run.expected + MESSAGE_SAMPLES) <= TRACKING_WINDOW;
  }

  private check(run: Run): void {
    const preamble = this.preambleAt(run.expected);
    if (preamble) return this.advance(run, preamble, this.demodulator.read(preamble.end), false);
    run.expected += MESSAGE_SAMPLES;
    if (++run.misses < MAX_MISSES) return;
    this.runs = this.runs.filter((other) => other !== run);
    if (run.count >= LOCK && this.runs.every(({ count }) => count < LOCK)) this.listener.onSyncLost?.();
  }

  private preambleAt(end: number): Preamble | undefined {
    const amplitude = pulseAmplitude(this.history.band, end);
    // An MSD's first sync fragment ends just where a second message's preamble would.
    const beforeFragment = pulseAmplitude(this.history.band, end, 0, PULSES - FRAGMENT_PULSES);
    const present =
      beforeFragment / amplitude > CHECK_BALANCE &&
      pulseShare(this.history, end) > CHECK_SHARE &&
      agreeingPulses(this.history, end, Math.sign(amplitude)) >= CHECK_SIGNS;
    return present && !this.isOutdone({ end, amplitude }) ? { end, amplitude } : undefined;
  }

  private advance(run: Run, preamble: Preamble, data: Demodulated | undefined, detected: boolean): void {
    run.expected = preamble.end + MESSAGE_SAMPLES;
    const missed = run.misses;
    run.misses = 0;
    this.listener.onBurst({ preamble, data, detected, run: ++run.count, missed });
  }
}

export function spanOf({ end }: Preamble): { start: number; end: number } {
  return { start: Math.max(0, end - SYNC_SAMPLES), end: end - SYNC_SAMPLES + MESSAGE_SAMPLES };
}

/** The burst as a message from a PSAP, if it is one. */
export function feedbackEventOf({ preamble, data }: Burst): FeedbackEvent | undefined {
  if (!data) return undefined;
  const { message, reliable } = data;
  if (message.type === 'HLACK') return { ...message, reliable, ...spanOf(preamble) };
  return message.type === 'PUSH' ? undefined : { type: message.type, reliable, ...spanOf(preamble) };
}
