import type { Action, TestSetup, TestStep } from '#catalog';
import type { Network } from '#endpoints';
import { confirmInfo, type Decision, type InfoAction, infoSentAt, needsPerson, senderOf } from '#judge';
import { SEND_DATA } from '#ng-ecall';
import { InBandStations } from '../in-band/stations';
import { buildTestBed, type ImsSettings, type TestBed } from '../in-band/test-bed';
import type { StationOptions, Stations } from '../kit';
import type { TestCalls } from '../test-calls';
import { decided, sleep, type Task } from '../waiting';

const UNKNOWN = {
  datatype: { action: SEND_DATA, datatype: 'example.unknown' },
  action: { action: 'example-unknown' },
};
/** So that no INFO shares its moment with the answer. */
const PAUSE_SECONDS = 0.5;

const isInfo = (action: Action): action is InfoAction =>
  ['request-msd', 'request-unknown', 'send-msd', 'send-foreign-info'].includes(action.do);

function settingsFor(setup: TestSetup, { faults }: Network): ImsSettings {
  const { inviteMsd, unusualBody, octetAligned, roaming, refuse, bareRefusal } = setup;
  const isLegacy = setup.legacyPsap && !faults.has('psap-ng-when-set-off');
  return {
    ivs: { msd: inviteMsd, unusual: unusualBody, octetAligned, roaming },
    psap: isLegacy ? undefined : { refuse: refuse && { status: refuse, acknowledge: !bareRefusal } },
  };
}

/** Gives the stimuli of a test to the IVS and PSAP over IMS. Dialling, calling back and hanging up are as in-band. */
export class ImsStations implements Stations {
  private readonly bed: TestBed;
  private readonly inBand: InBandStations;

  constructor(
    private readonly calls: TestCalls,
    options: StationOptions,
  ) {
    const { network, test, focus } = calls;
    this.bed = buildTestBed(network, test, options, focus.lines, settingsFor(test.setup ?? {}, network));
    this.inBand = new InBandStations(calls, options, this.bed);
  }

  *give(action: Action, step: TestStep): Task<Decision | undefined> {
    if (!isInfo(action)) return yield* this.inBand.give(action, step);
    const { calls } = this;
    const { network, focus } = calls;
    const sender = senderOf(action);
    if (step.side !== 'both' && step.side !== sender)
      return needsPerson(step.text, `${action.do} is an action of the ${sender}, not of the ${step.side}`);
    const kind = action.do === 'request-msd' ? 'resend' : undefined;
    yield* calls.log.record();
    if (!network.trace.simulated.includes(sender)) {
      const sent = yield* decided(() => confirmInfo(network.trace, focus, action, step.text));
      if (sent.outcome === 'pass') calls.begin(kind, infoSentAt(network.trace, focus, action));
      return sent;
    }
    // An MSD that the modem is still bringing must not pass for the answer to this request.
    if (focus.from === 'IVS') yield* decided(() => calls.judge({ see: 'msd-received' }));
    yield* sleep(network, PAUSE_SECONDS);
    const obstacle = yield* calls.whyNotUp(step.text);
    if (obstacle) return obstacle;
    calls.begin(kind);
    this.send(action);
  }

  hangUp(): void {
    this.inBand.hangUp();
  }

  private send(action: InfoAction): void {
    const { psap, vehicles } = this.bed;
    const [atIvs, atPsap] = [vehicles.flatMap(({ dialog }) => dialog ?? []), psap?.dialogs ?? []];
    if (action.do === 'request-msd') psap?.requestMsd();
    if (action.do === 'request-unknown')
      for (const dialog of atPsap) dialog.request(UNKNOWN[action.what ?? 'datatype']);
    if (action.do === 'send-msd') for (const dialog of atIvs) dialog.sendUnrequestedMsd();
    if (action.do === 'send-foreign-info')
      for (const dialog of action.side === 'IVS' ? atIvs : atPsap) dialog.sendForeignInfo();
  }
}
