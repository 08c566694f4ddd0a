import fc from 'fast-check';
import { buildEventReport, buildNamedEventReport, Shares } from '#report';
import { AT, calls, device, event, issue, roundRobin, session } from './event';

const only = ['TD_BAS_01', 'TD_BAS_04'];
const build = (sessions) => buildEventReport(event, sessions, issue);
const totalsOf = (report, id) => report.results[0].tests.find((test) => test.id === id).totals;

test('no name, id, version, time or text of a session is in the report', () => {
  const comments = [{ by: 'Tester One', at: AT, text: 'Remark' }];
  const report = build(
    roundRobin(3, 3, (i) => ({ only, fail: i === 0 ? ['TD_BAS_04'] : [], calls: calls(9), comments })),
  );
  expect(JSON.stringify(report)).not.toMatch(
    /Vendor-|Unit-|device-|session-|hw-|sw-|Tester|Remark|Bench|Seen twice|T09:30/,
  );
  expect(totalsOf(report, 'TD_BAS_04')).toMatchObject({ OK: 6, NO: 3 });
  expect(report.participation).toEqual({ companies: 6, ivs: 3, psaps: 3, sessions: 9 });
});

test('the report is the same whichever vendor it was that failed', () => {
  const failing = (culprit) =>
    build(
      roundRobin(3, 3, (i) => ({
        only,
        fail: i === culprit ? only : [],
        calls: calls(20, { failed: i === culprit ? 5 : 0 }),
      })),
    );
  expect(failing(0)).toEqual(failing(2));
});

test.each([
  [10, 1],
  [10, 2],
  [2, 10],
])('with %i IVS and %i PSAP companies everything is withheld', (ivs, psaps) => {
  const report = build(roundRobin(ivs, psaps, () => ({ only, calls: calls(5) })));
  expect(JSON.stringify([report.results, report.kpiSpread])).not.toMatch(/"OK"|"value"|"median"/);
});

test("a company's several devices count as one company", () => {
  const psaps = [0, 1, 2].map((n) => device('PSAP', `p${n}`, { company: 'Only' }));
  const sessions = [0, 1, 2].flatMap((n) =>
    psaps.map((psap) => session(device('IVS', `i${n}`), psap, { only })),
  );
  expect(build(sessions).results[0].totals).toBeNull();
});

test('a test that few ran cannot be recovered from the sums', () => {
  const sessions = roundRobin(4, 3, (_, p) => ({
    only: p === 0 ? only : ['TD_BAS_01'],
    fail: ['TD_BAS_04'],
  }));
  const report = build(sessions);
  expect(totalsOf(report, 'TD_BAS_04')).toBeNull();
  expect(report.results[0].totals).toEqual(totalsOf(report, 'TD_BAS_01'));
  expect(report.results[0].groups[0].totals).toEqual(totalsOf(report, 'TD_BAS_01'));
  expect(totalsOf(buildNamedEventReport(event, sessions, issue), 'TD_BAS_04').NO).toBe(4);
});

test('companies to which a test did not apply give no cover', () => {
  const sessions = roundRobin(3, 3, () => ({ only })).map(({ devices: [ivs] }, n) =>
    session(ivs, device('PSAP', `p${n % 3}`, { ifs: n % 3 ? { PSAP_PUSH: 'N' } : {} }), {
      only: ['TD_BAS_02'],
    }),
  );
  expect(totalsOf(build(sessions), 'TD_BAS_02')).toBeNull();
});

test('a KPI that one company dominates is withheld', () => {
  const report = build(roundRobin(3, 3, (i) => ({ only, calls: calls(i === 0 ? 500 : 5) })));
  expect(report.kpiSpread[0].kpis[0]).toEqual({ kpi: 1, pooled: null, quartiles: null });
});

test('KPIs pool the calls, and their spread shows neither the best nor the worst pair', () => {
  const report = build(
    roundRobin(3, 3, (i, p) => ({
      only,
      calls: i + p === 0 ? calls(10, { failed: 10, blockedSeconds: 19 }) : calls(30),
    })),
  );
  const [first, , , , blocking] = report.kpiSpread[0].kpis;
  expect(first).toMatchObject({
    pooled: { value: 96, n: 250 },
    quartiles: { pairs: 9, lower: 100, upper: 100 },
  });
  expect(JSON.stringify(blocking)).not.toMatch(/:19\./);
});

test('practice stays out, and results with a simulator stand apart', () => {
  const real = roundRobin(3, 3, () => ({ only }));
  const simulator = device('PSAP', 'sim', { company: null, simulated: true });
  const filled = [0, 3, 6].map((n) => session(real[n].devices[0], simulator, { only }));
  const practice = session(real[0].devices[0], simulator, {
    only,
    fail: only,
    practice: true,
    approvals: [],
  });
  const report = build([...real, ...filled, practice]);
  expect(report.status).toBe('final');
  expect(report.results.map(({ origin, totals }) => [origin, totals.OK, totals.NO])).toEqual([
    ['real', 18, 0],
    ['simulated', 6, 0],
  ]);
});

test('a growing total hides every company just when no reader finds one in over 80 % of the rest', () => {
  const sum = (items) => items.reduce((total, { weight }) => total + weight, 0);
  const companies = [0, 1, 2, 3, 4, 5, 6];
  const hides = (items) =>
    [null, ...companies].every((reader) => {
      const rest = items.filter(({ ids }) => !ids.includes(reader));
      return companies.every((id) => sum(rest.filter(({ ids }) => ids.includes(id))) <= 0.8 * sum(rest));
    });
  const item = fc.record({
    ids: fc.subarray(companies, { minLength: 1, maxLength: 3 }),
    weight: fc.integer({ min: 1, max: 30 }),
  });
  const seen = new Set();
  const property = fc.property(fc.array(item, { maxLength: 12 }), (items) => {
    const shares = new Shares();
    items.forEach(({ ids, weight }, index) => {
      shares.add({ weight, devices: ids.map((id) => ({ id: `d${id}`, company: { id: `c${id}` } })) });
      seen.add(shares.hideEveryCompany());
      expect(shares.hideEveryCompany()).toBe(hides(items.slice(0, index + 1)));
    });
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
  expect(seen.size).toBe(2);
});
