import { BUILT_IN_CATALOGS, currentCatalog, findTest } from '#catalog';
import { replay } from '#test-run';
import { failures, SHORT_TIMERS, simulate } from './simulate';

test.each([
  ['TD_BAS_15', 'ivs-garbled-msd', 5],
  ['TD_BAS_18', 'ivs-garbled-msd', 5],
  ['TD_ADV_PSAP_03', 'psap-drops-additional-data', 3],
  ['TD_PER_PSAP_01', 'ivs-no-msd', 8],
  ['TD_BAS_03', 'psap-no-alack', 5],
  ['TD_BAS_05', 'psap-no-alack', 5],
])('%s with %s is NO at step %i, where the first revision says OK', (id, fault, step) => {
  const settings = { faults: [fault], timers: SHORT_TIMERS };
  const { entries } = simulate(id, settings);
  expect(replay(findTest(currentCatalog, id), entries)).toMatchObject({ verdict: 'NO', failedStep: step });
  expect(simulate(id, { ...settings, catalogVersion: BUILT_IN_CATALOGS[0].version }).verdict).toBe('OK');
});

test('in TD_ADV_PSAP_01 a START is a finding, and no failure', () => {
  const result = simulate('TD_ADV_PSAP_01', { faults: ['psap-always-pulls'] });
  expect([result.verdict, failures(result)]).toEqual(['OK', []]);
  expect(replay(findTest(currentCatalog, 'TD_ADV_PSAP_01'), result.entries).findings).toMatchObject([
    { step: 3, limit: expect.stringContaining('START') },
  ]);
});
