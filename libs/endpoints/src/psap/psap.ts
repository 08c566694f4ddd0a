import type { IfsAnswers } from '#catalog';
import { MSD_REQUEST } from '#ng-ecall';
import type { Envelope } from '#sip-message';
import { withLacks } from '../faults/lacks';
import type { Faults } from '../faults/types';
import { reply } from '../ims/dialog';
import { callBackInvite, type ImsPsapOptions, PsapDialog } from '../ims/psap-dialog';
import { type Dialling, type Leg, NOBODY, type Party, PSAP_ADDRESS, type Station } from '../network/line';
import type { Network } from '../network/network';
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
  /** Take NG-eCalls. Without it, a call over IMS is a voice call like any other. */
  ims?: ImsPsapOptions;
}

/** A simulated answering point, with an operator free for every call. Its controls act on all calls that are up. */
export class Psap implements Station {
  private readonly faults: Faults;
  private readonly calls = new Set<PsapCall>();
  private firstScreen?: Screen;
  private hasRefused = false;

  constructor(
    private readonly network: Network,
    private readonly options: PsapOptions,
  ) {
    this.faults = withLacks(network.faults, options.ifs);
    network.attach(PSAP_ADDRESS, this);
  }

  incoming({ invite }: Dialling, leg: Leg): Party {
    if (this.calls.size > 0 && this.faults.has('psap-one-call-only')) {
      leg.hangUp('busy');
      return NOBODY;
    }
    const { ims } = this.options;
    if (!ims || !invite) return this.open(false, () => leg);
    if (this.faults.has('psap-refuses-urn') && /^urn:/i.test(invite.uri ?? '')) {
      leg.hangUp('failure', reply(416));
      return NOBODY;
    }
    const refusal = this.hasRefused ? undefined : ims.refuse;
    const dialog = this.newDialog();
    dialog.leg = leg;
    const content = dialog.takeInvite(invite, refusal !== undefined);
    if (!refusal) return this.open(false, () => leg, dialog, content);
    this.hasRefused = !refusal.always;
    const { status, acknowledge } = refusal;
    const says = acknowledge && !this.faults.has('psap-bare-refusal');
    leg.hangUp(status === 603 ? 'rejected' : 'busy', says ? { ...content, status } : reply(status));
    return NOBODY;
  }

  /** @param overIms By default, if it takes NG-eCalls. */
  callBack(number: string, overIms = this.options.ims !== undefined): void {
    const setup: Dialling = { from: 'PSAP', caller: PSAP_ADDRESS, called: number, service: 'callback' };
    if (overIms) setup.invite = callBackInvite(this.faults);
    this.open(true, (party) => this.network.dial(setup, party), overIms ? this.newDialog() : undefined);
  }

  /** The SIP side of each call over IMS. */
  get dialogs(): PsapDialog[] {
    return [...this.calls].flatMap(({ dialog }) => dialog ?? []);
  }

  /** Asks for a new MSD: by INFO where the IVS takes that, or else by the modem, with AL-ACK 0 (hold) or 2 (clear down). */
  requestMsd(alAck: 0 | 2 = 0): void {
    for (const call of this.calls)
      if (!call.dialog?.request(MSD_REQUEST)) call.send({ type: 'REQUEST', alAck });
  }

  hangUp(): void {
    for (const call of this.calls) call.send({ type: 'HANG_UP' });
  }

  private mode(): PsapInput['mode'] {
    const { ifs, mode = ifs.PSAP_PULL === 'Y' ? 'pull' : 'push' } = this.options;
    if (mode === 'pull' && this.faults.has('psap-waits-for-initiation')) return 'push';
    return this.faults.has('psap-always-pulls') ? 'pull' : mode;
  }

  private newDialog(): PsapDialog {
    return new PsapDialog(this.network, this.faults, this.display);
  }

  private readonly display = (bytes: Uint8Array): Screen => {
    const screen = display(bytes, this.options.ifs, this.faults);
    return this.faults.has('psap-mixes-up-msds') ? (this.firstScreen ??= screen) : screen;
  };

  private open(
    callBack: boolean,
    connect: (party: Party) => Leg,
    dialog?: PsapDialog,
    answer?: Envelope,
  ): PsapCall {
    const { network, faults, options } = this;
    const chart = {
      timers: network.trace.timers,
      faults,
      mode: this.mode(),
      necTone: options.necTone ?? false,
      callBack,
      talkFirst: options.talkFirst ?? 0,
      msdInInvite: dialog?.acknowledges,
    };
    const workstation = { display: this.display, onEnd: () => void this.calls.delete(call) };
    const call: PsapCall = new PsapCall(network, chart, workstation, connect, dialog, answer);
    this.calls.add(call);
    return call;
  }
}
