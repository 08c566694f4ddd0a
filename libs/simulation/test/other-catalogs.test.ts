import { currentCatalog } from '#catalog';
import { act, catalogOf, play, see } from './own-catalog';
import { failures } from './simulate';

test('a catalogue without IFS items gets simulators that can do everything', () => {
  expect(play(catalogOf([act('trigger'), see('msd-identical')], {}, { ifsItems: [] })).verdict).toBe('OK');
});

test('an IFS item of any name sets the switch that it names', () => {
  const item = { id: 'AGAIN', role: 'IVS', number: 1, status: 'o', title: 'Redials' };
  const catalog = catalogOf(
    [act('go-busy'), act('trigger'), see('redial')],
    { setup: { telephone: 'PSAP' } },
    { ifsItems: [{ ...item, feature: 'IVS_auto_redial' }] },
  );
  expect(['Y', 'N'].map((AGAIN) => play(catalog, { ivs: { AGAIN } }).verdict)).toEqual(['OK', 'NO']);
});

describe("a series is graded by its catalogue's thresholds and its test's least grade", () => {
  const graded = (thresholds, leastGrade) =>
    play(
      catalogOf(
        [
          act('trigger'),
          see('speech'),
          act('repeat', {}, { repeatFrom: 1 }),
          see('kpi-grade', {}, { type: 'check' }),
        ],
        { kpi: 5, leastGrade },
        { kpis: [{ ...currentCatalog.kpis[4], testId: 'H-1', thresholds }] },
      ),
    );
  const mild = { highQuality: 1, standard: 2, basic: 20 };

  test('Basic passes by default', () => {
    expect(graded(mild)).toMatchObject({ verdict: 'OK', records: [{ msd: 'ok' }] });
  });

  test.each([
    [{ ...mild, basic: 3 }, undefined, 'Basic', 'Sub-Standard'],
    [mild, 'Standard', 'Standard', 'Basic'],
  ])('%j with %s fails', (thresholds, leastGrade, wanted, got) => {
    expect(failures(graded(thresholds, leastGrade))).toMatchObject([
      {
        evidence: {
          expected: `KPI 5 of grade ${wanted} or better`,
          seen: expect.stringContaining(`: ${got}`),
        },
      },
    ]);
  });
});
