import { type Actor, createActor } from 'xstate';
import type { IfsAnswers } from '#catalog';
import { FRAME_SAMPLES, IvsModem } from '#modem';
import type { Msd, MsdVersion } from '#msd';
import { withLacks } from '../faults/lacks';
import type { Faults } from '../faults/types';
import type { ImsIvsOptions } from '../ims/invite';
import { IvsDialog } from '../ims/ivs-dialog';
import {
  type Dialling,
  type Leg,
  NO_INFO,
  NOBODY,
  type Party,
  PSAP_ADDRESS,
  type Signal,
  type Station,
  THIRD_PARTY_ADDRESS,
} from '../network/line';
import type { Network } from '../network/network';
import { Talker } from '../speech/talker';
import { categoryOf } from '../trace/category';
import type { CallSetup } from '../trace/types';
import { type IvsEvent, ivsMachine, type Trigger } from './machine';
import { describeIncident, encodeWithFaults, nthMsd } from './msd-source';

const SILENCE = new Int16Array(FRAME_SAMPLES);
/** More than any T3 allows: the statechart stops the signal. */
const INITIATION_MESSAGES = 1000;

export interface IvsOptions {
  ifs: IfsAnswers;
  /** Which vehicle this is, from 1. It sets the VIN and the number. */
  vehicle?: number;
  /** The newest that the form declares, by default. */
  msdVersion?: MsdVersion;
  additionalData?: boolean;
  ecallOnly?: boolean;
  /** Seconds from the answer to the initiation signal. A START ends the wait. */
  initiationDelay?: number;
  /** Call over IMS, with the MSD in the INVITE. */
  ims?: ImsIvsOptions;
}

/** Country code 999 is not assigned. */
export const vehicleNumber = (vehicle: number): string => `+999${String(vehicle).padStart(7, '0')}`;

/** A simulated in-vehicle system, with someone in the car who talks whenever the audio is connected. It starts switched off. */
export class Ivs implements Station {
  readonly number: string;
  private readonly actor: Actor<typeof ivsMachine>;
  private readonly faults: Faults;
  private readonly talker: Talker;
  private registered = false;
  private muted = false;
  private call?: { leg: Leg; modem: IvsModem; setup: CallSetup; dialog?: IvsDialog };
  private incident?: { msd: Msd; requests: number };

  constructor(
    private readonly network: Network,
    private readonly options: IvsOptions,
  ) {
    const { ifs, vehicle = 1, ecallOnly = false, initiationDelay = 0 } = options;
    this.number = vehicleNumber(vehicle);
    this.faults = withLacks(network.faults, ifs);
    this.talker = new Talker('IVS', network.nextSeed());
    const { clock } = network;
    const input = { clock, timers: network.trace.timers, faults: this.faults, ecallOnly, initiationDelay };
    this.actor = createActor(this.wiredMachine(), { input, clock });
    this.actor.subscribe((state) => (this.muted = state.hasTag('muted')));
    this.actor.start();
    network.attach(this.number, this);
  }

  powerOn(): void {
    this.network.note('POWER_ON', this.number);
    this.send({ type: 'POWER_ON' });
  }

  /** A crash or a press of the button. By default, a crash if the form allows it. */
  trigger({ activation, service = 'ecall' }: Partial<Trigger> = {}): void {
    const { ifs } = this.options;
    activation ??= ifs.IVS_auto_eCall === 'Y' && service !== 'test' ? 'automatic' : 'manual';
    this.network.note('TRIGGER', this.number);
    if (ifs[activation === 'automatic' ? 'IVS_auto_eCall' : 'IVS_man_eCall'] !== 'Y' && service !== 'test')
      return;
    if (this.call?.setup.service === 'third-party' && this.faults.has('ivs-dials-112-during-tps')) {
      this.network.dial(this.setupFor({ activation, service }), NOBODY);
    }
    this.send({ type: 'TRIGGER', trigger: { activation, service } });
  }

  /** The tester ends whatever is going on, redialling included. */
  hangUp(): void {
    this.send({ type: 'HANG_UP' });
  }

  /** The SIP side of the latest call, if that is over IMS. */
  get dialog(): IvsDialog | undefined {
    return this.call?.dialog;
  }

  incoming({ invite, ...setup }: Dialling, leg: Leg): Party {
    const state = this.actor.getSnapshot();
    if (!state.can({ type: 'CALL_BACK' })) {
      leg.hangUp(!this.registered ? 'unreachable' : state.matches('idle') ? 'rejected' : 'busy');
      return NOBODY;
    }
    const dialog = invite && this.newDialog();
    const party = this.connect(setup, () => leg, dialog);
    leg.answer(invite && dialog?.takeCallBack(invite));
    this.send({ type: 'CALL_BACK' });
    return party;
  }

  private send(event: IvsEvent): void {
    this.actor.send(event);
  }

  private wiredMachine(): typeof ivsMachine {
    const { network, options } = this;
    return ivsMachine.provide({
      actions: {
        register: (_, registered) => {
          if (registered !== this.registered)
            network.note(registered ? 'REGISTER' : 'DEREGISTER', this.number);
          this.registered = registered;
        },
        openIncident: (_, { activation, service }) => {
          const { ifs, vehicle = 1, additionalData = false } = options;
          const version = options.msdVersion ?? (ifs.IVS_MSDv3 === 'Y' ? 3 : ifs.IVS_MSDv2 === 'Y' ? 2 : 1);
          const how = { automatic: activation === 'automatic', test: service === 'test' };
          const msd = describeIncident({
            vehicle,
            version,
            additionalData,
            ...how,
            timestamp: network.timeOfDay,
            seed: network.nextSeed(),
          });
          this.incident = { msd, requests: 0 };
        },
        dial: (_, trigger) => this.dial(trigger),
        hangUp: () => this.call?.leg.hangUp(),
        initiate: (_, on) => {
          if (on) this.call?.modem.push(INITIATION_MESSAGES);
          else if (!this.faults.has('ivs-endless-initiation')) this.call?.modem.stopPush();
        },
        resetModem: () => this.call?.modem.reset(),
        timer: (_, report) => this.call?.leg.show({ type: 'TIMER', side: 'IVS', ...report }),
      },
    });
  }

