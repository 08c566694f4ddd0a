import {
  BUILT_IN_CATALOGS,
  currentCatalog,
  findTest,
  ORIGIN_WORDING,
  parseCatalog,
  withTest,
} from '#catalog';
import { catalogHash } from '#forms';
import * as lib from '../src';
import { smallCatalog } from '../../catalog/test/small-catalog';
import { AT, calls, device, event, issue, roundRobin, run, session } from './event';
import { testWith, workbench } from './tools';

const { textOf } = workbench();
const [first] = BUILT_IN_CATALOGS;
const [ivs, psap] = [device('IVS', 'a'), device('PSAP', 'b')];

const stepRow = (step, result) => ({
  entry: { type: 'step', step, result },
  at: AT,
  by: 'Tester',
  source: 'person',
});
const sheetOf = (catalog, testId, runs, technology = 'GSM') => ({
  technology,
  catalog,
  tests: [{ testId, runs }],
});
const everyKind = (of, sessions) => [
  lib.buildSessionReport(of, sessions[0], issue),
  lib.buildDeviceReport(of, sessions[0].devices[0], sessions, issue),
  lib.buildNamedEventReport(of, sessions, issue),
];
const textExports = (report) =>
  Promise.all(['csv', 'junit'].map(async (format) => String(await lib.exportReport(report, format))));

/** TD_BAS_15, whose step 5 is its objective from the second revision on. */
function withStep5(result, catalog, devices = [ivs, psap]) {
  const passed = run('TD_BAS_15', devices);
  return {
    ...passed,
    catalog,
    log: passed.log.map((row) => (row.entry.step === 5 ? stepRow(5, result) : row)),
  };
}

test('the same log is judged by the revision that it ran under', () => {
  const failedCheck = (catalog) => {
    const attempt = withStep5('fail', catalog);
    return catalog === first ? attempt : { ...attempt, log: attempt.log.slice(0, 5) };
  };
  const sheets = [
    sheetOf(currentCatalog, 'TD_BAS_15', [failedCheck(first)]),
    sheetOf(currentCatalog, 'TD_BAS_15', [failedCheck(currentCatalog)], 'UMTS'),
  ];
  const [ofSession, ofDevice, ofEvent] = everyKind(event, [session(ivs, psap, { sheets })]);
  expect(ofSession.sheets.map(({ tests }) => tests[0].outcome)).toEqual(['OK', 'NO']);
  expect(ofDevice.matrix.rows).toMatchObject([
    { cells: [first, currentCatalog].map((catalog) => ({ catalogHash: catalogHash(catalog) })) },
  ]);
  expect(ofEvent.results[0].tests).toMatchObject([{ totals: { OK: 1, NO: 1 } }]);
  expect(ofEvent.basis.catalogVersion).toBe('ts103428-1.2.1-r2, ts103428-1.2.1');
});

test('an earlier attempt keeps its own steps, and a corrected test is marked', () => {
  const original = findTest(currentCatalog, 'TD_BAS_01');
  const steps = original.steps.map((step) => ({ ...step, text: 'Corrected.' }));
  const corrected = parseCatalog(withTest(currentCatalog, { ...original, steps }));
  const runs = [currentCatalog, corrected].map((catalog) => ({ ...run('TD_BAS_01', [ivs, psap]), catalog }));
  const sheets = [sheetOf(corrected, 'TD_BAS_01', runs)];
  const {
    basis,
    sheets: [
      {
        tests: [reported],
      },
    ],
  } = lib.buildSessionReport(event, session(ivs, psap, { sheets }), issue);
  expect(reported.runs.map(({ steps, textOrigin }) => [steps?.[0].text, textOrigin])).toEqual([
    [original.steps[0].text, undefined],
    [undefined, 'changed'],
  ]);
  expect(basis.catalogs[0].standard).toBe('ETSI TS 103 428 V1.2.1, as changed by the organiser');
});

test('changed thresholds grade the calls, and mark the KPI and its test', () => {
  const thresholds = { highQuality: 90, standard: 80, basic: 70 };
  const kpis = currentCatalog.kpis.map((of) => (of.kpi === 1 ? { ...of, thresholds } : of));
  const report = lib.buildSessionReport(
    { ...event, catalog: { ...currentCatalog, kpis } },
    session(ivs, psap, { only: ['TD_PER_PSAP_02', 'TD_PER_PSAP_03'], calls: calls(20, { failed: 2 }) }),
    issue,
  );
  expect(report.kpis[0].kpis[0]).toMatchObject({ thresholds, grade: 'High Quality' });
  expect(report.basis.kpis.filter((of) => of.textOrigin).map((of) => of.kpi)).toEqual([1]);
  expect(report.sheets[0].tests.map((of) => of.textOrigin)).toEqual(['changed', undefined]);
});

