import { type Actor, createActor } from 'xstate';
import {
  ackIn,
  ACKNOWLEDGING_REFUSALS,
  type EcallData,
  infoContent,
  MSD_DATATYPE,
  readEcallData,
  responseContent,
  SEND_DATA,
} from '#ng-ecall';
import type { Envelope } from '#sip-message';
import type { Faults } from '../faults/types';
import type { Trigger } from '../ivs/machine';
import type { Invite, Reply, Signal } from '../network/line';
import type { Network } from '../network/network';
import { Dialog, hasRecvInfo, reply } from './dialog';
import { type ImsIvsOptions, inviteFor, packed } from './invite';
import { ivsDialogMachine } from './ivs-machine';

export interface Vehicle {
  nextMsd(): Uint8Array;
  hangUp(): void;
}

/** One call of an IVS over IMS. */
export class IvsDialog extends Dialog {
  private readonly actor: Actor<typeof ivsDialogMachine>;
  private msdId?: string;

  constructor(
    network: Network,
    faults: Faults,
    private readonly vehicle: Vehicle,
  ) {
    super('IVS', faults, network.nextSeed().toString(36));
    const machine = ivsDialogMachine.provide({
      actions: {
        sendMsd: () => this.leg?.info?.(infoContent(this.block({ msd: packed(vehicle.nextMsd(), faults) }))),
        refuse: (_, { id, request: { action }, reason }) =>
          this.sendControl({ acks: [{ ref: id, results: [{ action, success: false, reason }] }] }),
        hangUp: () => this.hangUp(),
      },
    });
    this.actor = createActor(machine, { input: { faults }, clock: network.clock }).start();
  }

  /** The PSAP needs no MSD by the modem, and no new attempt. */
  get delivered(): boolean {
    return this.actor.getSnapshot().hasTag('delivered');
  }

  invite(trigger: Trigger, msd: Uint8Array | undefined, options: ImsIvsOptions): Invite {
    if (!msd) return inviteFor(trigger, [], options, this.faults);
    // No version of the MSD begins so.
    const bytes = options.msd === 'damaged' ? Uint8Array.of(0xff, ...msd.subarray(1)) : msd;
    const block = this.block({ msd: packed(bytes, this.faults) });
    const capabilities = this.block({
      control: { capabilities: [{ action: SEND_DATA, values: [MSD_DATATYPE] }] },
    });
    this.msdId = block.id;
    return inviteFor(trigger, [block, capabilities], options, this.faults);
  }

  /** Returns what goes into the 200. */
  takeCallBack(invite: Invite): Envelope {
    this.actor.send({ type: 'CALLED_BACK' });
    return responseContent([], hasRecvInfo(invite) && !this.faults.has('ivs-callback-as-voice-call'));
  }

  sendUnrequestedMsd(): void {
    this.actor.send({ type: 'UNREQUESTED' });
  }

  signal(signal: Signal): void {
    if (signal.type === 'info') return this.receiveInfo(signal);
    if (signal.type === 'ringing') return;
    const ack = signal.reply && ackIn(readEcallData(signal.reply), this.msdId);
    if (signal.type === 'answered')
      return this.actor.send({ type: 'ANSWERED', acknowledged: ack !== undefined });
    const received = ACKNOWLEDGING_REFUSALS.includes(signal.reply?.status ?? 0) && ack?.received === true;
    this.actor.send({ type: 'REFUSED', received });
    this.actor.send({ type: 'CLEARED' });
  }

  protected take({ controls }: EcallData, respond: (reply: Reply) => void): void {
    const requests = controls.flatMap(({ id = '', requests = [] }) =>
      requests.map((request) => ({ id, request })),
    );
    if (requests.length > 0 && this.faults.has('ivs-msd-in-response'))
      return respond({
        ...responseContent([this.block({ msd: this.vehicle.nextMsd() })], false),
        status: 200,
      });
    respond(reply(200));
    // One INFO must not set off a flood of ours.
    for (const requested of requests.slice(0, 4)) this.actor.send({ type: 'REQUEST', ...requested });
  }

  protected hangUp(): void {
    this.vehicle.hangUp();
  }
}
