// One unattended test against a far device that is drawn from a seed.
import { type CatalogDocument, catalogFor, currentCatalog, findTest, fullIfs, type Role } from '#catalog';
import { Network, type Trace } from '#endpoints';
import { type ObservedRecord, TestScript } from '#simulation';
import type { RunEntry } from '#test-run';
import type { RecordingSet } from '../../../endpoints/test/sounds';
import { Dice } from './dice';
import { FarEnd, type Worked } from './far-device';
import { farIvs, numberOf } from './far-ivs';
import { farPsap } from './far-psap';
import { FAR_FAULTS, type IvsFault, type PsapFault, UNSEEN } from './faults';
import { NG_FAR_FAULTS, type NgIvsFault, type NgPsapFault } from './ng-faults';
import { ngIvs } from './ng-ivs';
import { ngPsap } from './ng-psap';
import { drawSurroundings, unbroken } from './surroundings';

const BASIC_BLOCKED = 9.5;
const LONGEST_SECONDS = 1200;
/** Beyond this, T3 ends the initiation signal within one message of when START would. */
const T3_SHOWS_UP_TO = 0.5;

const RADIO = ['TD_ADV_IVS_03', 'TD_ADV_IVS_04', 'TD_ADV_IVS_05'];
/** The tests that need a person at the far device whatever it does. */
const NEED_A_PERSON: Record<Role, string[]> = {
  IVS: [...RADIO, 'TD_ADV_PSAP_02'],
  PSAP: [...RADIO, 'TD_ADV_PSAP_02', 'TD_BAS_09', 'TD_ADV_IVS_06'],
};

export interface Plan {
  seed: number;
  far: Role;
  testId: string;
  catalog: CatalogDocument;
  fault?: IvsFault | PsapFault | NgIvsFault | NgPsapFault;
}

export interface Trial extends Plan {
  /** `asks`: a person is needed. `open`: the run waits for something that never comes. */
  outcome: 'OK' | 'NO' | 'asks' | 'open';
  /** The failure or the question. */
  why?: string;
  lineOnly: boolean;
  findings: string[];
  /** By how much each blocked time exceeds the true one, where the far person talks from the first moment. */
  blockedErrors: number[];
  /** The device truly blocks the voice channel for too long, so that NO is the right verdict on KPI 5. */
  isSlow: boolean;
  trace: Trace;
}

const SIDES = ['IVS', 'PSAP'] as const;

type FaultTable = Record<Role, Record<string, readonly string[]>>;

function populationOf(catalog: CatalogDocument, faults: FaultTable, prefix: string) {
  const healthy = SIDES.flatMap((far) =>
    catalog.tests.filter(({ id }) => !NEED_A_PERSON[far].includes(id)).map(({ id }) => ({ far, testId: id })),
  );
  const faulty = SIDES.flatMap((far) =>
    Object.entries(faults[far]).flatMap(([fault, tests]) =>
      tests.map((test) => ({ far, testId: prefix + test, fault: fault as Plan['fault'] })),
    ),
  );
  return {
    /** So many seeds in a row cover each case once. */
    cases: { healthy: healthy.length, faulty: faulty.length },
    healthy: (seed: number): Plan => ({ seed, catalog, ...healthy[seed % healthy.length] }),
    faulty: (seed: number): Plan => ({ seed, catalog, ...faulty[seed % faulty.length] }),
  };
}

export const POPULATIONS = {
  'in-band': populationOf(currentCatalog, FAR_FAULTS, 'TD_'),
  ng: populationOf(catalogFor('ng-ecall'), NG_FAR_FAULTS, 'NG_'),
};

export const isWrong = ({ fault, outcome, lineOnly, isSlow }: Trial): boolean =>
  fault
    ? outcome === 'OK' && !(lineOnly && UNSEEN.some((unseen) => unseen === fault))
    : outcome === 'NO' && !isSlow;

export function runTrial(plan: Plan, voices: RecordingSet): Trial {
  const { seed, catalog, far, testId, fault } = plan;
  const dice = new Dice(seed);
  const test = findTest(catalog, testId);
  const network = new Network({ simulated: [far === 'IVS' ? 'PSAP' : 'IVS'], seed });
  const around = drawSurroundings(dice, voices);
  if (fault === 'ignores START until T3') around.roundTrip = Math.min(around.roundTrip, T3_SHOWS_UP_TO);
  // A side that is not muted shows only while someone tries to talk, as these tests ask.
  if (test.steps.some(({ action }) => action?.do === 'talk'))
    Object.assign(around, { turns: undefined, voice: unbroken(around.voice) });
  const entries: RunEntry[] = [];
  const records: ObservedRecord[] = [];
  const script = new TestScript(network, test, {
    ...{ catalog, ivs: fullIfs(catalog, 'IVS'), psap: fullIfs(catalog, 'PSAP') },
    ...{ calls: 2, parallel: 2, unattended: true, vehicleNumber: numberOf(0) },
    onEntry: (entry) => entries.push(entry),
    onRecord: (record) => records.push(record),
  });

  const end = new FarEnd(network, test, dice, around, fault);
  const worked: Worked[] = [];
  if (catalog.kit === 'ims') {
    if (far === 'PSAP') worked.push(ngPsap(end as FarEnd<NgPsapFault>));
    else
      for (const vehicle of test.parallel ? [0, 1] : [0])
        worked.push(ngIvs(end as FarEnd<NgIvsFault>, vehicle));
    network.gateway = worked[0];
  } else if (far === 'PSAP') network.gateway = { incoming: farPsap(end as FarEnd<PsapFault>) };
  else {
    const vehicles = (test.parallel ? [0, 1] : [0]).map((vehicle) =>
      farIvs(end as FarEnd<IvsFault>, vehicle),
    );
    network.gateway = { incoming: (_, leg) => vehicles[0](leg) };
  }
  let entriesSeen = -1;
  while (!script.position.verdict && !script.question && network.clock.now < LONGEST_SECONDS) {
    if (entriesSeen < entries.length) {
      const { side, action } = test.steps[(script.position.currentStep ?? 1) - 1];
      if (action && side === far)
        for (const device of worked) end.after(dice.between(0.5, 3), () => device.work(action));
      entriesSeen = entries.length;
    }
    script.tick();
    network.tick();
  }
  network.close();
  for (const audio of end.calls) audio.close();

  const steps = entries.filter((entry) => entry.type === 'step');
  const trouble = script.question ?? steps.find(({ result }) => result === 'fail');
  const trulyBlocked = ({ callId = 0 }: ObservedRecord): number => {
    const { events, answeredAt } = network.trace.calls[callId - 1];
    const ours = events.find((event) => event.type === 'OPERATOR')?.at ?? 0;
    const theirs = (end.calls[callId - 1].firstOpenedAt ?? NaN) + around.roundTrip / 2;
    return Math.max(theirs, ours - (answeredAt ?? 0));
  };
  const timed = test.kpi === 5 && !fault ? records : [];
  return {
    ...plan,
    outcome: (script.position.verdict as 'OK' | 'NO' | null) ?? (script.question ? 'asks' : 'open'),
    why: trouble && `step ${trouble.step}: ${trouble.evidence?.seen}`,
    lineOnly: steps.some(({ evidence }) => evidence?.lineOnly),
    findings: steps.flatMap(({ evidence }) => evidence?.finding ?? []),
    blockedErrors: around.turns
      ? []
      : timed.map((record) => (record.blockedSeconds ?? NaN) - trulyBlocked(record)),
    isSlow: timed.reduce((sum, record) => sum + trulyBlocked(record), 0) > BASIC_BLOCKED * timed.length,
    trace: network.trace,
  };
}
