import { catalogFor, currentCatalog, findTest } from '#catalog';
import { describeRemarks, passRemaining, remarksOf, replay, verdictLabel } from '#test-run';

function stateWith(catalog, id, number, result) {
  const test = findTest(catalog, id);
  const entries = passRemaining(test, { currentStep: 1 });
  entries[number - 1].result = result;
  const upToIt = replay(test, entries.slice(0, number));
  return upToIt.verdict ? upToIt : replay(test, entries);
}

describe.each([
  ['TD_BAS_15', 5],
  ['TD_BAS_18', 5],
  ['TD_ADV_PSAP_03', 3],
  ['TD_PER_PSAP_01', 7],
  ['TD_PER_PSAP_01', 8],
])('%s step %i is what the test is for', (id, step) => {
  test('a failure gives NO', () => {
    expect(stateWith(currentCatalog, id, step, 'fail')).toMatchObject({
      verdict: 'NO',
      failedStep: step,
      findings: [],
    });
  });

  test('a skip is shown beside the verdict', () => {
    const state = stateWith(currentCatalog, id, step, 'skipped');
    expect(verdictLabel(state.verdict, state.lineOnly, state.skippedChecks)).toBe('OK, main check skipped');
    expect(describeRemarks(remarksOf(state))).toEqual([expect.stringContaining(`Step ${step} was skipped`)]);
  });

  test('a run under the first revision keeps its OK', () => {
    const first = catalogFor('ts103428-1.2.1');
    expect(stateWith(first, id, step, 'fail')).toMatchObject({ verdict: 'OK', findings: [{ step }] });
    expect(remarksOf(stateWith(first, id, step, 'skipped'))).toEqual({ findings: [] });
  });
});
