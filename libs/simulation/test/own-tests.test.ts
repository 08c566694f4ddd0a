// Tests that an organiser could write from the known words, in orders that the standard never uses.
import fc from 'fast-check';
import { BUILT_IN_CATALOGS } from '#catalog';
import { InputError } from '#errors';
import { simulateTests } from '#simulation';
import { fuzzRuns } from '../../errors/test/fuzzing';
import { act, catalogOf, play, requestFor, see } from './own-catalog';

const known = BUILT_IN_CATALOGS.flatMap(({ kit, tests }) => (kit === 'in-band' ? tests : []));
const distinct = (values) => [...new Map(values.map((value) => [JSON.stringify(value), value])).values()];
const steps = known.flatMap((test) => test.steps);
const ACTIONS = distinct(steps.flatMap(({ action }) => action ?? []));
const OBSERVATIONS = distinct(steps.flatMap(({ expects }) => expects ?? [])).filter(
  (what) => what.see !== 'kpi-grade',
);
const SETUPS = distinct(known.map(({ setup }) => setup ?? {}));

/** So that the hours of T2 and T9, and a failed transfer, cost little. */
const timers = { T2: 40, T7: 6, T8: 6, T9: 20, T10: 30 };

function outcomeOf(catalog, settings = {}) {
  try {
    return play(catalog, { timers, ...settings });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { refusal: error.message };
  }
}

const stimulus = fc.constantFrom(...ACTIONS).map((action) => ({ type: 'stimulus', action }));
const judged = fc.record({
  // A failed check lets the run go on, and so reach stranger places.
  type: fc.constantFrom('check', 'check', 'verify'),
  expects: fc.array(fc.constantFrom(...OBSERVATIONS), { minLength: 1, maxLength: 2 }),
});
const anyTest = fc
  .record({
    opening: fc.constantFrom([act('trigger')], [act('trigger'), see('established')], []),
    body: fc.array(fc.oneof(stimulus, judged), { minLength: 1, maxLength: 5 }),
    closing: fc.option(stimulus, { freq: 2 }),
    last: judged,
    setups: fc.array(fc.constantFrom(...SETUPS), { maxLength: 2 }),
    parallel: fc.constantFrom(false, false, false, true),
  })
  .map(({ opening, body, closing, last, setups, parallel }) => ({
    steps: [...opening, ...body, ...(closing ? [{ ...closing, repeatFrom: 1 }] : []), last],
    more: { setup: Object.assign({}, ...setups), parallel },
  }));

test('any test of known words ends in a verdict, or says why it needs a person', () => {
  fc.assert(
    fc.property(anyTest, ({ steps, more }) => {
      const { verdict, refusal, records = [] } = outcomeOf(catalogOf(steps, more), { calls: 2 });
      expect(verdict ?? refusal).toMatch(/^(OK|NO)$|^H-1 needs a person at step \d+: (?!every timer)/);
      const ecalls = records
        .filter(({ kind, callId }) => kind === 'ecall' && callId)
        .map(({ callId }) => callId);
      expect(ecalls).toEqual([...new Set(ecalls)]);
    }),
    fuzzRuns(30),
  );
});

describe('an observation with nothing to observe never passes', () => {
  const passing = (before, setup, observations = OBSERVATIONS) =>
    observations
      .filter((what) => {
        const { steps = [] } = outcomeOf(
          catalogOf([...before, { type: 'verify', expects: [what] }], { setup }),
        );
        return steps.at(-1)?.result === 'pass';
      })
      .map((what) => what.see);

  test('before any call', () => {
    expect(passing([], {})).toEqual([]);
  });

  test('with the IVS switched off', () => {
    expect(passing([act('trigger')], { ecallOnly: true })).toEqual([]);
  });

  test('of the modem or the radio, on a call from a telephone', () => {
    const ofTheIvs = OBSERVATIONS.filter((what) => /msd|initiation|acknowledged|regist/.test(what.see));
    expect(passing([act('trigger')], { telephone: 'IVS' }, ofTheIvs)).toEqual([]);
  });

  test('on a call that an earlier step made', () => {
    // The IVS is still in its first call, and makes no second one.
    const ofACall = [{ see: 'established' }, { see: 'msd-received' }, { see: 'speech' }];
    expect(passing([act('trigger'), see('speech'), act('trigger')], {}, ofACall)).toEqual([]);
  });
});

test("one vehicle's call is not the redial of another", () => {
  const catalog = catalogOf([act('trigger'), see('redial')], { parallel: true });
  expect(outcomeOf(catalog, { timers: { T2: 10 } }).verdict).toBe('NO');
});

test('a step that mixes a series with a call is judged on both', () => {
  const last = { type: 'verify', expects: [{ see: 'all-msds' }, { see: 'msd-received' }] };
  const catalog = catalogOf([act('trigger'), act('repeat', {}, { repeatFrom: 1 }), last]);
  expect(outcomeOf(catalog).entries.at(-1)).toMatchObject({
    result: 'fail',
    evidence: { seen: 'no call attempt' },
  });
});

const hangUp = act('clear-down', { by: 'network' });

test.each([
  ['a hang-up straight after the trigger', [act('trigger'), hangUp, see('cleared')]],
  [
    'a request straight after the trigger',
    [act('trigger'), act('request-msd'), see('msd-decoded', { messageIdentifier: 2 })],
  ],
  [
    'a second eCall of another kind',
    [
      act('trigger'),
      see('speech'),
      hangUp,
      act('trigger', { activation: 'manual' }),
      see('msd-flag', { field: 'automaticActivation', value: false }),
    ],
  ],
])('healthy simulators pass %s', (_, steps) => {
  expect(play(catalogOf(steps)).verdict).toBe('OK');
});

test.each([
  [[hangUp], 'no call is up'],
  [[act('request-msd')], 'no call is up'],
  [[act('call-back')], 'no number is known'],
  [[act('go-busy')], 'go-busy needs a telephone'],
  [[act('await-initiation')], 'no PSAP in push mode'],
  [[act('trigger'), { ...hangUp, side: 'IVS' }], 'clear-down is an action of the PSAP'],
  [[act('trigger'), see('cleared')], 'no step has cleared the call down'],
  [[act('trigger'), see('all-msds')], 'only a series'],
])('what nobody can do or see is not recorded (%#)', (steps, why) => {
  expect(outcomeOf(catalogOf([...steps, see('established')])).refusal).toMatch(
    new RegExp(`^H-1 needs a person at step ${steps.length}: .*${why}`),
  );
});

test('the pool says so too', async () => {
  const run = simulateTests([requestFor(catalogOf([hangUp, see('cleared')]))]);
  await expect(run).rejects.toThrow(InputError);
  await expect(run).rejects.toThrow('H-1 needs a person at step 1');
});
