import { type Actor, createActor } from 'xstate';
import { FRAME_SAMPLES, NecTone, PsapModem } from '#modem';
import type { Envelope } from '#sip-message';
import type { PsapDialog } from '../ims/psap-dialog';
import { type Leg, NO_INFO, type Party, type Signal } from '../network/line';
import type { Network } from '../network/network';
import { Talker } from '../speech/talker';
import { type PsapEvent, type PsapInput, psapMachine } from './machine';
import type { Screen } from './screen';

const SILENCE = new Int16Array(FRAME_SAMPLES);

export interface Workstation {
  display(bytes: Uint8Array): Screen;
  onEnd(): void;
}

/** One call at the PSAP, with its modem and an operator who talks whenever the audio is connected. */
export class PsapCall implements Party {
  private readonly leg: Leg;
  private readonly actor: Actor<typeof psapMachine>;
  private readonly modem: PsapModem;
  private readonly talker: Talker;
  private tone?: NecTone;
  private open = false;

  constructor(
    network: Network,
    private readonly chart: PsapInput,
    private readonly workstation: Workstation,
    connect: (party: Party) => Leg,
    readonly dialog?: PsapDialog,
    /** What goes into the 200. */
    private readonly reply?: Envelope,
  ) {
    this.talker = new Talker('PSAP', network.nextSeed());
    this.leg = connect(this);
    if (dialog) Object.assign(dialog, { leg: this.leg, onHangUp: () => this.send({ type: 'HANG_UP' }) });
    this.modem = new PsapModem({
      scanner: this.leg.uplinkScanner?.(),
      profile: network.profile,
      linkAcks: chart.faults.has('psap-no-alack') ? 5 : network.acks.link,
      hlAcks: network.acks.application,
      acknowledge: !chart.faults.has('psap-no-ack'),
      onEvent: (event) => {
        if (event.type === 'MSD') this.leg.show({ type: 'MSD_SHOWN', ...workstation.display(event.msd) });
        if (event.type === 'MSD' || event.type === 'PUSH') this.send({ type: event.type });
        if (event.type === 'IDLE') this.send({ type: 'ACKS_SENT' });
      },
    });
    this.actor = createActor(this.wiredMachine(), { input: chart, clock: network.clock });
    this.actor.subscribe((state) => (this.open = state.hasTag('open')));
    this.actor.start();
  }

  send(event: PsapEvent): void {
    if (this.actor.getSnapshot().status === 'active') this.actor.send(event);
  }

  signal(signal: Signal): void {
    const { type } = signal;
    if (this.dialog) this.dialog.signal(signal);
    else if (type === 'info') signal.respond(NO_INFO);
    if (type === 'answered') this.send({ type: 'ANSWERED' });
    if (type === 'cleared') this.send({ type: 'CLEARED' });
  }

  process(input: Int16Array, output: Int16Array): void {
    const { faults } = this.chart;
    if (this.tone && !this.tone.write(output)) {
      this.tone = undefined;
      this.send({ type: 'TONE_ENDED' });
    }
    if (this.leg.needsModem?.() !== false) this.modem.process(input, output);
    const open = this.open && !faults.has('psap-never-unmutes');
    if (!open && faults.has('psap-talks-during-msd')) this.talker.voice.mixInto(output);
    this.talker.speak(output, open);
    this.leg.play(open && !faults.has('psap-dead-headset') ? input : SILENCE);
  }

  private wiredMachine(): typeof psapMachine {
    const { leg, modem } = this;
    const { faults } = this.chart;
    return psapMachine.provide({
      actions: {
        ring: () => leg.ring(),
        answer: () => leg.answer(this.reply),
        hangUp: () => {
          leg.hangUp();
          this.dialog?.stop();
          this.workstation.onEnd();
        },
        playTone: () => (this.tone = new NecTone()),
        requestMsd: () => {
          if (!faults.has('psap-no-start')) modem.requestMsd();
        },
        acknowledge: (_, value) => {
          if (!faults.has('psap-no-alack')) modem.sendHlAck(value);
        },
        resetModem: () => modem.reset(),
        workstation: (_, type) => leg.show({ type }),
        timer: (_, report) => leg.show({ type: 'TIMER', side: 'PSAP', ...report }),
      },
    });
  }
}
