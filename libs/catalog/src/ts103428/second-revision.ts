import type { CatalogDocument, Reading, TestDescription, TestStep } from '../types';
import { firstRevision } from './first-revision';

type Amendment = (test: TestDescription) => TestDescription;

const inSteps =
  (numbers: number[], change: (step: TestStep) => Partial<TestStep>): Amendment =>
  (test) => ({
    ...test,
    steps: test.steps.map((step) => (numbers.includes(step.number) ? { ...step, ...change(step) } : step)),
  });

const decisive = (...numbers: number[]): Amendment => inSteps(numbers, () => ({ decisive: true }));

const voiceAfterAlAck = (...numbers: number[]): Amendment =>
  inSteps(numbers, () => ({
    text: 'The PSAP sends the AL-ACK, and the voice path opens.',
    expects: [{ see: 'acknowledged', applicationLayer: true }, { see: 'voice-path' }],
  }));

const AMENDMENTS: Record<string, Amendment | undefined> = {
  TD_BAS_03: voiceAfterAlAck(5),
  TD_BAS_05: voiceAfterAlAck(5, 9),
  TD_BAS_15: decisive(5),
  TD_BAS_18: decisive(5),
  TD_ADV_PSAP_01: (test) => ({
    ...test,
    preconditions: [
      ...test.preconditions,
      'The PSAP is called on a number or line where it cannot tell that the call is an eCall.',
    ],
  }),
  TD_ADV_PSAP_03: decisive(3),
  TD_PER_PSAP_01: decisive(7, 8),
};

/** A report states the rule that was applied, and these two state none. */
const DROPPED = ['ifs-status', 'garbled-references'];

const REWORDED: Record<string, string | undefined> = {
  'at-once':
    'The standard gives no figure. A simulator takes a signal as immediate if it begins within 1 s of the answer, or within 2 s and before an initiation message has been heard. A real device that is later gets a finding or a question, and fails only if it is silent until an initiation signal that was held back for 3 s. A simulator allows 2 s for routing to an operator.',
  'bas-09': 'The test applies with PSAP_PULL AND PSAP_speech.',
  'redial-window':
    'TD_ADV_IVS_02 allows 2 minutes for the repeat attempts, and does not say from when. A real IVS fails if one begins over 2 minutes after the first has ended. One that begins over 2 minutes after the first began is a finding, there and in TD_ADV_IVS_01, where the simulated telephone answers the redial and hangs up after T5.',
};

const ADDED: readonly Reading[] = [
  {
    id: 'objective-checks',
    place: "A check that is the test's objective",
    text: 'Clause 4.1.2 lets a check be skipped, not failed. Where the check is what the test is for, a failure gives NO, and a skip is shown beside the verdict.',
    tests: ['TD_BAS_15', 'TD_BAS_18', 'TD_ADV_PSAP_03', 'TD_PER_PSAP_01'],
  },
  {
    id: 'voice-after-al-ack',
    place: 'TD_BAS_03 and TD_BAS_05',
    text: 'The objective names the AL-ACK, and the steps do not. The step in which the voice path opens fails without an AL-ACK.',
    tests: ['TD_BAS_03', 'TD_BAS_05'],
  },
  {
    id: 'adv-psap-01',
    place: 'TD_ADV_PSAP_01',
    text: 'The test applies to a PSAP that sends START at once, yet clause 6.2.2 forbids a START. The PSAP is called so that it cannot tell an eCall, and a START is a finding.',
    tests: ['TD_ADV_PSAP_01'],
  },
  {
    id: 'voice-for-5-s',
    place: 'Voice for 5 s',
    text: 'Speech is heard each way, and the call stays up for 5 s from when the voice path opened. Nobody has to speak for 5 s.',
    tests: ['TD_BAS_06', 'TD_BAS_08', 'TD_PER_PSAP_02', 'TD_PER_PSAP_03'],
  },
  {
    id: 'mandatory-basic',
    place: 'Clause 4.4',
    text: 'Every session is meant to run the basic tests that apply. A session can be approved without them, after a warning.',
  },
];

export const secondRevision: CatalogDocument = {
  ...firstRevision,
  version: 'ts103428-1.2.1-r2',
  groups: firstRevision.groups.map((group) => (group.id === 'basic' ? { ...group, mandatory: true } : group)),
  tests: firstRevision.tests.map((test) => AMENDMENTS[test.id]?.(test) ?? test),
  readings: [
    ...firstRevision.readings
      .filter(({ id }) => !DROPPED.includes(id))
      .map((reading) => ({ ...reading, text: REWORDED[reading.id] ?? reading.text })),
    ...ADDED,
  ],
};
