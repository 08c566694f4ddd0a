import type { Role } from '#catalog';
import {
  type CallSetup,
  type CallTrace,
  categoryOf,
  type Dialling,
  type Leg,
  Network,
  type NetworkOptions,
  type Party,
  PSAP_ADDRESS,
  type Station,
  vehicleNumber,
} from '#endpoints';
import { messageOf } from '#errors';
import { isNgEcall, readEcallData } from '#ng-ecall';
import type { IncomingCall } from '../agent/incoming-call';
import type { Dial } from '../agent/user-agent';
import { formatUri } from '../dialling/target';
import { type LineReport, Link, TIMING_JUMPED } from './link';
import type { CallTaker, Switchboard } from './switchboard';
import { Witness } from './witness';

/** How long a call's evidence waits for the far side to confirm the release. */
const RELEASE_MS = 2000;

export interface LineCall {
  trace: CallTrace;
  /** Uplink on the left, downlink on the right. */
  wav?: Uint8Array;
  /** Its SIP and RTP. Like `wav`, only if `audio` is set. */
  pcap?: Uint8Array;
  line: LineReport;
}

export interface BridgeOptions extends Pick<
  NetworkOptions,
  'faults' | 'timers' | 'acks' | 'profile' | 'audio' | 'seed' | 'forget' | 'onEvent'
> {
  /** The side that we play. */
  role: Role;
  /** What to dial for a call that our side makes. */
  dial: (setup: CallSetup) => Dial;
  /** Which incoming calls are over IMS, and so have their SIP messages in the trace. By default none. */
  overIms?: 'all' | 'ng-ecalls';
  /** An NG-eCall of ours goes to its service URN. Without this, it goes to the dialled address. */
  emergencyUrn?: boolean;
  onCall?: (call: LineCall) => void;
}

/** The caller's own number, by the way that its call came. The dial guard decides whether it is called. */
export function callBackTarget({ caller, origin, onTrunk }: IncomingCall): string {
  if (!onTrunk) return formatUri(caller, origin);
  // A name could hold a host of the caller's choosing.
  return /^\+?\d+$/.test(caller) ? caller : 'anonymous';
}

/** A network for our side's stations, whose far side is a SIP line. */
export class Bridge implements Station {
  readonly network: Network;
  private readonly links = new Map<number, Link>();
  private readonly handingOver = new Set<Promise<unknown>>();

  constructor(
    private readonly board: Switchboard,
    private readonly options: BridgeOptions,
  ) {
    const { faults, timers, acks, profile, audio, seed, forget, onEvent, role } = options;
    this.network = new Network({
      ...{ faults, timers, acks, profile, audio, seed, forget, onEvent },
      simulated: [role],
      onWire: true,
      jitterSeconds: board.agent.jitterMs / 1000,
      epoch: Date.now() / 1000,
      onCallEnd: (trace, wav) => this.handOver(trace, wav),
    });
    this.network.gateway = this;
  }

  /** Puts a call from outside through to our side, and returns its id. */
  take(call: IncomingCall): number {
    const { caller, request } = call;
    const { overIms } = this.options;
    const data = overIms && readEcallData(request);
    const invite =
      data && (overIms === 'all' || isNgEcall(data))
        ? { ...request, unspeakable: call.unspeakable !== undefined }
        : undefined;
    const link = this.newLink(invite !== undefined);
    // Only a service URN tells the kind of call.
    const service = data?.urn?.service;
    const setup: CallSetup =
      this.options.role === 'PSAP'
        ? {
            from: 'IVS',
            caller,
            called: PSAP_ADDRESS,
            service: service === 'test' ? 'test' : 'ecall',
            category: categoryOf(service),
          }
        : { from: 'PSAP', caller, called: vehicleNumber(1), service: 'callback' };
    link.leg = this.network.dial({ ...setup, invite }, link);
    link.attach(call);
    this.links.set(link.leg.call, link);
    return link.leg.call;
  }

  /** Our side dials out. */
  incoming({ invite, ...setup }: Dialling, leg: Leg): Party {
    const link = this.newLink(invite !== undefined);
    const overIms: Partial<Dial> | undefined = invite && {
      envelope: invite,
      offer: invite.octetAligned ? 'octet-aligned' : 'ims',
      serviceUrn: this.options.emergencyUrn ? invite.uri : undefined,
    };
    link.leg = leg;
    this.links.set(leg.call, link);
    this.board.agent.dial({ ...this.options.dial(setup), ...overIms }).then(
      (call) => link.attach(call),
      (error: unknown) => link.end({ cause: 'failure', trouble: `not dialled: ${messageOf(error)}` }),
    );
    return link;
  }

  /** Why the line may be to blame for how a call went. */
  troubleOn({ id, events }: CallTrace): string | undefined {
    const { trouble, slips = 0 } = this.links.get(id)?.report() ?? {};
    if (trouble !== undefined || slips === 0) return trouble;
    // A step in the timestamps alone loses nothing that we can see. The modem is the finer check of that.
    const heard = (...types: string[]): boolean => events.some(({ type }) => types.includes(type));
    return heard('ACK', 'HLACK') && !heard('CRC_FAILED') ? undefined : TIMING_JUMPED;
  }

  /** Hangs up and takes the call taker off the switchboard. Settles, with `error` if any, once every call has gone to `onCall`. */
  async leave(taker: CallTaker, error?: unknown): Promise<void> {
    this.board.remove(taker);
    this.network.close();
    await Promise.all(this.handingOver);
    if (error) throw error as Error;
  }

  private newLink(traced: boolean): Link {
    const { role, audio } = this.options;
    return new Link(this.board, new Witness({ role, traced, captured: audio }));
  }

  private handOver(trace: CallTrace, wav?: Uint8Array): void {
    const link = this.links.get(trace.id) ?? new Link(this.board);
    if (this.options.forget) this.links.delete(trace.id);
    let timer: NodeJS.Timeout;
    const patience = new Promise((resolve) => (timer = setTimeout(resolve, RELEASE_MS)));
    const handed = Promise.race([link.settled, patience]).then(() => {
      clearTimeout(timer);
      this.handingOver.delete(handed);
      this.options.onCall?.({ trace, wav, pcap: link.witness?.capture(), line: link.report() });
    });
    this.handingOver.add(handed);
  }
}
