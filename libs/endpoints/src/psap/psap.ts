import type { IfsAnswers } from '#catalog';
import { withLacks } from '../faults/lacks';
import type { Faults } from '../faults/types';
import { type Leg, NOBODY, type Party, PSAP_ADDRESS, type Station } from '../network/line';
import type { Network } from '../network/network';
import type { CallSetup } from '../trace/types';
import { PsapCall } from './call';
import type { PsapInput } from './machine';
import { display, type Screen } from './screen';

export interface PsapOptions {
  ifs: IfsAnswers;
  /** By default `pull`, if the form allows it. */
  mode?: PsapInput['mode'];
  necTone?: boolean;
  /** Seconds for which the operator tries to talk to the vehicle before the MSD is asked for. */
  talkFirst?: number;
}

/** A simulated answering point, with an operator free for every call. Its controls act on all calls that are up. */
export class Psap implements Station {
  private readonly faults: Faults;
  private readonly calls = new Set<PsapCall>();
  private firstScreen?: Screen;

  constructor(
    private readonly network: Network,
    private readonly options: PsapOptions,
  ) {
    this.faults = withLacks(network.faults, options.ifs);
    network.attach(PSAP_ADDRESS, this);
  }

  incoming(_setup: CallSetup, leg: Leg): Party {
    if (this.calls.size > 0 && this.faults.has('psap-one-call-only')) {
      leg.hangUp('busy');
      return NOBODY;
    }
    return this.open(false, () => leg);
  }

  callBack(number: string): void {
    const setup: CallSetup = { from: 'PSAP', caller: PSAP_ADDRESS, called: number, service: 'callback' };
    this.open(true, (party) => this.network.dial(setup, party));
  }

  /** Asks for a new MSD, and answers it with AL-ACK 0 (hold) or 2 (clear down). */
  requestMsd(alAck: 0 | 2 = 0): void {
    for (const call of this.calls) call.send({ type: 'REQUEST', alAck });
  }

  hangUp(): void {
    for (const call of this.calls) call.send({ type: 'HANG_UP' });
  }

  private mode(): PsapInput['mode'] {
    const { ifs, mode = ifs.PSAP_PULL === 'Y' ? 'pull' : 'push' } = this.options;
    if (mode === 'pull' && this.faults.has('psap-waits-for-initiation')) return 'push';
    return this.faults.has('psap-always-pulls') ? 'pull' : mode;
  }

  private open(callBack: boolean, connect: (party: Party) => Leg): PsapCall {
    const { network, faults, options } = this;
    const chart = {
      timers: network.trace.timers,
      faults,
      mode: this.mode(),
      necTone: options.necTone ?? false,
      callBack,
      talkFirst: options.talkFirst ?? 0,
    };
    const workstation = {
      display: (bytes: Uint8Array): Screen => {
        const screen = display(bytes, options.ifs, faults);
        return faults.has('psap-mixes-up-msds') ? (this.firstScreen ??= screen) : screen;
      },
      onEnd: () => void this.calls.delete(call),
    };
    const call: PsapCall = new PsapCall(network, chart, workstation, connect);
    this.calls.add(call);
    return call;
  }
}
