// One unattended test against a far device that is drawn from a seed.
import { currentCatalog as catalog, findTest, fullIfs, type Role } from '#catalog';
import { Network, type Trace } from '#endpoints';
import { type ObservedRecord, TestScript } from '#simulation';
import type { RunEntry } from '#test-run';
import type { RecordingSet } from '../../../endpoints/test/sounds';
import { Dice } from './dice';
import { FarEnd } from './far-device';
import { farIvs, numberOf } from './far-ivs';
import { farPsap } from './far-psap';
import { FAR_FAULTS, type IvsFault, type PsapFault, UNSEEN } from './faults';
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
  fault?: IvsFault | PsapFault;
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

const HEALTHY = SIDES.flatMap((far) =>
  catalog.tests.filter(({ id }) => !NEED_A_PERSON[far].includes(id)).map(({ id }) => ({ far, testId: id })),
);
const FAULTY = SIDES.flatMap((far) =>
  Object.entries(FAR_FAULTS[far]).flatMap(([fault, tests]: [string, readonly string[]]) =>
    tests.map((test) => ({ far, testId: `TD_${test}`, fault: fault as Plan['fault'] })),
  ),
);

/** So many seeds in a row cover each case once. */
export const CASES = { healthy: HEALTHY.length, faulty: FAULTY.length };
export const healthy = (seed: number): Plan => ({ seed, ...HEALTHY[seed % HEALTHY.length] });
export const faulty = (seed: number): Plan => ({ seed, ...FAULTY[seed % FAULTY.length] });

export const isWrong = ({ fault, outcome, lineOnly, isSlow }: Trial): boolean =>
  fault ? outcome === 'OK' && !(lineOnly && UNSEEN.includes(fault)) : outcome === 'NO' && !isSlow;

export function runTrial(plan: Plan, voices: RecordingSet): Trial {
  const { seed, far, testId, fault } = plan;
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
    ...{ ivs: fullIfs(catalog, 'IVS'), psap: fullIfs(catalog, 'PSAP') },
    ...{ calls: 2, parallel: 2, unattended: true, vehicleNumber: numberOf(0) },
    onEntry: (entry) => entries.push(entry),
    onRecord: (record) => records.push(record),
  });

  const end = new FarEnd(network, test, dice, around, fault);
  if (far === 'PSAP') network.gateway = { incoming: farPsap(end as FarEnd<PsapFault>) };
  else {
    const vehicles = (test.parallel ? [0, 1] : [0]).map((vehicle) =>
      farIvs(end as FarEnd<IvsFault>, vehicle),
    );
    network.gateway = { incoming: (_, leg) => vehicles[0](leg) };
  }
  while (!script.position.verdict && !script.question && network.clock.now < LONGEST_SECONDS) {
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
