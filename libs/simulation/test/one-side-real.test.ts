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
      // A SIP trunk does not carry the emergency category.
      const far = network.dial(
        { ...setup, category: undefined },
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

/** Each side runs the test, or its own `test`, on its own network. To each the other is a real device. */
function overTrunk(testId, { IVS = {}, PSAP = {}, ...common }, eachTick = () => undefined) {
  const [ivs, psap] = Object.entries({ IVS, PSAP }).map(([role, own]) => {
    const network = new Network({ simulated: [role], ...common, ...own });
    const side = { network, entries: [], records: [], questions: [] };
    side.script = new TestScript(network, findTest(catalog, own.test ?? testId), {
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

test("a real device's silence is a question, until someone has been heard there", () => {
  const { psap } = overTrunk('TD_BAS_03', { IVS: { faults: ['ivs-never-unmutes'] } });
  expect([failures(psap), psap.script.question.step]).toEqual([[], 5]);
  const later = { IVS: { faults: ['ivs-mute-after-resend'] } };
  expect(failures(overTrunk('TD_BAS_05', later).psap)).toMatchObject([{ step: 9 }]);
});

test("a real device's fault that shows on the line fails its step", () => {
  const { psap } = overTrunk('TD_BAS_04', { IVS: { faults: ['ivs-stale-message-id'] } });
  expect(failures(psap)).toMatchObject([
    { step: 8, evidence: { seen: expect.stringContaining('message identifier 1') } },
  ]);
});

test('a real PSAP that does not wait for the initiation signal fails, once a person has set it to', () => {
  const settings = { PSAP: { faults: ['psap-always-pulls'] }, IVS: { unattended: false } };
  const { ivs } = overTrunk('TD_BAS_02', settings, ({ ivs: { script } }) => {
    if (script.question?.step === 1) script.accept({ type: 'step', step: 1, result: 'done' });
  });
  const { events } = ivs.network.trace.calls[0];
  expect(failures(ivs)).toMatchObject([{ step: 3 }]);
  expect(events.find(({ type }) => type === 'PUSH' || type === 'START').type).toBe('START');
});

describe('a healthy device that nobody has set up for the test', () => {
  const plain = (role, like) => ({ [role]: { test: like } });

  test.each([
    ['TD_ADV_IVS_01', 3, 'off the hook'],
    ['TD_ADV_IVS_02', 3, 'left to ring'],
    ['TD_BAS_02', 3, 'push mode'],
    ['TD_BAS_09', 2, 'no modem free'],
    ['TD_BAS_16', 2, 'send the tone'],
    ['TD_BAS_17', 4, 'send the tone'],
  ])('is not failed as a PSAP in %s', (id, step, setUp) => {
    const { ivs } = overTrunk(id, plain('PSAP', 'TD_BAS_03'));
    expect([failures(ivs), ivs.script.question]).toMatchObject([
      [],
      { step, evidence: { seen: expect.stringContaining(setUp) } },
    ]);
  });

  test.each([
    ['TD_BAS_04', 'TD_BAS_06', 7, 'ended the call before that'],
    ['TD_BAS_07', 'TD_BAS_04', 8, 'it was told to'],
  ])('is not failed as a PSAP in %s for what it does in %s', (id, like, step, seen) => {
    const { ivs } = overTrunk(id, plain('PSAP', like));
    expect([failures(ivs), ivs.script.question]).toMatchObject([
      [],
      { step, evidence: { seen: expect.stringContaining(seen) } },
    ]);
  });

  test.each([
    ['TD_BAS_11', 3, 'a manual eCall was triggered'],
    ['TD_BAS_12', 3, 'a test call was triggered'],
    ['TD_BAS_15', 5, 'set to version 2'],
    ['TD_ADV_PSAP_03', 3, 'set to send some'],
    ['TD_BAS_06', 5, 'the IVS ended the call before that'],
  ])('is not failed as an IVS in %s', (id, step, setUp) => {
    const { psap } = overTrunk(id, plain('IVS', 'TD_BAS_03'));
    expect([failures(psap), psap.script.question]).toMatchObject([
      [],
      { step, evidence: { seen: expect.stringContaining(setUp) } },
    ]);
  });
});

test('what only the line showed is marked, and what our own side showed is not', () => {
  const { ivs, psap } = overTrunk('TD_BAS_01', {});
  const marked = ({ entries }) =>
    entries.filter(({ evidence }) => evidence?.lineOnly).map(({ step }) => step);
  expect([marked(ivs), marked(psap)]).toEqual([[5, 6], [6]]);
});

test('an IVS that cannot mute is heard before our PSAP asks for the MSD', () => {
  const { psap } = overTrunk('TD_BAS_13', { IVS: { ivs: { ...forms.ivs, IVS_speech_mute: 'N' } } });
  expect(failures(psap)).toMatchObject([{ step: 5, evidence: { seen: 'speech on the uplink' } }]);
});

test('an IVS that lets T3 end its initiation signal does not pass for one that obeys START', () => {
  const { psap } = overTrunk('TD_BAS_01', { IVS: { test: 'TD_BAS_03', faults: ['ivs-initiates-until-t3'] } });
  expect(psap.script.question).toMatchObject({
    step: 3,
    evidence: { seen: expect.stringContaining('went on') },
  });
});

test('a call of KPI 3 in which nobody speaks is logged, and says nothing of voice', () => {
  const { psap } = overTrunk('TD_PER_PSAP_04', {
    calls: 1,
    IVS: { test: 'TD_BAS_04', faults: ['ivs-never-unmutes'] },
  });
  expect([psap.script.position.verdict, psap.records]).toMatchObject([
    'OK',
    [{ msd: 'ok', voiceUntried: true, blockedSeconds: null }],
  ]);
});

test.each([
  ['PSAP', { link: 2, application: 5 }, { acknowledgements: 2.8, jitterBuffer: 0.1 }],
  ['PSAP', { link: 0, application: 3 }, { acknowledgements: 1.2, jitterBuffer: 0.1 }],
  ['IVS', { link: 2, application: 5 }, { acknowledgements: 0, jitterBuffer: 0.2 }],
])('our %s, with %j, states its own part of the blocked time', (role, acks, ownSeconds) => {
  const sides = overTrunk('TD_PER_PSAP_06', { calls: 1, acks, jitterSeconds: 0.1 });
  expect(sides[role.toLowerCase()].records).toMatchObject([{ ownSeconds }]);
});

test.each([
  ['keeps to the window', { windowSeconds: 30 }, 2],
  ['stops calling early', { calls: 1 }, 1],
])('a series with a time window ends on both sides when the IVS %s', (_, IVS, rounds) => {
  const { ivs, psap } = overTrunk('TD_PER_PSAP_02', { IVS, PSAP: { calls: 1, windowSeconds: 30 } });
  for (const { script, records } of [ivs, psap])
    expect([script.position.verdict, records.length]).toEqual(['OK', rounds]);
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
