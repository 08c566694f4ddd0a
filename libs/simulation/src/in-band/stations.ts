import type { Action, Role, TestSetup, TestStep } from '#catalog';
import { type Network, vehicleNumber } from '#endpoints';
import { attempts, confirm, type Decision, needsPerson, requestedAt } from '#judge';
import type { CallKind } from '#kpi';
import type { StationOptions, Stations } from '../kit';
import type { TestCalls } from '../test-calls';
import { decided, sleep, type Task } from '../waiting';
import { letT9RunOut } from './after-t9';
import { callBack } from './call-back';
import { obstacleTo, sideOf } from './obstacles';
import { buildTestBed, type TestBed } from './test-bed';

const WATCH_NETWORK_SECONDS = 60;

type Outcome = Task<Decision | undefined>;

/** Gives the stimuli of a test to the in-band IVS, PSAP and telephones. */
export class InBandStations implements Stations {
  private readonly network: Network;
  private readonly setup: TestSetup;

  constructor(
    private readonly calls: TestCalls,
    private readonly options: StationOptions,
    private readonly bed: TestBed = buildTestBed(calls.network, calls.test, options, calls.focus.lines),
  ) {
    this.network = calls.network;
    this.setup = calls.test.setup ?? {};
  }

  *give(action: Action, step: TestStep): Outcome {
    const { network, bed } = this;
    // It is our monitor that listens, whichever side the step names.
    const ours = action.do === 'monitor' || this.plays(sideOf(action, step));
    const obstacle = obstacleTo(action, step, this.calls.test, ours);
    if (obstacle) return needsPerson(step.text, obstacle);
    switch (action.do) {
      case 'trigger':
        return yield* this.trigger(action, step, ours);
      case 'call-back':
        return yield* this.callBack(action, step, ours);
      case 'request-msd':
        return yield* this.requestMsd(action.thenClearDown ? 2 : 0, 'resend');
      case 'clear-down':
        return yield* this.clearDown(action, ours);
      case 'answer': {
        const answered = yield* this.confirmed(action);
        // Give the IVS every reason to dial 112 as well.
        if (this.setup.thirdParty) {
          for (const activation of ['automatic', 'manual'] as const) bed.vehicles[0]?.trigger({ activation });
        }
        return answered;
      }
      case 'acknowledge':
      case 'queue':
      case 'operator-answers':
        return yield* this.confirmed(action);
    }
    if (!ours) return yield* this.confirmed(action);
    switch (action.do) {
      case 'go-busy':
        if (bed.telephone) bed.telephone.mode = 'busy';
        return;
      case 'power-on':
        for (const ivs of bed.vehicles) ivs.powerOn();
        return;
      case 'watch-network':
        return void (yield* sleep(network, WATCH_NETWORK_SECONDS));
      // These hold from the start: the test bed is set to them, people talk in turns, and every call is monitored.
      case 'await-initiation':
      case 'let-ring':
      case 'talk':
      case 'monitor':
        return;
      default:
        return needsPerson(step.text, `no station does ${action.do}`);
    }
  }

  hangUp(): void {
    const { vehicles, psap, telephone, thirdParty } = this.bed;
    for (const station of [psap, telephone, thirdParty, ...vehicles]) station?.hangUp();
  }

  private plays(side: Role): boolean {
    return this.network.trace.simulated.includes(side);
  }

  private get atThirdParty(): boolean {
    return this.calls.current.some(({ service }) => service === 'third-party');
  }

  private confirmed(action: Action): Task<Decision> {
    return decided(() => confirm(this.network.trace, this.calls.focus, action));
  }

  private *awaitCall(action: Action): Task<Decision> {
    const dialled = yield* this.confirmed(action);
    this.calls.focus.since = attempts(this.network.trace, this.calls.focus)[0].startedAt;
    return dialled;
  }

  private *trigger(action: Action & { do: 'trigger' }, step: TestStep, ours: boolean): Outcome {
    const { calls, bed } = this;
    yield* calls.beginCall('IVS', step.number);
    if (!ours) return yield* this.awaitCall(action);
    if (this.setup.telephone === 'IVS')
      for (let line = 1; line <= calls.focus.lines; line++) bed.telephone?.dial('IVS', vehicleNumber(line));
    for (const ivs of bed.vehicles) ivs.trigger({ activation: action.activation, service: action.service });
  }

  private *callBack(action: Action, step: TestStep, ours: boolean): Outcome {
    const { network, calls, bed } = this;
    if (this.setup.afterT9 && network.trace.simulated.length === 2) {
      const ecall = yield* letT9RunOut(network, bed);
      if (ecall.outcome !== 'pass') return ecall;
    }
    yield* calls.beginCall('PSAP', step.number);
    if (!ours) return yield* this.awaitCall(action);
    const number =
      network.trace.calls.findLast(({ from }) => from === 'IVS')?.caller ?? this.options.vehicleNumber;
    if (!number || !bed.psap) return needsPerson("a call to the vehicle's number", 'no number is known');
    yield* callBack(network, bed.psap, number, calls.focus);
  }

  private *clearDown(action: Action & { do: 'clear-down' }, ours: boolean): Outcome {
    const { psap, telephone, thirdParty } = this.bed;
    yield* this.calls.log.record();
    if (!ours && !this.atThirdParty) return yield* this.confirmed(action);
    if (action.by === 'al-ack') return yield* this.requestMsd(2);
    const obstacle = yield* this.calls.whyNotUp('the PSAP ends the call');
    (this.atThirdParty ? thirdParty : (psap ?? telephone))?.hangUp();
    return obstacle;
  }

  private *requestMsd(alAck: 0 | 2, kind?: CallKind): Outcome {
    const { calls, bed } = this;
    const { trace } = this.network;
    const expected = 'the PSAP asks for an MSD';
    yield* calls.log.record();
    if (!bed.psap) {
      const asked = yield* this.confirmed({ do: 'request-msd' });
      if (asked.outcome === 'pass') calls.begin(kind, requestedAt(trace, calls.focus));
      return asked;
    }
    // The eCall's own MSD must not pass for the answer to this request.
    if (calls.focus.from === 'IVS') yield* this.transferOver();
    const obstacle = yield* calls.whyNotUp(expected);
    if (obstacle) return obstacle;
    if (this.atThirdParty) return needsPerson(expected, 'the third-party service has no modem');
    calls.begin(kind);
    bed.psap.requestMsd(alAck);
  }

  private transferOver(): Task<Decision> {
    return decided(() => this.calls.judge({ see: 'msd-received' }));
  }
}
