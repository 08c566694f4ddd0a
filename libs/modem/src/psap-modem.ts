// TS 26.267 6.1.4.3, 7.1 and Figure 19
import type { ModulatorMode } from './constants';
import type { FeedbackMessage, UplinkEvent } from './events';
import { BUILTIN_PROFILE } from './profile/builtin';
import type { CodingProfile } from './profile/profile';
import type { Scanner } from './receiver/scanner';
import { UplinkReceiver } from './receiver/uplink-receiver';
import { checkHlAckValue, FeedbackTransmitter } from './signal/feedback-transmitter';

const START = { type: 'START' } as const;
const NACK = { type: 'NACK' } as const;
const ACK = { type: 'ACK' } as const;

export type PsapModemState = 'idle' | 'start' | 'nack' | 'ack' | 'hlack';

export type PsapModemEvent =
  /** An IVS asks to be pulled. The modem waits for `requestMsd()`. */
  | { type: 'PUSH' }
  | { type: 'SYNC'; mode: ModulatorMode }
  | { type: 'MSD'; msd: Uint8Array; mode: ModulatorMode; versions: number }
  /** The signal was lost, or 8 versions did not decode: back to START. */
  | { type: 'RESTART' }
  /** The last acknowledgement has gone out. */
  | { type: 'IDLE' };

export interface PsapModemOptions {
  profile?: CodingProfile;
  onEvent?: (event: PsapModemEvent) => void;
  /** That of a monitor which is given each frame just before this modem. It saves scanning twice. */
  scanner?: Scanner;
  /** 5 by default; 0 leaves the LL-ACK out. */
  linkAcks?: number;
  /** 5 by default. */
  hlAcks?: number;
  /** For faults: false keeps sending NACK after a good CRC. */
  acknowledge?: boolean;
}

export class PsapModem {
  linkAcks: number;
  private readonly receiver: UplinkReceiver;
  private readonly transmitter: FeedbackTransmitter;
  private current: PsapModemState = 'idle';
  private acksLeft = 0;
  private hlAck: FeedbackMessage = ACK;
  private queuedHlAck: number | undefined;
  private queuedRequest = false;
  /** And no new sync frame has taken its place. */
  private signalEnded = false;

  constructor(private readonly options: PsapModemOptions = {}) {
    const { profile = BUILTIN_PROFILE, linkAcks = 5 } = options;
    this.linkAcks = linkAcks;
    this.transmitter = new FeedbackTransmitter(profile);
    this.receiver = new UplinkReceiver(
      profile,
      {
        onEvent: (event) => this.onUplink(event),
        onPushRequest: () => {
          if (this.current === 'idle') options.onEvent?.({ type: 'PUSH' });
        },
      },
      options.scanner,
    );
    this.receiver.wantsMsd = false;
  }

  get state(): PsapModemState {
    return this.current;
  }

  get transmitting(): boolean {
    return this.current !== 'idle';
  }

  /** Sends START until the IVS answers; the caller owns the timeout. Acknowledgements under way go first. */
  requestMsd(): void {
    if (this.current === 'idle') this.enter('start');
    else if (this.current === 'ack' || this.current === 'hlack') this.queuedRequest = true;
  }

  /** Sends an HL-ACK, after any transfer and acknowledgements under way. */
  sendHlAck(value: number): void {
    checkHlAckValue(value);
    this.queuedHlAck = value;
    if (this.current === 'idle') this.enter('ack');
  }

  reset(): void {
    this.enter('idle');
    this.transmitter.stop();
    this.queuedHlAck = undefined;
    this.queuedRequest = false;
  }

  /** Takes one frame. Returns true if it wrote modem signal to `output`, which it otherwise leaves alone. */
  process(input: Int16Array, output: Int16Array): boolean {
    this.receiver.process(input);
    if (this.signalEnded) {
      this.signalEnded = false;
      this.current = 'start';
      this.options.onEvent?.({ type: 'RESTART' });
    }
    if (!this.transmitter.active) this.sendNext();
    else if (this.transmitter.atLinkField && this.hearsMsd) this.transmitter.amend('NACK');
    return this.transmitter.write(output);
  }

  /**
   * Three more STARTs make the IVS begin again (5.2.5), and a long round trip leaves little time to stop them.
   * So a START becomes a NACK up to the last moment.
   */
  private get hearsMsd(): boolean {
    return this.current === 'nack' || (this.current === 'start' && this.receiver.syncExpected);
  }

  private enter(state: PsapModemState, acks = 0): void {
    this.current = state;
    this.acksLeft = acks;
    this.receiver.wantsMsd = state === 'start';
    this.receiver.reset();
  }

  private sendNext(): void {
    while ((this.current === 'ack' || this.current === 'hlack') && this.acksLeft <= 0) this.afterAcks();
    if (this.current === 'start') this.transmitter.send(START);
    else if (this.current === 'nack') this.transmitter.send(NACK);
    else if (this.current !== 'idle') {
      this.acksLeft--;
      this.transmitter.send(this.current === 'ack' ? ACK : this.hlAck);
    }
  }

  private afterAcks(): void {
    if (this.queuedHlAck !== undefined) {
      this.hlAck = { type: 'HLACK', value: this.queuedHlAck };
      this.queuedHlAck = undefined;
      this.enter('hlack', this.options.hlAcks ?? 5);
    } else if (this.queuedRequest) {
      this.queuedRequest = false;
      this.enter('start');
    } else {
      this.enter('idle');
      this.options.onEvent?.({ type: 'IDLE' });
    }
  }

  private onUplink(event: UplinkEvent): void {
    const { onEvent, acknowledge = true } = this.options;
    if (event.type === 'SYNC') {
      this.current = 'nack';
      this.signalEnded = false;
      onEvent?.({ type: 'SYNC', mode: event.mode });
    } else if (event.type === 'MSD') {
      this.enter(acknowledge ? 'ack' : 'nack', this.linkAcks);
      onEvent?.({ type: 'MSD', msd: event.msd, mode: event.mode, versions: event.versions });
    } else if (event.type === 'SIGNAL_END') {
      this.signalEnded = true;
    }
  }
}
