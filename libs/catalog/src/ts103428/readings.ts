import type { Reading } from '../types';

const KPI_TESTS = [2, 3, 4, 5, 6].map((n) => `TD_PER_PSAP_0${n}`);

export const readings: readonly Reading[] = [
  {
    id: 'verdicts',
    place: 'Verdicts',
    text: 'The standard defines none. We use OK, NO, NA (not applicable) and OT (out of time). A failed verify step gives NO. A check step may be skipped; a failed one keeps the verdict and is shown as a conformance finding.',
  },
  {
    id: 'ifs-status',
    place: 'Clause 6.4, status',
    text: 'Our copy prints the statuses 0 and 0.501. We read o and o.501.',
  },
  {
    id: 'ifs-deviation',
    place: 'Clause 6.4, support',
    text: 'A form with N on a mandatory item is accepted and flagged as a deviation; the N rules tests out like any other. A blank, an N/A, or N on both PSAP_PULL and PSAP_PUSH makes a form invalid.',
  },
  {
    id: 'at-once',
    place: '"Immediately"',
    text: 'The standard gives no figure. A simulator takes a signal as immediate if it begins within 1 s of the answer, or within 2 s and before an initiation message has been heard. It allows 2 s for routing to an operator.',
    tests: ['TD_BAS_01', 'TD_BAS_09', 'TD_BAS_16', 'TD_PER_PSAP_04'],
  },
  {
    id: 'bas-09',
    place: 'TD_BAS_09',
    text: 'The applicability is cut off in our copy. We read PSAP_PULL AND PSAP_speech.',
    tests: ['TD_BAS_09'],
  },
  {
    id: 'bas-18',
    place: 'TD_BAS_18',
    text: 'The test is listed but has no proforma. Ours is TD_BAS_15 with MSD version 3, for PSAP_PULL AND IVS_MSDv3 AND PSAP_MSDv3.',
    tests: ['TD_BAS_18'],
  },
  {
    id: 'garbled-references',
    place: 'Configurations and references',
    text: 'Some are damaged in our copy. We read eCall_CFG_02 for TD_ADV_IVS_01 and 02, eCall_CFG_01 for TD_ADV_IVS_03, and the nearest legible clause numbers.',
    tests: [
      'TD_BAS_08',
      'TD_BAS_09',
      'TD_BAS_13',
      'TD_BAS_14',
      'TD_ADV_IVS_01',
      'TD_ADV_IVS_02',
      'TD_ADV_IVS_03',
      'TD_ADV_PSAP_02',
      'TD_PER_PSAP_01',
    ],
  },
  {
    id: 'redial-window',
    place: 'Redial',
    text: 'Every repeat attempt must begin within 2 minutes of the first; the last may ring on past them. The standard states that limit in TD_ADV_IVS_02, and a simulator applies it to TD_ADV_IVS_01 too, where its telephone answers the redial and hangs up after T5.',
    tests: ['TD_ADV_IVS_01', 'TD_ADV_IVS_02'],
  },
  {
    id: 'adv-ivs-06',
    place: 'TD_ADV_IVS_06',
    text: 'The applicability is empty. The test always applies.',
    tests: ['TD_ADV_IVS_06'],
  },
  {
    id: 'per-01',
    place: 'TD_PER_PSAP_01',
    text: 'Step 6 has no type; we read stimulus. Step 9 has no limit, so it fails only when no MSD arrived.',
    tests: ['TD_PER_PSAP_01'],
  },
  {
    id: 'kpi-grade',
    place: 'KPI tests',
    text: "A KPI test's last check is its grade, and Sub-Standard gives NO. A value on a threshold meets it.",
    tests: KPI_TESTS,
  },
];
