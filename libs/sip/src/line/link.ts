import type { ClearCause, Leg, Party, Reply, Signal } from '#endpoints';
import type { Call } from '../agent/call';
import type { Ending } from '../agent/causes';
import { IncomingCall } from '../agent/incoming-call';
import type { Reception } from '../media/jitter-buffer';
import { FRAME_MS } from '../media/rtp';
import type { Codec } from '../media/sdp';
import type { Switchboard } from './switchboard';
import type { Witness } from './witness';

/** More than a far side's jitter buffer can be counted on to absorb. */
const STALLED_MS = 60;
/** The modem is built for a few per cent of erased frames. */
const TOLERATED_SHARE = 0.02;
const LONGEST_QUIET_MS = 1000;

export const TIMING_JUMPED = 'the timing of the audio jumped';

/** How the line behaved during one call. */
export interface LineReport extends Reception {
  codec?: Codec;
  frames: number;
  /** Sent after the next one was due. */
  lateFrames: number;
  /** Why the line, and not the far device, may be to blame for a failure. */
  trouble?: string;
}

/** Stands in for the far side of one SIP call, as a party to a call in our network. */
export class Link implements Party {
  leg?: Leg;
  /** Settles when the far side has confirmed the end of the call, or will not. */
  settled = Promise.resolve();
  private call?: Call;
  private cleared?: ClearCause;
  private trouble?: string;
  private outgoing?: Int16Array;
  private readonly sent = { frames: 0, late: 0, stalled: 0 };

  constructor(
    private readonly clock: Pick<Switchboard, 'behindMs' | 'beforeNextTick' | 'notify'>,
    readonly witness?: Witness,
  ) {}

  attach(call: Call): void {
    this.call = call;
    if (this.leg) this.witness?.follow(call, this.leg);
    call.listener = {
      ringing: () => this.leg?.ring(),
      answered: (response) => this.leg?.answer(response),
      ended: (ending) => this.end(ending),
    };
    if (this.witness?.options.traced)
      call.listener.info = (request, respond) =>
        this.leg?.info?.(request, (reply) => respond(reply.status, reply));
    if (this.cleared) call.hangUp(this.cleared);
  }

  end({ cause, trouble, response }: Ending): void {
    this.trouble ??= trouble;
    if (trouble) this.clock.notify(`Call ${this.leg?.call}: ${trouble.replace(/\.$/, '')}.`);
    this.leg?.hangUp(cause, response);
  }

  signal(signal: Signal): void {
    const { call } = this;
    if (signal.type === 'cleared') return this.clear(signal.cause, signal.reply);
    if (signal.type === 'info') return call?.info(signal.request, signal.respond);
    if (!(call instanceof IncomingCall)) return;
    if (signal.type === 'ringing') call.ring();
    else call.answer(signal.reply);
  }

  /**
   * The network fills `input` anew before this tick is over, for the next. Sending it when that one begins, and not
   * when this call's turn comes, keeps the work on other calls from making it late.
   */
  process(input: Int16Array, output: Int16Array): void {
    this.sent.frames++;
    this.outgoing = input;
    this.clock.beforeNextTick(this.send);
    this.call?.media.receive(output, this.clock.behindMs);
  }

  report(): LineReport {
    const { reception = { packets: 0, lost: 0, late: 0, slips: 0 }, codec } = this.call?.media ?? {};
    const { frames, late: lateFrames } = this.sent;
    return { ...reception, codec, frames, lateFrames, trouble: this.trouble ?? this.audioTrouble() };
  }

  private readonly send = (): void => {
    const { behindMs } = this.clock;
    if (behindMs > FRAME_MS) this.sent.late++;
    if (behindMs > STALLED_MS) this.sent.stalled++;
    if (this.outgoing) this.call?.media.send(this.outgoing);
  };

  private clear(cause: ClearCause, reply?: Reply): void {
    const { call } = this;
    this.cleared = cause;
    if (!call) return;
    if (reply && call instanceof IncomingCall) {
      // The call itself knows what was wrong with the offer, and says so.
      if (call.unspeakable && reply.status === 488) call.answer(reply);
      else call.refuse(reply.status, reply);
    }
    call.hangUp(cause);
    // Until it is confirmed, the BYE may simply be lost.
    const before = this.trouble;
    if (this.sent.frames > 0) this.trouble ??= 'nothing answered our BYE';
    this.settled = call.released.then((confirmed) => {
      if (!confirmed) return;
      this.trouble = before;
      this.leg?.hangUp();
      // The ACK of a refusal belongs in the evidence.
      if (call instanceof IncomingCall) return call.concluded;
    });
  }

  private audioTrouble(): string | undefined {
    const { frames, stalled } = this.sent;
    if (!this.call || frames === 0) return undefined;
    const { reception, quiet, wasHeld, breaks, farEnd, unreadable } = this.call.media;
    const { barred } = farEnd;
    const { packets, lost, late } = reception;
    if (packets === 0 && unreadable > 0)
      return `none of ${unreadable} RTP packets was in the agreed packing of AMR`;
    if (packets === 0)
      return `no RTP arrived${barred ? `, and the address in the far side's SDP, ${barred}, is not a listed peer` : ''}`;
    if (wasHeld) return 'the call was put on hold';
    if (quiet.longest * FRAME_MS > LONGEST_QUIET_MS)
      return `no RTP arrived for ${((quiet.longest * FRAME_MS) / 1000).toFixed(1)} s`;
    if (lost + late > TOLERATED_SHARE * (packets + lost))
      return `${lost + late} of ${packets + lost} RTP packets were lost or late`;
    if (stalled > TOLERATED_SHARE * frames) return `the simulator sent ${stalled} of ${frames} frames late`;
    return breaks > 0 ? TIMING_JUMPED : undefined;
  }
}
