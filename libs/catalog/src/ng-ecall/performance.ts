import { kpis as inBandKpis } from '../ts103428/kpis';
import type { KpiDefinition, KpiNumber, Reading } from '../types';
import {
  acknowledged,
  callBackSequence,
  check,
  clearDownSequence,
  decoded,
  describe,
  hangUp,
  identical,
  released,
  speech,
  type Step,
  stimulus,
  established,
  trigger,
  updateSequence,
  verify,
} from './steps';

const SPEECH = ['NG_IVS_speech', 'NG_PSAP_speech'];

const repeat = (last: number): Step => ({
  ...stimulus('IVS', `Repeat steps 1 to ${last} several times.`, { do: 'repeat' }),
  repeatFrom: 1,
});

/** The formulas and thresholds are those of TS 103 428. KPI 5 has no meaning where the MSD blocks no speech. */
export const kpis: readonly KpiDefinition[] = inBandKpis
  .filter(({ kpi }) => kpi <= 4)
  .map((definition) => ({
    ...definition,
    clause: `TS 103 428 ${definition.clause}`,
    testId: `NG_KPI_0${definition.kpi}`,
  }));

const graded = (kpi: KpiNumber, reference: string, applicability: string[], round: Step[]) => {
  const { testId: id, title, formula, clause } = kpis[kpi - 1];
  return {
    ...{ id, kpi, applicability },
    title: `KPI ${kpi} over IMS: ${title}`,
    objective: `Grade this share: ${formula}.`,
    references: [reference, clause],
    steps: [
      ...round,
      repeat(round.length),
      check('both', 'Work out the share and grade it.', { see: 'kpi-grade' }),
    ],
  };
};

export const performanceTests = describe('ng-performance', [
  {
    id: 'NG_PERF_01',
    title: 'Parallel NG-eCalls',
    objective: 'Each of several vehicles that keep calling one PSAP gets its own MSD through, and speech.',
    references: ['RFC 8147 6', 'TS 103 428 7.4.1'],
    configuration: 'NG_CFG_02',
    applicability: [...SPEECH, 'NG_PSAP_parallel'],
    parallel: true,
    steps: [
      stimulus('IVS', 'Start an NG-eCall from every IVS.', { do: 'trigger' }),
      verify('PSAP', 'All the calls are up at once.', { see: 'established' }),
      acknowledged,
      identical,
      stimulus('PSAP', 'An operator picks up each call.', { do: 'operator-answers' }),
      speech,
      hangUp,
      repeat(7),
      { ...check('both', 'Every call had two-way speech.', { see: 'all-voice' }), decisive: true },
      { ...check('PSAP', 'Every MSD arrived correctly.', { see: 'all-msds' }), decisive: true },
    ],
  },
  graded(1, 'RFC 8147 1', SPEECH, clearDownSequence),
  graded(
    2,
    'RFC 7090 4',
    [...SPEECH, 'NG_IVS_call_back', 'NG_PSAP_call_back'],
    [...callBackSequence, hangUp, released],
  ),
  graded(3, 'RFC 8147 6', [], [trigger, established, decoded, acknowledged]),
  graded(4, 'RFC 8147 9', ['NG_IVS_update', 'NG_PSAP_update'], updateSequence),
]);

const KPI_TESTS = kpis.map(({ testId }) => testId);

export const kpiReadings: readonly Reading[] = [
  {
    id: 'ng-kpi-origin',
    place: 'KPI 1 to 4 over IMS',
    text: 'The formulas and thresholds are those that TS 103 428 sets for in-band eCall. No standard that we have sets any for NG-eCall. A value on a threshold meets it, and a sample supports a grade when its whole 95 % interval does.',
    tests: KPI_TESTS,
  },
  {
    id: 'ng-kpi-msd',
    place: 'A correct MSD',
    text: 'The INVITE\'s MSD counts if it decodes and is acknowledged with received="true". Where the answer has no ack of it, it counts if the modem delivers it in the same call. A new MSD counts if it decodes and its INFO is accepted.',
    tests: KPI_TESTS.filter((_, i) => i !== 1),
  },
];