test('under the first revision, even as a plain Catalog, a report has no field that came with catalogues', () => {
  const { version, standard, ifsItems, tests, readings } = first;
  const catalog = { version, standard, ifsItems, tests, readings };
  for (const report of everyKind({ ...event, catalog }, [session(ivs, psap, { calls: calls(3) })])) {
    expect(JSON.stringify(report)).not.toMatch(
      /"(catalogs|catalogHash|textOrigin|onlyIn|closedAsNA|doesNotApply)"/,
    );
    expect(report.basis).toMatchObject({ standard, catalogVersion: version });
  }
});

describe('a skipped main check', () => {
  const skipping = (of) => ({
    ...of,
    sheets: [sheetOf(currentCatalog, 'TD_BAS_15', [withStep5('skipped', undefined, of.devices)])],
  });
  const reports = everyKind(event, [skipping(session(ivs, psap))]);

  test('stands beside the verdict in JSON, CSV and JUnit', async () => {
    expect(reports[0].sheets[0].tests[0].runs[0]).toMatchObject({ outcome: 'OK', skippedChecks: [5] });
    expect(reports[2].results[0].totals).toMatchObject({ OK: 1, skippedChecks: 1 });
    for (const report of reports)
      for (const text of await textExports(report))
        expect(text).toMatch(
          /Step 5 was skipped|In 1 of 1 OK a check that is the test's objective was skipped/,
        );
  });

  testWith('pdftotext')('stands beside the verdict in the PDF', async () => {
    const [ofSession, ofDevice, ofEvent] = await Promise.all(
      reports.map(async (of) => textOf(await lib.draftPdf(of))),
    );
    expect(ofSession).toContain('Step 5 was skipped');
    expect(ofDevice).toContain('OK‡');
    expect(ofEvent).toContain('1‡');
  });

  test("is not counted in public where it is one company's", () => {
    const all = roundRobin(4, 4, () => ({ only: ['TD_BAS_15'] }));
    const counted = (skips) =>
      lib.buildEventReport(
        event,
        all.map((of, i) => (skips(i) ? skipping(of) : of)),
        issue,
      ).results[0].totals;
    expect(counted((i) => i < 4)).toMatchObject({ OK: 16 });
    expect(counted((i) => i < 4).skippedChecks).toBeUndefined();
    expect(counted((i) => (i + (i >> 2)) % 2 === 0).skippedChecks).toBe(8);
  });
});

describe("an organiser's own catalogue", () => {
  const thresholds = { highQuality: 80, standard: 80, basic: 80 };
  const catalog = {
    ...parseCatalog(smallCatalog()),
    kpis: [{ kpi: 3, title: 'Data ashore', clause: '', testId: 'H-1', unit: '%', formula: '', thresholds }],
  };
  const passed = { ...run('TD_BAS_01', [ivs, psap]), log: [stepRow(1, 'done'), stepRow(2, 'pass')] };
  const sheets = [sheetOf(catalog, 'H-1', [passed], 'SAT')];
  const reports = everyKind(event, [
    session(ivs, psap, { sheets, calls: calls(10, { failed: 1, technology: 'SAT' }) }),
  ]);

  test('gives its name, its KPIs alone, and marks to every report', async () => {
    for (const report of reports) {
      expect(report.kpis[0].kpis).toMatchObject([{ kpi: 3, grade: 'High Quality' }]);
      expect(report.event.timers).toEqual({});
      expect(JSON.stringify(report)).not.toMatch(/103 ?428|TD_/);
      for (const text of await textExports(report)) {
        expect(text).toContain(`harbour-1 (${catalogHash(catalog)})`);
        expect(text).toContain(ORIGIN_WORDING.added);
      }
    }
  });

  testWith('pdftotext')('is what the PDFs print', async () => {
    for (const report of reports) {
      const text = textOf(await lib.draftPdf(report));
      for (const words of ['Core', 'Data ashore', 'Written by the organiser', catalogHash(catalog)])
        expect(text).toContain(words);
      expect(text).not.toMatch(/103 428|KPI 1|NaN/);
    }
  });
});
