import type { Role } from '#catalog';
import { openChannel } from '#channel';
import { FRAME_SAMPLES } from '#modem';
import { type Envelope, NO_ENVELOPE } from '#sip-message';
import type { Faults } from '../faults/types';
import type { CallRecorder } from '../trace/recorder';
import { toMilliseconds } from '../trace/time';
import type { ClearCause } from '../trace/types';
import type { VirtualClock } from './clock';
import { type Invite, type Leg, opposite, type Party, type Reply, type Signal, type Station } from './line';
import { VirtualSip } from './virtual-sip';

/** Networks commonly give up after a minute or more; an IVS must get the chance to ring for over 60 s. */
const NO_ANSWER_MS = 65_000;
const MOST_EARLY_INFOS = 4;

const frame = (): Int16Array => new Int16Array(FRAME_SAMPLES);

export interface ConnectionOptions {
  clock: VirtualClock;
  faults: Faults;
  /** Left out, audio passes unchanged. */
  channel?: Parameters<typeof openChannel>[0];
  /** Makes it a call over IMS. */
  invite?: Invite;
  onWire?: boolean;
  onEnd: () => void;
}

/** One call in the network: its signalling and its two directions of audio. */
export class Connection {
  private readonly parties: Partial<Record<Role, Party>> = {};
  private readonly released = new Set<Role | 'network'>();
  private readonly heard = { IVS: frame(), PSAP: frame() };
  private readonly sent = { IVS: frame(), PSAP: frame() };
  private readonly sip?: VirtualSip;
  private channel?: ReturnType<typeof openChannel>;
  private carrying = false;
  private noAnswer = 0;
  /** INFOs that have overtaken the 200. */
  private readonly early: (() => void)[] = [];

  constructor(
    readonly recorder: CallRecorder,
    caller: Party,
    private readonly options: ConnectionOptions,
  ) {
    this.parties[this.call.from] = caller;
    recorder.add({ type: 'DIAL', at: 0, side: this.call.from });
    if (options.invite && !options.onWire)
      this.sip = new VirtualSip(this.call, options.invite, (event) =>
        recorder.add({ ...event, at: this.now }),
      );
  }

  private get call() {
    return this.recorder.call;
  }

  private get now(): number {
    return toMilliseconds(this.options.clock.now - this.call.startedAt);
  }

  leg(side: Role): Leg {
    return {
      call: this.call.id,
      ring: () => this.ring(side),
      answer: (reply) => this.answer(side, reply),
      hangUp: (cause = 'normal', reply) => this.clear(side, cause, reply),
      info: (request, onReply) => this.info(side, request, onReply),
      witness: (event) => this.recorder.add({ ...event, at: this.now }),
      needsModem: () => this.recorder.needsModem,
      show: (event) => this.recorder.add({ ...event, at: this.now }),
      uplinkScanner: () => this.recorder.uplinkScanner,
      play: (samples) => this.recorder.listen(side, samples, this.now),
    };
  }

  offerTo(station: Station | undefined): void {
    if (this.call.endedAt !== null) return;
    if (!station) return this.clear('network', 'unreachable');
    const { from, caller, called, service, category } = this.call;
    this.noAnswer = this.options.clock.setTimeout(() => this.clear('network', 'no-answer'), NO_ANSWER_MS);
    this.parties[opposite(from)] = station.incoming(
      { from, caller, called, service, category, invite: this.options.invite },
      this.leg(opposite(from)),
    );
  }

  /** Carries the 20 ms that have just passed. */
  tick(): void {
    if (!this.carrying) return;
    const { heard, sent, channel } = this;
    const { faults } = this.options;
    for (const side of ['IVS', 'PSAP'] as const) this.parties[side]?.process(heard[side], sent[side].fill(0));
    if (!this.carrying) return;
    if (channel) {
      channel.uplink.process(sent.IVS, heard.PSAP);
      channel.downlink.process(sent.PSAP, heard.IVS);
    } else {
      heard.PSAP.set(sent.IVS);
      heard.IVS.set(sent.PSAP);
    }
    if (faults.has('line-cut') || faults.has('uplink-cut')) heard.PSAP.fill(0);
    if (faults.has('line-cut') || faults.has('downlink-cut')) heard.IVS.fill(0);
    this.recorder.line(heard.PSAP, heard.IVS, this.now);
  }

  pauseAudio(): void {
    if (!this.carrying) return;
    this.stopAudio();
    this.recorder.add({ type: 'AUDIO_PAUSED', at: this.now });
  }

  clear(side: Role | 'network', cause: ClearCause, reply?: Reply): void {
    if (this.released.has(side)) return;
    this.released.add(side);
    if (this.call.endedAt !== null) {
      if (side === 'network') return;
      this.sip?.release(side);
      return this.recorder.add({ type: 'RELEASE', at: this.now, side });
    }
    if (cause === 'busy' && this.options.faults.has('network-hides-busy')) cause = 'failure';
    this.options.clock.clearTimeout(this.noAnswer);
    this.stopAudio();
    this.call.endedAt = this.now;
    this.sip?.clear(side, cause, reply);
    this.recorder.add({ type: 'CLEAR', at: this.now, side, cause });
    for (const other of ['IVS', 'PSAP'] as const)
      if (other !== side) this.tell(other, { type: 'cleared', cause, ...(reply && { reply }) });
    this.options.onEnd();
  }

  private ring(side: Role): void {
    if (this.call.endedAt !== null || this.options.faults.has('network-no-ring-back')) return;
    this.sip?.ring();
    this.recorder.add({ type: 'RINGING', at: this.now, side });
    this.tell(opposite(side), { type: 'ringing' });
  }

  private answer(side: Role, reply?: Envelope): void {
    if (this.call.endedAt !== null || this.call.answeredAt !== null) return;
    if (this.options.invite?.unspeakable)
      return this.clear('network', 'failure', { ...(reply ?? NO_ENVELOPE), status: 488 });
    this.options.clock.clearTimeout(this.noAnswer);
    this.call.answeredAt = this.now;
    this.channel = this.options.channel && openChannel(this.options.channel);
    this.carrying = true;
    this.sip?.answer(reply);
    this.recorder.add({ type: 'ANSWER', at: this.now, side });
    this.tell(opposite(side), { type: 'answered', ...(reply && { reply }) });
    for (const deliver of this.early.splice(0)) deliver();
  }

  private info(side: Role, request: Envelope, onReply?: (reply: Reply) => void): void {
    if (!this.options.invite || this.call.endedAt !== null) return;
    const witnessReply = this.sip?.info(side, request);
    const respond = (reply: Reply): void => {
      witnessReply?.(reply);
      onReply?.(reply);
    };
    const deliver = (): void => this.tell(opposite(side), { type: 'info', request, respond });
    if (this.call.answeredAt !== null) deliver();
    else if (this.early.length < MOST_EARLY_INFOS) this.early.push(deliver);
  }

  /** Through the clock, so that no station is signalled from inside a call of its own. */
  private tell(side: Role, signal: Signal): void {
    this.options.clock.setTimeout(() => this.parties[side]?.signal(signal), 0);
  }

  private stopAudio(): void {
    this.carrying = false;
    this.channel?.close();
    this.channel = undefined;
    this.recorder.flush();
  }
}
