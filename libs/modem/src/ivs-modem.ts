// TS 26.267 5.2.4, 5.2.5 and Figure 20
import type { ModulatorMode } from './constants';
import type { FeedbackEvent } from './events';
import { BUILTIN_PROFILE } from './profile/builtin';
import type { CodingProfile } from './profile/profile';
import { type Burst, feedbackEventOf, FeedbackReceiver, LOCK } from './receiver/feedback-receiver';
import { FeedbackTransmitter } from './signal/feedback-transmitter';
import { UplinkTransmitter } from './signal/uplink-transmitter';

const IGNORED_UNRELIABLE_STARTS = 6;
const STARTS_TO_RESTART = 3;
const ACKS_TO_STOP = 2;
const PUSH = { type: 'PUSH' } as const;

export type IvsModemState = 'idle' | 'pushing' | 'sending' | 'acknowledged';

export type IvsModemEvent =
  | { type: 'SENDING'; mode: ModulatorMode; restart: boolean }
  | { type: 'LLACK' }
  | { type: 'HLACK'; value: number }
  /** The push messages ran out with no START. */
  | { type: 'PUSH_ENDED' }
  /** The feedback stopped, so the modem gave up sending. */
  | { type: 'SYNC_LOST' };

export interface IvsModemOptions {
  profile?: CodingProfile;
  /** Asked once for each request from the PSAP. */
  msd: () => Uint8Array;
  onEvent?: (event: IvsModemEvent) => void;
  /** For faults: the modem does not hear a message that this refuses. */
  accept?: (message: FeedbackEvent) => boolean;
  /** For faults: false keeps the modem sending after the feedback has stopped. */
  resetOnSyncLoss?: boolean;
  /** For faults. */
  corruptCrc?: boolean;
}

export class IvsModem {
  private readonly receiver: FeedbackReceiver;
  private readonly uplink: UplinkTransmitter;
  private readonly pusher: FeedbackTransmitter;
  private current: IvsModemState = 'idle';
  private msd: Uint8Array = new Uint8Array(0);
  private pushesLeft = 0;
  private unreliableStarts = 0;
  private nacked = false;
  /** The HL-ACK value that was reported, while its messages keep coming. */
  private reportedValue: number | undefined;
  private previous: FeedbackEvent | undefined;
  /** Equal messages in a row, and how many at the end of them were reliable. */
  private repeats = 0;
  private reliableRepeats = 0;

  constructor(private readonly options: IvsModemOptions) {
    const { profile = BUILTIN_PROFILE } = options;
    this.uplink = new UplinkTransmitter(profile);
    this.pusher = new FeedbackTransmitter(profile);
    this.receiver = new FeedbackReceiver(profile, {
      onBurst: (burst) => this.onBurst(burst),
      onSyncLost: () => this.onSyncLost(),
    });
  }

  get state(): IvsModemState {
    return this.current;
  }

  get transmitting(): boolean {
    return this.current === 'pushing' || this.current === 'sending';
  }

  /** Asks the PSAP to pull the MSD. Does nothing while an MSD is being sent. */
  push(messages = 5): void {
    if (this.current === 'sending') return;
    this.current = 'pushing';
    this.pushesLeft = messages;
  }

  stopPush(): void {
    if (this.current === 'pushing') this.enter('idle');
  }

  reset(): void {
    this.enter('idle');
    this.receiver.reset();
    this.previous = this.reportedValue = undefined;
  }

  /** Takes one frame. Returns true if it wrote modem signal to `output`, which it otherwise leaves alone. */
  process(input: Int16Array, output: Int16Array): boolean {
    this.receiver.process(input);
    if (this.current === 'pushing' && !this.pusher.active) {
      if (this.pushesLeft-- > 0) this.pusher.send(PUSH);
      else this.enter('idle', { type: 'PUSH_ENDED' });
    }
    return this.uplink.write(output) || this.pusher.write(output);
  }

  private enter(state: IvsModemState, event?: IvsModemEvent): void {
    this.current = state;
    this.unreliableStarts = 0;
    this.pusher.stop();
    if (state !== 'sending') this.uplink.stop();
    if (event) this.options.onEvent?.(event);
  }

  private onBurst(burst: Burst): void {
    const message = feedbackEventOf(burst);
    if (!message || this.options.accept?.(message) === false) return;
    if (burst.run === 1 && !message.reliable) return;
    if (!message.reliable && (message.type === 'ACK' || message.type === 'NACK')) return;
    if (!message.reliable && message.type === 'START' && ++this.unreliableStarts <= IGNORED_UNRELIABLE_STARTS)
      return;
    this.count(message, burst.run);
    if (burst.run < LOCK) return;

    if (message.type === 'HLACK') this.onHlAck(message.value);
    else if (message.type === 'START') this.onStart();
    else if (this.current !== 'sending') return;
    else if (message.type === 'NACK') this.nacked = true;
    else if (this.repeats >= ACKS_TO_STOP) this.enter('acknowledged', { type: 'LLACK' });
  }

  private count(message: FeedbackEvent, run: number): void {
    const valueOf = (event: FeedbackEvent): string | number =>
      event.type === 'HLACK' ? event.value : event.type;
    if (run === 1 || !this.previous || valueOf(this.previous) !== valueOf(message)) {
      this.repeats = this.reliableRepeats = 0;
    }
    if (run === 1 || message.type !== 'HLACK') this.reportedValue = undefined;
    this.previous = message;
    this.repeats++;
    this.reliableRepeats = message.reliable ? this.reliableRepeats + 1 : 0;
  }

  private onStart(): void {
    const restart = this.current === 'sending';
    if ((restart || this.current === 'acknowledged') && this.repeats < STARTS_TO_RESTART) return;
    if (!restart) {
      this.msd = this.options.msd();
      this.nacked = false;
    }
    // A PSAP that had found the signal and asks again could not decode it.
    const mode = restart && (this.nacked || this.uplink.mode === 'robust') ? 'robust' : 'fast';
    this.uplink.start(this.msd, mode, this.options);
    this.repeats = 0;
    this.enter('sending', { type: 'SENDING', mode, restart });
  }

  private onHlAck(value: number): void {
    if (value === this.reportedValue || (this.repeats < 3 && this.reliableRepeats < 2)) return;
    this.reportedValue = value;
    this.enter('idle', { type: 'HLACK', value });
  }

  private onSyncLost(): void {
    this.previous = this.reportedValue = undefined;
    if (this.current === 'acknowledged') this.enter('idle');
    else if (this.current === 'sending' && this.options.resetOnSyncLoss !== false) {
      this.enter('idle', { type: 'SYNC_LOST' });
    }
  }
}
