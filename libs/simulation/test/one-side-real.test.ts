import { currentCatalog as catalog, findTest, timersWith } from '#catalog';
import { Network } from '#endpoints';
import { BUILTIN_PROFILE } from '#modem';
import { TestScript } from '#simulation';
import { failures, forms, SHORT_TIMERS } from './simulate';

/** Hands each call that one network cannot place to the other, as a trunk would. */
function trunkTo(network) {
  return {
    incoming(setup, near) {
      const [out, back] = [new Int16Array(160), new Int16Array(160)];
      const party = (own, other, sent, received) => ({
        signal({ type, cause }) {
          if (type === 'ringing') other().ring();
          if (type === 'answered') other().answer();
          if (type === 'cleared') for (const leg of [other(), own()]) leg.hangUp(cause);
        },
        process(input, output) {
          sent.set(input);
          output.set(received);
        },
      });
      const far = network.dial(
        setup,
        party(
          () => far,
          () => near,
          back,
          out,
        ),
      );
      return party(
        () => near,
        () => far,
        out,
        back,
      );
    },
  };
}

/** Each side runs the test on its own network, and to each the other is a real device. */
function overTrunk(testId, { IVS = {}, PSAP = {}, ...common }, eachTick = () => undefined) {
  const [ivs, psap] = Object.entries({ IVS, PSAP }).map(([role, own]) => {
    const network = new Network({ simulated: [role], ...common, ...own });
    const side = { network, entries: [], records: [], questions: [] };
    side.script = new TestScript(network, findTest(catalog, testId), {
      ...forms,
      calls: 2,
      parallel: 2,
      unattended: true,
      ...common,
      ...own,
      onEntry: (entry) => side.entries.push(entry),
      onRecord: (record) => side.records.push(record),
      onQuestion: (question) => side.questions.push(question),
    });
    return side;
  });
  ivs.network.gateway = trunkTo(psap.network);
  psap.network.gateway = trunkTo(ivs.network);
  const busy = ({ script }) => !script.finished && !script.question;
  do {
    for (const side of [ivs, psap]) {
      side.script.tick();
      side.network.tick();
    }
    eachTick({ ivs, psap });
  } while ((busy(ivs) || busy(psap)) && ivs.network.clock.now < 400);
  return { ivs, psap };
}

const ON_THE_LINE = catalog.tests
  .map(({ id }) => id)
  .filter((id) => /BAS|ADV_IVS_0[12]|PER/.test(id) && id !== 'TD_BAS_09');

test.each(ON_THE_LINE)('unattended, either side settles %s from the line', (id) => {
  const { ivs, psap } = overTrunk(id, {});
  expect([failures(ivs), failures(psap), ivs.questions, psap.questions]).toEqual([[], [], [], []]);
  expect([ivs.script.position.verdict, psap.script.position.verdict]).toEqual(['OK', 'OK']);
});

test('unattended, a check that needs the far screen is skipped, never passed', () => {
  const { ivs, psap } = overTrunk('TD_BAS_01', {});
  for (const { entries } of [ivs, psap])
    expect(entries.find(({ step }) => step === 6).result).toBe('skipped');
});

test('with a person there, what only the far side knows is asked, and the run goes on from the answer', () => {
  const { psap } = overTrunk('TD_BAS_01', { PSAP: { unattended: false } }, ({ psap: { script } }) => {
    if (script.question) script.accept({ type: 'step', step: script.question.step, result: 'pass' });
  });
  expect(psap.questions).toMatchObject([
    { step: 6, evidence: { seen: 'only the IVS knows what it meant to send' } },
  ]);
  expect(psap.script.position.verdict).toBe('OK');
});

test("a real device's silence is a question, unless nobody is there to ask", () => {
  const silent = { IVS: { faults: ['ivs-never-unmutes'] } };
  expect(failures(overTrunk('TD_BAS_03', silent).psap)).toMatchObject([{ step: 5 }]);
  const { psap } = overTrunk('TD_BAS_03', { ...silent, PSAP: { unattended: false } });
  expect([failures(psap), psap.script.question.step]).toEqual([[], 5]);
});

test("a real device's fault that shows on the line fails its step", () => {
  const { psap } = overTrunk('TD_BAS_04', { IVS: { faults: ['ivs-stale-message-id'] } });
  expect(failures(psap)).toMatchObject([
    { step: 8, evidence: { seen: expect.stringContaining('message identifier 1') } },
  ]);
});

test('a real PSAP that does not wait for the initiation signal fails, however long its START takes to arrive', () => {
  const { ivs } = overTrunk('TD_BAS_02', { PSAP: { faults: ['psap-always-pulls'] } });
  const { events, answeredAt } = ivs.network.trace.calls[0];
  expect(failures(ivs)).toMatchObject([{ step: 3 }]);
  expect(events.filter(({ type, at }) => type === 'PUSH' && at < answeredAt + 2)).toEqual([]);
});

test('a stimulus that a person ticks off early still starts the wait for its effect', () => {
  const { ivs } = overTrunk('TD_BAS_04', {}, ({ ivs: { script } }) => {
    if (script.position.currentStep === 7) script.accept({ type: 'step', step: 7, result: 'done' });
  });
  expect(ivs.entries.map(({ step }) => step)).toEqual([1, 2, 3, 4, 5, 6, 8]);
  expect(ivs.script.position.verdict).toBe('OK');
});

describe('other coding tables than the builtin ones', () => {
  const timers = timersWith(SHORT_TIMERS);
  const profile = {
    ...BUILTIN_PROFILE,
    name: 'other',
    open: ['interleaverDirection'],
    interleaver: [...BUILTIN_PROFILE.interleaver].reverse(),
    scrambler: [...BUILTIN_PROFILE.scrambler].reverse(),
  };

  test.each(['IVS', 'PSAP'])('at the %s fail neither side, while they are not confirmed', (role) => {
    for (const side of Object.values(overTrunk('TD_BAS_03', { timers, [role]: { profile } }))) {
      expect(failures(side)).toEqual([]);
      expect(side.questions).toMatchObject([
        { step: 3, evidence: { seen: expect.stringContaining('mismatch') } },
      ]);
    }
  });
});