  private dial(trigger: Trigger): void {
    const { ims = {} } = this.options;
    this.restartCount();
    const setup = this.setupFor(trigger);
    const dialog = this.newDialog();
    const first =
      dialog && ims.msd !== 'none' && !this.faults.has('ivs-no-msd-in-invite') ? this.takeMsd() : undefined;
    const invite = dialog?.invite(trigger, first?.bytes, ims);
    this.connect(setup, (party) => this.network.dial({ ...setup, invite }, party), dialog);
    if (first) this.call?.leg.show({ type: 'MSD_SOURCE', msd: first.msd });
  }

  /** A redial carries the first MSD again, and so does the modem where SIP has not delivered it. */
  private restartCount(): void {
    if (this.incident) this.incident.requests = 0;
  }

  private newDialog(): IvsDialog | undefined {
    const vehicle = { nextMsd: () => this.nextMsd(), hangUp: () => this.hangUp() };
    return this.options.ims && new IvsDialog(this.network, this.faults, vehicle);
  }

  private setupFor({ activation, service }: Trigger): CallSetup {
    const called = service === 'third-party' ? THIRD_PARTY_ADDRESS : PSAP_ADDRESS;
    return {
      from: 'IVS',
      caller: this.number,
      called,
      service,
      ...(service === 'ecall' && { category: categoryOf(activation) }),
    };
  }

  private connect(setup: CallSetup, open: (party: Party) => Leg, dialog?: IvsDialog): Party {
    const modem = this.newModem(setup);
    this.talker.stop();
    const party: Party = {
      signal: (signal) => {
        if (this.call?.modem === modem) this.signalled(signal);
      },
      process: (input, output) => this.process(input, output),
    };
    this.call = { leg: open(party), modem, setup, dialog };
    if (dialog) dialog.leg = this.call.leg;
    return party;
  }

  private signalled(signal: Signal): void {
    const { dialog } = this;
    if (dialog) dialog.signal(signal);
    else if (signal.type === 'info') signal.respond(NO_INFO);
    const delivered = dialog?.delivered;
    if (signal.type === 'answered' && !delivered) this.restartCount();
    if (signal.type === 'answered') this.send({ type: 'ANSWERED', delivered });
    if (signal.type === 'cleared') this.send({ type: 'CLEARED', cause: signal.cause, delivered });
  }

  private newModem({ from }: CallSetup): IvsModem {
    const { faults } = this;
    const deaf =
      faults.has('ivs-endless-initiation') ||
      faults.has('ivs-no-in-band') ||
      (from === 'PSAP' && faults.has('ivs-callback-as-voice-call'));
    let acknowledged = from === 'PSAP';
    const modem: IvsModem = new IvsModem({
      profile: this.network.profile,
      msd: () => this.nextMsd(),
      corruptCrc: faults.has('ivs-bad-crc'),
      resetOnSyncLoss: !faults.has('ivs-keeps-sending'),
      accept: ({ type }) => {
        if (type !== 'START') return type === 'NACK' || !faults.has('ivs-keeps-sending');
        this.send({ type: 'START' });
        if (modem.state === 'pushing' && faults.has('ivs-initiates-until-t3')) return false;
        return !deaf && !(acknowledged && faults.has('ivs-ignores-resend'));
      },
      onEvent: (event) => {
        if (event.type === 'LLACK' || event.type === 'HLACK') acknowledged = true;
        if (event.type === 'HLACK') this.send({ type: 'HLACK', value: event.value });
        else if (event.type === 'SENDING' || event.type === 'LLACK') this.send({ type: event.type });
      },
    });
    return modem;
  }

  private takeMsd(): { msd: Msd; bytes: Uint8Array } {
    if (!this.incident) throw new Error('The IVS is in a call without an incident.');
    const n = ++this.incident.requests;
    const msd = nthMsd(this.incident.msd, n, this.faults);
    return { msd, bytes: encodeWithFaults(msd, n, this.faults) };
  }

  private nextMsd(): Uint8Array {
    const { msd, bytes } = this.takeMsd();
    this.call?.leg.show({ type: 'MSD_SOURCE', msd });
    return bytes;
  }

  private process(input: Int16Array, output: Int16Array): void {
    if (!this.call) return;
    const { faults } = this;
    const { leg, modem } = this.call;
    const sending = leg.needsModem?.() !== false && modem.process(input, output);
    if (modem.state === 'sending' && faults.has('ivs-no-msd')) output.fill(0);

    const resent = (this.incident?.requests ?? 0) > 1;
    const stuck = faults.has('ivs-never-unmutes') || (resent && faults.has('ivs-mute-after-resend'));
    const open = !stuck && (!this.muted || this.options.ifs.IVS_speech_mute !== 'Y');
    const deadSpeaker =
      faults.has('ivs-dead-speaker') || (resent && faults.has('ivs-dead-speaker-after-resend'));
    if (!open && faults.has('ivs-talks-during-msd')) this.talker.voice.mixInto(output);
    this.talker.speak(output, open && !sending);
    leg.play((open && !deadSpeaker) || faults.has('ivs-speaker-never-muted') ? input : SILENCE);
  }
}
