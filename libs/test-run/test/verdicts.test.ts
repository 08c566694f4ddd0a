import fc from 'fast-check';
import { currentCatalog, findTest } from '#catalog';
import { advance, ImpossibleEntry, passRemaining, remarksOf, replay, TestRun } from '#test-run';

const plain = {
  id: 'PLAIN',
  steps: ['stimulus', 'verify', 'check', 'verify'].map((type, i) => ({ number: i + 1, type })),
};
// Steps 1 to 6 are a call, 7 closes the loop, 8 is the grade.
const series = findTest(currentCatalog, 'TD_PER_PSAP_02');
const parallel = findTest(currentCatalog, 'TD_PER_PSAP_01');

const step = (number, result, more = {}) => ({ type: 'step', step: number, result, ...more });
const steps = (...results) => results.map((result, i) => step(i + 1, result));
const close = (verdict, reason = 'The slot ended') => ({ type: 'close', verdict, reason });
const results = (state) => state.steps.map(({ result }) => result);
const undo = { type: 'undo' };
const goodCall = steps('done', 'pass', 'pass', 'pass', 'done', 'pass');
const lostMsd = steps('done', 'pass', 'fail');
const again = step(7, 'done', { repeat: true });

describe('a plain test', () => {
  test('ends NO at a failed verify step, and skips the rest', () => {
    const state = replay(plain, steps('done', 'fail'));
    expect(state).toMatchObject({ verdict: 'NO', failedStep: 2, currentStep: null, allowed: [] });
    expect(results(state)).toEqual(['done', 'fail', 'skipped', 'skipped']);
  });

  test('keeps OK after a failed check, which becomes a finding', () => {
    const evidence = { expected: 'version 3', seen: 'version 2', at: 4.2 };
    const state = replay(plain, [...steps('done', 'pass'), step(3, 'fail', { evidence }), step(4, 'pass')]);
    expect(state).toMatchObject({ verdict: 'OK', findings: [{ step: 3, iteration: 1, evidence }] });
  });

  test('keeps OK after a step that broke a limit of ours, and tells that from a failed check', () => {
    const late = { expected: 'an answer', seen: 'after 40 s', finding: 'we allow 30 s' };
    const state = replay(plain, [
      step(1, 'done'),
      step(2, 'pass', { evidence: late }),
      step(3, 'fail', { evidence: late }),
      step(4, 'pass'),
    ]);
    expect(state.verdict).toBe('OK');
    expect(state.findings.map(({ step, limit }) => [step, limit])).toEqual([
      [2, 'we allow 30 s'],
      [3, undefined],
    ]);
    expect(remarksOf(state)).toEqual({ findings: [3], limitFindings: [{ step: 2, limit: 'we allow 30 s' }] });
  });

  test('lists its line-only steps for as long as their entries stand', () => {
    const evidence = { expected: 'speech', seen: 'speech', lineOnly: true };
    const log = ['done', 'pass', 'skipped', 'pass'].map((result, i) =>
      step(i + 1, result, i !== 1 && { evidence }),
    );
    expect(replay(plain, log)).toMatchObject({ verdict: 'OK', lineOnly: [1, 3, 4] });
    expect(replay(plain, [...log, undo, step(4, 'pass')])).toMatchObject({ verdict: 'OK', lineOnly: [1, 3] });
  });

  test.each(['NA', 'OT'])('can be closed as %s', (verdict) => {
    expect(advance(plain, steps('done'), close(verdict))).toMatchObject({
      verdict,
      reason: 'The slot ended',
    });
  });

  test('can be passed in one action, with or without its checks', () => {
    const begun = steps('done');
    const finish = (options) =>
      replay(plain, [...begun, ...passRemaining(plain, replay(plain, begun), options)]);
    expect(results(finish())).toEqual(['done', 'pass', 'pass', 'pass']);
    expect(results(finish({ checks: 'skipped' }))).toEqual(['done', 'pass', 'skipped', 'pass']);
  });
});

