import { currentCatalog as catalog } from '#catalog';
import { FAULTS } from '#simulation';
import { failures, SHORT_TIMERS, simulate } from './simulate';

const cases = FAULTS.flatMap(({ name, caughtAt }) => caughtAt.map(({ test, step }) => [name, test, step]));

const runs = new Map();

/** Each test is run once with each fault. */
function runWith(fault, testId, timers) {
  const key = `${fault} ${testId}`;
  if (!runs.has(key)) runs.set(key, simulate(testId, { faults: [fault], timers }));
  return runs.get(key);
}

test.each(cases)('%s fails %s first at step %i', (fault, testId, step) => {
  const [first] = failures(runWith(fault, testId));
  expect(first).toMatchObject({
    step,
    evidence: { expected: expect.stringMatching(/\w/), seen: expect.stringMatching(/\w/) },
  });
  // A grade is of a whole series, and has no moment.
  if (!testId.startsWith('TD_PER')) expect(first.evidence.at).toBeGreaterThanOrEqual(0);
});

test('a failed verify step gives NO, and a failed check only a finding', () => {
  expect(runWith('ivs-no-msd', 'TD_BAS_01').verdict).toBe('NO');
  expect(runWith('psap-swaps-coordinates', 'TD_BAS_01').verdict).toBe('OK');
});

test('a voice whose pitch the modem hides from the detector still fails the mute step', () => {
  const result = simulate('TD_BAS_14', { faults: ['psap-talks-during-msd'], channel: 'amr-4.75', seed: 2 });
  expect(failures(result)).toMatchObject([
    { step: 5, evidence: { seen: expect.stringContaining('pauses') } },
  ]);
});

// Which faults to try on a step, by the last thing that it expects.
const BREAKERS = {
  established: ['psap-no-answer'],
  'not-established': ['ivs-answers-after-t9'],
  cleared: ['ivs-ignores-clear-down', 'ivs-holds-callback'],
  'cleared-on-al-ack': ['ivs-ignores-alack-cleardown'],
  busy: ['network-hides-busy'],
  unanswered: ['network-no-ring-back'],
  redial: ['ivs-no-redial'],
  'redial-after-ringing': ['ivs-gives-up-early'],
  unregistered: ['ivs-registers-at-power-up'],
  'registers-and-dials': ['ivs-never-dials'],
  'no-112-call': ['ivs-dials-112-during-tps'],
  'falls-back-to-112': ['ivs-no-fallback'],
  'start-at-once': ['psap-waits-for-initiation'],
  'start-after-initiation': ['psap-always-pulls'],
  'no-start': ['psap-always-pulls'],
  'initiation-stopped': ['ivs-endless-initiation'],
  'tone-at-once': ['psap-no-nec-tone'],
  'start-after-tone': ['psap-no-start'],
  'msd-received': ['ivs-no-msd'],
  'msd-decoded': ['ivs-garbled-msd', 'ivs-drops-msd'],
  'msd-identical': ['psap-swaps-coordinates'],
  'additional-data-identical': ['psap-drops-additional-data'],
  'msd-flag': ['ivs-wrong-activation-flag', 'ivs-no-test-flag'],
  acknowledged: ['psap-no-ack'],
  'msd-stopped': ['ivs-keeps-sending'],
  'transfer-time': ['psap-no-ack'],
  'voice-path': ['ivs-never-unmutes', 'ivs-mute-after-resend'],
  speech: ['psap-dead-headset', 'ivs-dead-speaker-after-resend', 'ivs-rejects-callback'],
  muted: ['ivs-talks-during-msd', 'psap-talks-during-msd'],
  'routed-at-once': ['psap-slow-routing'],
  'routed-after-t4': ['psap-slow-routing'],
  'all-voice': ['psap-dead-headset'],
  'all-msds': ['ivs-garbled-msd'],
  'mean-msd-time': ['ivs-garbled-msd'],
  'kpi-grade': ['ivs-garbled-msd', 'ivs-rejects-callback', 'ivs-drops-msd', 'psap-slow-operator'],
};

test.each(catalog.tests.map((description) => [description.id, description]))(
  'every verify and check step of %s is failed by some fault',
  (id, { steps }) => {
    const fails = (fault, number) =>
      failures(runWith(fault, id, SHORT_TIMERS)).some(({ step }) => step === number);
    const judged = steps.filter(({ type }) => type !== 'stimulus');
    const covered = judged.filter(({ number, expects }) =>
      BREAKERS[expects.at(-1).see].some((fault) => fails(fault, number)),
    );
    expect(covered.map(({ number }) => number)).toEqual(judged.map(({ number }) => number));
  },
);
