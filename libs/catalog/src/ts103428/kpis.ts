import type { KpiDefinition, Reading } from '../types';

export const kpis: readonly KpiDefinition[] = [
  {
    kpi: 1,
    title: 'eCall success rate',
    clause: '7.4.2',
    testId: 'TD_PER_PSAP_02',
    unit: '%',
    formula: 'eCalls with two-way voice and a correct MSD / established eCalls',
    thresholds: { highQuality: 98.5, standard: 97, basic: 95.5 },
  },
  {
    kpi: 2,
    title: 'Call-back success rate',
    clause: '7.4.3',
    testId: 'TD_PER_PSAP_03',
    unit: '%',
    formula: 'call-backs with two-way voice / all call-backs',
    thresholds: { highQuality: 93, standard: 90, basic: 87 },
  },
  {
    kpi: 3,
    title: 'MSD success rate',
    clause: '7.4.4',
    testId: 'TD_PER_PSAP_04',
    unit: '%',
    formula: 'eCalls with a correct MSD / established eCalls',
    thresholds: { highQuality: 98.5, standard: 97, basic: 95.5 },
  },
  {
    kpi: 4,
    title: 'Resent MSD success rate',
    clause: '7.4.5',
    testId: 'TD_PER_PSAP_05',
    unit: '%',
    formula: 'resend requests that brought a correct MSD / all resend requests',
    thresholds: { highQuality: 96, standard: 94, basic: 92 },
  },
  {
    kpi: 5,
    title: 'Voice channel blocking',
    clause: '7.4.6',
    testId: 'TD_PER_PSAP_06',
    unit: 's',
    formula: 'mean time from "connected" to two-way voice, over established eCalls',
    thresholds: { highQuality: 6.5, standard: 8, basic: 9.5 },
  },
];

const ALL_KPI_TESTS = kpis.map(({ testId }) => testId);

export const kpiReadings: readonly Reading[] = [
  {
    id: 'kpi-threshold',
    place: 'TS 103 428, 7.4.2 to 7.4.6',
    text: 'A value on a threshold meets it. The exact value is graded, never a rounded one.',
    tests: ALL_KPI_TESTS,
  },
  {
    id: 'kpi-sample',
    place: 'TS 103 428, 7.4.2 to 7.4.6',
    text: 'No number of calls is prescribed. Without calls there is no grade. A sample supports a grade when its whole 95 % interval meets the threshold; KPI 5 also needs 30 timed calls.',
    tests: ALL_KPI_TESTS,
  },
  {
    id: 'kpi-1-denominator',
    place: 'TS 103 428, 7.4.2',
    text: "KPI 1's formula divides by established eCalls, its prose by initiated ones. The formula is graded; both are shown.",
    tests: ['TD_PER_PSAP_02'],
  },
  {
    id: 'kpi-3-denominator',
    place: 'TS 103 428, 7.4.4',
    text: 'KPI 3 counts an MSD that was never sent as failed, so every established eCall is in its denominator.',
    tests: ['TD_PER_PSAP_04'],
  },
  {
    id: 'kpi-5-aggregate',
    place: 'TS 103 428, 7.4.6',
    text: 'KPI 5 names no aggregate. The mean is graded, abandoned transfers included; median, 95th percentile and maximum are shown.',
    tests: ['TD_PER_PSAP_06'],
  },
  {
    id: 'parallel-denominator',
    place: 'TS 103 428, 7.4.1',
    text: 'The voice and MSD rates of parallel calls are taken over all initiated eCalls, so a call that the PSAP turned away counts against it.',
    tests: ['TD_PER_PSAP_01'],
  },
];