describe('a series', () => {
  test('goes on after a failed call, and the grade decides', () => {
    expect(replay(series, lostMsd)).toMatchObject({ verdict: null, currentStep: 7 });
    const log = [...lostMsd, again, ...goodCall, step(7, 'done')];
    expect(results(replay(series, log))).toEqual([
      'done',
      'pass',
      'fail',
      'pass',
      'done',
      'pass',
      'done',
      null,
    ]);
    expect(advance(series, log, step(8, 'pass'))).toMatchObject({ verdict: 'OK', iteration: 2 });
    expect(advance(series, log, step(8, 'fail'))).toMatchObject({
      verdict: 'NO',
      failedStep: 8,
      findings: [],
    });
  });

  test('of parallel calls ends NO after its checks, if any call failed', () => {
    const second = steps('done', 'done', 'pass', 'done', 'done', 'done');
    const log = [...steps('done', 'done', 'fail'), step(6, 'done', { repeat: true }), ...second];
    log.push(step(7, 'fail'), step(8, 'pass'));
    expect(replay(parallel, log).verdict).toBeNull();
    expect(advance(parallel, log, step(9, 'pass'))).toMatchObject({ verdict: 'NO', failedStep: 3 });
    expect(advance(parallel, log, close('OT')).verdict).toBe('NO');
  });

  test('of 1,000 calls can be taken entry by entry', () => {
    const run = new TestRun(series);
    for (let call = 1; call < 1000; call++) for (const entry of [...goodCall, again]) run.apply(entry);
    for (const entry of passRemaining(series, run.position)) run.apply(entry);
    expect(run.position).toMatchObject({ verdict: 'OK', iteration: 1000 });
    expect(run.state().history).toHaveLength(7001);
  });
});

describe('undo', () => {
  test('reopens a finished run, and the history keeps each row’s place in the log', () => {
    const state = replay(plain, [...steps('done', 'fail'), undo, step(2, 'pass')]);
    expect(state).toMatchObject({ verdict: null, currentStep: 3, failedStep: null });
    expect(state.history.map(({ index }) => index)).toEqual([0, 3]);
  });

  test('goes back into the call before', () => {
    expect(replay(series, [...goodCall, again, undo, undo])).toMatchObject({ iteration: 1, currentStep: 6 });
  });
});

test.each([
  ['another step', plain, [], step(2, 'pass'), /is at step 1/],
  ['a passed stimulus', plain, [], step(1, 'pass'), /stimulus step: it takes done or fail/],
  ['a skipped stimulus', plain, [], step(1, 'skipped'), /not skipped/],
  ['a skipped verify step', plain, steps('done'), step(2, 'skipped'), /verify step/],
  ['a skipped grade', series, [...goodCall, step(7, 'done')], step(8, 'skipped'), /KPI's grade/],
  ['a repeat outside a loop', plain, [], step(1, 'done', { repeat: true }), /closes no loop/],
  ['a failed repeat', series, goodCall, step(7, 'fail', { repeat: true }), /both fail and repeat/],
  ['a step after the verdict', plain, steps('done', 'fail'), step(3, 'pass'), /finished with NO/],
  ['NA after the verdict', plain, steps('done', 'fail'), close('NA'), /finished with NO/],
  ['NA without a reason', plain, [], close('NA', ' '), /needs a reason/],
  ['OK by decree', plain, [], close('OK'), /only as NA or OT/],
  ['an undo of nothing', plain, [step(1, 'done'), undo], undo, /no entry to undo/],
])('%s is refused, and changes nothing', (_, description, log, entry, message) => {
  const run = new TestRun(description, log);
  expect(() => run.apply(entry)).toThrow(ImpossibleEntry);
  expect(() => run.apply(entry)).toThrow(message);
  expect(run.state()).toEqual(replay(description, log));
});

test('any log leads where its standing entries alone lead, as plain JSON', () => {
  const moves = fc.array(fc.tuple(fc.nat(9), fc.boolean()), { maxLength: 80, size: 'max' });
  const property = fc.property(fc.constantFrom(...currentCatalog.tests), moves, (description, picks) => {
    const run = new TestRun(description);
    for (const [pick, repeat] of picks) {
      const { currentStep, allowed } = run.position;
      const loops = description.steps.some((s) => s.number === currentStep && s.repeatFrom);
      if (currentStep === null || (pick === 9 && currentStep > 1)) run.apply(undo);
      else
        run.apply(step(currentStep, allowed[pick === 8 ? 1 : 0], { repeat: loops && repeat && pick !== 8 }));
    }
    const { history, ...state } = JSON.parse(JSON.stringify(run.state()));
    const standing = history.map(({ entry }) => entry);
    expect(replay(description, standing)).toMatchObject(state);
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test('a step that was line only or had a finding in any round of a series is named once', () => {
  const evidence = { expected: 'speech', seen: 'speech', lineOnly: true, finding: 'it was faint' };
  const round = (...marked) => [
    ...goodCall.map((entry) => (marked.includes(entry.step) ? { ...entry, evidence } : entry)),
    again,
  ];
  expect(remarksOf(replay(series, [...round(6), ...round(4, 6), ...round()]))).toEqual({
    findings: [],
    lineOnly: [4, 6],
    limitFindings: [6, 4].map((step) => ({ step, limit: 'it was faint' })),
  });
});
