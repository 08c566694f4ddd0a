import { type Actor, createActor } from 'xstate';
import { parseHex } from '#msd';
import {
  acksIn,
  type Block,
  CALL_BACK_HEADERS,
  type ControlRequest,
  type EcallData,
  MSD_TYPE,
  readEcallData,
  responseContent,
} from '#ng-ecall';
import type { Envelope } from '#sip-message';
import type { Faults } from '../faults/types';
import type { Invite, Reply, Signal } from '../network/line';
import type { Network } from '../network/network';
import type { Screen } from '../psap/screen';
import { Dialog, hasRecvInfo, reply } from './dialog';
import { psapDialogMachine } from './psap-machine';

/** How a test sets the PSAP up. */
export interface ImsPsapOptions {
  /** Refuse the first call with this status, or `always` every call. */
  refuse?: { status: number; acknowledge: boolean; always?: boolean };
}

export const callBackInvite = (faults: Faults): Invite => ({
  headers: faults.has('psap-unmarked-call-back') ? [] : CALL_BACK_HEADERS,
  body: '',
});

/** One call of a PSAP over IMS. */
export class PsapDialog extends Dialog {
  /** The INVITE brought an MSD, and our answer says so. The modem is then not started. */
  acknowledges = false;
  /** Set by the owner of the call. */
  onHangUp?: () => void;
  private readonly actor: Actor<typeof psapDialogMachine>;

  constructor(
    network: Network,
    faults: Faults,
    private readonly display: (bytes: Uint8Array) => Screen,
  ) {
    super('PSAP', faults, network.nextSeed().toString(36));
    const machine = psapDialogMachine.provide({
      actions: {
        ask: (_, request) => this.sendControl({ requests: [request] }),
        acknowledge: (_, { id, received }) => id && this.sendControl({ acks: [{ ref: id, received }] }),
      },
    });
    this.actor = createActor(machine, { input: { faults }, clock: network.clock }).start();
  }

  /** Shows the INVITE's MSD. Returns what goes into the final response; a refusal has no Recv-Info. */
  takeInvite(invite: Invite, isRefusal = false): Envelope {
    const { faults } = this;
    const data = readEcallData(invite);
    const typeIsFirst = invite.body.includes(`boundary\r\nContent-Type: ${MSD_TYPE}`);
    const msd = typeIsFirst || !faults.has('psap-needs-type-first') ? data.msd : undefined;
    const received = msd !== undefined && this.show(msd);
    const ref = faults.has('psap-no-ack') ? undefined : (msd?.id ?? data.missingMsd);
    const blocks: Block[] = ref
      ? [
          this.block({
            control: { acks: [{ ref: faults.has('psap-wrong-ref') ? `other-${ref}` : ref, received }] },
          }),
        ]
      : [];
    this.acknowledges = msd !== undefined && blocks.length > 0;
    // A call without an MSD is left to the modem, for its updates too.
    if (data.receivesInfo) this.actor.send({ type: this.acknowledges ? 'PACKAGE' : 'LEGACY' });
    const content = responseContent(
      blocks,
      hasRecvInfo(invite) && !isRefusal && !faults.has('psap-no-recv-info'),
    );
    return faults.has('psap-drops-octet-align')
      ? { ...content, editSdp: (sdp) => sdp.replace(/^a=fmtp:.*octet-align.*\r\n/gm, '') }
      : content;
  }

  /** False if the IVS has not said that it takes INFO. */
  request(request: ControlRequest): boolean {
    const event = { type: 'REQUEST', request } as const;
    const can = this.actor.getSnapshot().can(event);
    this.actor.send(event);
    return can;
  }

  signal(signal: Signal): void {
    if (signal.type === 'info') this.receiveInfo(signal);
    if (signal.type === 'answered' && signal.reply && readEcallData(signal.reply).receivesInfo)
      this.actor.send({ type: 'PACKAGE' });
  }

  stop(): void {
    this.actor.stop();
  }

  protected take(data: EcallData, respond: (reply: Reply) => void): void {
    respond(reply(200));
    if (data.msd) this.actor.send({ type: 'MSD', id: data.msd.id, received: this.show(data.msd) });
    else if (acksIn(data).some(({ results }) => results?.some(({ success }) => !success)))
      this.actor.send({ type: 'DECLINED' });
  }

  protected hangUp(): void {
    this.onHangUp?.();
  }

  /** Returns whether it counts as received. */
  private show({ hex, error }: NonNullable<EcallData['msd']>): boolean {
    const screen = error === undefined ? this.display(parseHex(hex)) : { error };
    this.leg?.show({ type: 'MSD_SHOWN', ...screen });
    return 'msd' in screen || this.faults.has('psap-acks-anything');
  }
}
