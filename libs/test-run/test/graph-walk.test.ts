import { getShortestPaths } from 'xstate/graph';
import { currentCatalog } from '#catalog';
import { compile, passRemaining, replay } from '#test-run';

const events = ['done', 'pass', 'fail', 'skipped', 'repeat', 'NA', 'OT'].map((type) => ({ type }));

function entryFor(state, type) {
  if (type === 'NA' || type === 'OT') return { type: 'close', verdict: type, reason: 'stated' };
  const step = Number(state.value.replace('step', ''));
  return { type: 'step', step, ...(type === 'repeat' ? { result: 'done', repeat: true } : { result: type }) };
}

test('the catalogue has 33 tests to walk', () => expect(currentCatalog.tests).toHaveLength(33));

describe.each(currentCatalog.tests.map((description) => [description.id, description]))(
  '%s',
  (_, description) => {
    test('every state can be reached, and the log of each path replays to that state', () => {
      const machine = compile(description);
      const paths = getShortestPaths(machine, { events });
      expect(new Set(paths.map(({ state }) => state.value))).toEqual(new Set(Object.keys(machine.states)));

      for (const { state, steps } of paths) {
        const log = steps.slice(1).map(({ event }, i) => entryFor(steps[i].state, event.type));
        const run = replay(description, log);
        expect(run.verdict ?? `step${run.currentStep}`).toBe(state.value);
        // No dead end, and nothing but a failure on record keeps a run from OK.
        const finished = replay(description, [...log, ...passRemaining(description, run)]);
        expect(finished.verdict).toBe(run.verdict ?? (run.failedStep === null ? 'OK' : 'NO'));
      }
    });

    test('a failure at each step gives the verdict of its type', () => {
      const clean = passRemaining(description, replay(description, []));
      const verdicts = description.steps.map((_, i) => {
        const log = [...clean.slice(0, i), { ...clean[i], result: 'fail' }];
        return replay(description, [...log, ...passRemaining(description, replay(description, log))]).verdict;
      });
      const expected = description.steps.map(({ type }, i) => {
        if (type === 'stimulus') return 'NO';
        if (type === 'verify') return description.kpi ? 'OK' : 'NO';
        return description.steps[i].decisive || (description.kpi && i === description.steps.length - 1)
          ? 'NO'
          : 'OK';
      });
      expect(verdicts).toEqual(expected);
    });
  },
);
