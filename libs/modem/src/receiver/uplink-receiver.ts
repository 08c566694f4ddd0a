// TS 26.267 6.2.1 and 6.2.7
import { decoderFor, type HarqDecoder } from '../coding/harq-decoder';
import { FRAME_SAMPLES } from '../constants';
import type { Pause, UplinkEvent } from '../events';
import type { CodingProfile } from '../profile/profile';
import { LINK_FIELD } from '../signal/feedback-frame';
import { PREAMBLE_SAMPLES, SYNC_SAMPLES } from '../signal/sync-frame';
import { Demodulator } from './demodulator';
import { EchoCanceller } from './echo-canceller';
import { type Burst, FeedbackReceiver, spanOf } from './feedback-receiver';
import { MsdReceiver } from './msd-receiver';
import { agreeingPulses, type Preamble, pulseShare, pulseSkew } from './preamble';
import type { Scanner } from './scanner';
import type { SoftBuffer } from './soft-buffer';
import { announcedMode } from './tone-detector';

const OBSERVER_SAMPLES = 10 * FRAME_SAMPLES;
const FEEDBACK_SKEW = 0.15;
/** No codec skews a sync frame's pulses so much. */
const CLEAR_SKEW = 0.24;
/** Of 69 pulses. A side peak, which comes first and has no skew to go by, has fewer right. */
const WHOLE_PREAMBLE = 60;
/** A muted gap has less than this share of the preamble's power. */
const MUTED = 0.1;
/** An MSD's data is as loud as its preamble. What is much louder is another signal, over an echo. */
const DROWNED = 1.5;
/** A preamble so even and so clean is an IVS's own, even where an echo adds a readable data field to it. */
const PLAIN_SYNC = { skew: 0.12, share: 0.3 };
/** What it takes to unseat a transmission whose sync checks pass. */
const CLEAR_SHARE = 0.1;

export interface UplinkListener {
  /** Stands in for the HARQ decoder. */
  decoder?: Pick<HarqDecoder, 'decode'>;
  onEvent(event: UplinkEvent): void;
  onPause?: (pause: Pause) => void;
  /** A push message has followed two preambles with the same timing. */
  onPushRequest?(): void;
}

/** Tells an MSD's sync frame from a push message or an echo of the downlink, and receives what follows. */
export class UplinkReceiver {
  /** While false, only push messages are heard. */
  wantsMsd = true;
  private readonly bursts: FeedbackReceiver;
  private readonly echo: EchoCanceller;
  /** Made at the first sync frame: most of the memory is here. */
  private receiver: MsdReceiver | undefined;
  private last: Preamble | undefined;
  private awaitsFirstSync = true;

  constructor(
    private readonly profile: CodingProfile,
    private readonly listener: UplinkListener,
    shared?: Scanner,
  ) {
    this.bursts = new FeedbackReceiver(profile, { onBurst: (burst) => this.onBurst(burst) }, shared);
    this.echo = new EchoCanceller(this.bursts.history);
  }

  get scanner(): Scanner {
    return this.bursts.scanner;
  }

  get inSync(): boolean {
    return this.receiver?.inSync ?? false;
  }

  /** A sync frame has just arrived, by its tone and its even pulses. `SYNC` follows in 150 ms, if nothing gainsays it. */
  get syncExpected(): boolean {
    const { history, pending } = this.bursts;
    return pending.some(
      (preamble) =>
        agreeingPulses(history, preamble.end, Math.sign(preamble.amplitude)) >= WHOLE_PREAMBLE &&
        pulseSkew(history, preamble) < FEEDBACK_SKEW &&
        announcedMode(history, preamble.end) !== undefined,
    );
  }

  get soft(): SoftBuffer | undefined {
    return this.receiver?.soft;
  }

  process(frame: Int16Array): void {
    this.bursts.process(frame);
    this.receiver?.advance();
  }

  finish(): void {
    this.receiver?.finish();
  }

  reset(): void {
    this.receiver?.abandon();
    this.awaitsFirstSync = true;
  }

  private onBurst(burst: Burst): void {
    const { preamble, data, run } = burst;
    if (!this.isFeedback(burst)) {
      if (this.wantsMsd && burst.detected && this.outranksPresent(preamble)) this.begin(preamble);
    } else if (data?.message.type === 'PUSH' && (data.reliable || run > 1)) {
      this.listener.onPause?.(this.bursts.pauseAfter(preamble));
      this.listener.onEvent({ type: 'PUSH', ...spanOf(preamble) });
      if (run === 1) return;
      // An IVS that still asks to be pulled has sent no sync frame: that was an echo of the downlink.
      if (data.reliable && this.receiver?.checkedPolarity === 0) this.receiver.finish();
      this.listener.onPushRequest?.();
    } else if (data?.reliable) {
      this.echo.learn(preamble.end);
    }
  }

  /**
   * No one sign is safe: data can mimic a code word, and a codec can make pulses lopsided. An IVS that is not
   * heard sends the same signal every third message, so a series with gaps counts against, or it would never be.
   */
  private isFeedback({ preamble, data, run, missed }: Burst): boolean {
    const { history } = this.bursts;
    const { end } = preamble;
    const after =
      history.power(end + FRAME_SAMPLES, end + LINK_FIELD) / history.power(end - PREAMBLE_SAMPLES, end);
    const muted = after < MUTED;
    const skew = pulseSkew(history, preamble);
    const isPlainSync = !muted && skew < PLAIN_SYNC.skew && pulseShare(history, end) > PLAIN_SYNC.share;
    if (isPlainSync && !this.receiver?.active) return false;
    if (data?.certain) return true;
    const expected = this.inSync || (run > 1 && missed < 2);
    const against = !expected && run > 1 && !muted;
    const lopsided = skew > FEEDBACK_SKEW;
    const echoed = lopsided && (skew > CLEAR_SKEW || after > DROWNED);
    return +!!data?.reliable + +muted + +lopsided + +expected + (against ? -1 : +echoed) >= 2;
  }

  /** The sync observer: for 10 frames only a better preamble counts. After that, the IVS has started again. */
  private outranksPresent(preamble: Preamble): boolean {
    if (!this.last || !this.receiver?.active) return true;
    if (preamble.end - this.last.end <= OBSERVER_SAMPLES) {
      return Math.abs(preamble.amplitude) > Math.abs(this.last.amplitude);
    }
    // A fragment looks like the start of an inverted preamble, and a line does not change its polarity.
    if (this.receiver.checkedPolarity === -Math.sign(preamble.amplitude)) return false;
    return !this.inSync || pulseShare(this.bursts.history, preamble.end) > CLEAR_SHARE;
  }

  private begin(preamble: Preamble): void {
    const { history } = this.bursts;
    const mode = announcedMode(history, preamble.end) ?? (this.awaitsFirstSync ? 'fast' : 'robust');
    this.receiver ??= new MsdReceiver(
      history,
      new Demodulator(history, this.echo),
      this.listener.decoder ?? decoderFor(this.profile),
      (event) => {
        if (event.type === 'MSD') this.awaitsFirstSync = true;
        this.listener.onEvent(event);
      },
      this.listener.onPause,
    );
    this.receiver.finish(preamble.end - SYNC_SAMPLES);
    this.last = preamble;
    this.awaitsFirstSync = false;
    this.receiver.begin(preamble, mode);
  }
}
