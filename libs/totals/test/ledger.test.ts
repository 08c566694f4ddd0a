import fc from 'fast-check';
import {
  hidesEveryCompany,
  Ledger,
  LedgerReader,
  nextRound,
  publicationOf,
  roundOfEarlierReport,
} from '#totals';
import { kpiFigure, PROGRESS, testFigure } from '../src/ledger/figure';
import { changesBetween } from '../src/ledger/steps';
import { exposed } from './solver';

const IVS = ['a', 'b', 'c', 'd', 'e'];
const PSAPS = ['v', 'w', 'x', 'y', 'z'];
const devicesOf = (companies) => companies.map((id) => ({ id, company: { id } }));
const failuresIn = (letters = '') => letters.replace(/[^N]/g, '').length;

/** An event in memory. It keeps the ledger as it is stored. */
function openEvent() {
  const ledger = new Ledger();
  const reader = new LedgerReader(ledger);
  const sessions = [];
  let clock = 0;
  const counted = () => sessions.filter(({ annulled }) => !annulled);
  const event = {
    ledger,
    sessions,
    /** Approves a session with these results, in place of any that it had. */
    settle(session, { common = 'O', rare = '', calls = 10, timed = calls, failed = 0 } = {}) {
      const { id, companies, version } = Object.assign(session, { version: session.version + 1 });
      const rate = { n: calls, total: calls - Math.min(calls, failed) };
      const blocked = { n: Math.min(calls, timed), total: failed * 1e9, squares: 0 };
      const sums = { ...(calls && { 1: rate, 3: rate }), ...(blocked.n && { 5: blocked }) };
      const record = {
        ...{ id, version, companies, simulatedOnly: false },
        progress: { planned: 20 + failed, done: (common + rare).length },
        tests: { real: { common, rare }, simulated: {} },
        calls: { real: [{ pair: String(companies), sums }], simulated: [] },
      };
      return Object.assign(session, { settledAt: clock++, annulled: false, record: () => record });
    },
    add(companies, results) {
      sessions.push({ id: `s${sessions.length}`, version: 0, companies, devices: devicesOf(companies) });
      return event.settle(sessions.at(-1), results);
    },
    /** One session for each of these IVS, no two with the same PSAP. */
    addRound: (results, ivs = IVS.slice(0, 3)) => ivs.map((id, n) => event.add([id, PSAPS[n]], results)),
    async read(outlet) {
      const round = await nextRound(ledger, counted(), outlet);
      if (round) ledger.add(JSON.parse(JSON.stringify(round)));
      return outlet === 'wall' ? reader.figures() : publicationOf(ledger, counted());
    },
  };
  return event;
}

const results = fc.record({
  common: fc.constantFrom('O', 'N', 'ON', 'L'),
  rare: fc.constantFrom('O', 'N', 'D', 'T'),
  calls: fc.constantFrom(0, 10, 10, 20, 30, 500),
  timed: fc.constantFrom(0, 10, 10, 500),
  failed: fc.nat(9),
});
const action = fc.record({
  kind: fc.constantFrom(...Array(8).fill('add'), 'reopen', 'comment', 'correct', 'correct', 'annul', 'sign'),
  ivs: fc.oneof(
    { weight: 8, arbitrary: fc.subarray(IVS, { minLength: 1, maxLength: 1 }) },
    fc.subarray(IVS, { minLength: 2, maxLength: 2 }),
  ),
  psap: fc.constantFrom(...PSAPS, undefined),
  which: fc.nat(),
  results,
});

function act(event, { kind, ivs, psap, which, results }) {
  const session = event.sessions[which % event.sessions.length];
  if (kind === 'add' || !session) event.add([...ivs, psap ?? []].flat(), results);
  else if (kind === 'correct') event.settle(session, results);
  else if (kind === 'annul') session.annulled = true;
  else if (kind !== 'sign') {
    const record = { ...session.record(), version: ++session.version };
    Object.assign(session, { record: () => record, settledAt: kind === 'reopen' ? null : which });
  }
}

/** Each with what it shows, and one session's part in that. */
const WATCHED = [
  [PROGRESS, ({ progress }) => progress.planned, ({ progress }) => progress.planned],
  ...['common', 'rare'].map((id) => [
    testFigure('real', id),
    ({ real }) => real.tests.get(id)?.NO,
    ({ tests }) => failuresIn(tests.real[id]),
  ]),
  ...[1, 3, 5].map((kpi) => [
    kpiFigure('real', kpi),
    ({ real }) => real.kpis.get(kpi)?.sums.total,
    ({ calls }) => calls.real[0].sums[kpi]?.total ?? 0,
  ]),
];

test('a vendor who reads after every action can solve for no rival', async () => {
  const met = { steps: 0, corrections: 0 };
  const property = fc.asyncProperty(fc.array(action, { minLength: 60, maxLength: 60 }), async (actions) => {
    const event = openEvent();
    const seen = WATCHED.map(() => new Map());
    for (const next of actions) {
      act(event, next);
      const shown = await event.read(next.kind === 'sign' ? 'report' : 'wall');
      WATCHED.forEach(([figure, valueIn, partOf], index) => {
        const stop = event.ledger.stopsOf(figure).at(-1) ?? 0;
        const records = changesBetween(event.ledger.history, 0, stop).flatMap(({ after }) => after ?? []);
        expect(valueIn(shown) ?? 0).toBe(records.reduce((sum, record) => sum + partOf(record), 0));
        seen[index].set(stop, records);
      });
    }

    // The reader is taken to know which sessions each sum is over, and which new versions changed nothing.
    const asUnknowns = (figure, sums) => {
      const unknowns = new Map();
      const unknownOf = (record) => {
        const [key, weight] = [JSON.stringify([record.id, figure.partOf(record)]), figure.weightOf(record)];
        if (!unknowns.has(key))
          unknowns.set(key, { ...record, weight, devices: devicesOf(record.companies) });
        return unknowns.get(key);
      };
      return sums.map((records) => records.map(unknownOf).filter(({ weight }) => weight > 0));
    };
    const companies = [...IVS, ...PSAPS];
    WATCHED.forEach(([figure], index) => {
      const sums = asUnknowns(figure, [...seen[index].values()]);
      expect(exposed(sums, companies)).toEqual([]);
      sums.slice(1).forEach((sum, before) => {
        const gone = sums[before].filter((unknown) => !sum.includes(unknown));
        expect(hidesEveryCompany([...gone, ...sum.filter((of) => !sums[before].includes(of))])).toBe(true);
        met.steps++;
        met.corrections += gone.length;
      });
    });
    // KPI 1, 3 and 5 may count the very same calls.
    const ofCalls = seen.slice(3).flatMap((sums) => [...sums.values()]);
    expect(exposed(asUnknowns(kpiFigure('real', 3), ofCalls), companies)).toEqual([]);
  });
  const { FUZZ_SEED = 1, FUZZ_RUNS = 25 } = process.env;
  await fc.assert(property, { seed: Number(FUZZ_SEED), numRuns: Number(FUZZ_RUNS), endOnFailure: true });
  expect(met.steps).toBeGreaterThan(200);
  expect(met.corrections).toBeGreaterThan(50);
});

const common = ({ real }) => real.tests.get('common');

test('the wall keeps enough back for the report to cover every session, and then shows the same', async () => {
  const event = openEvent();
  event.addRound();
  event.addRound();
  event.add(['d', 'y'], { common: 'N' });
  expect(common(await event.read('wall'))).toMatchObject({ OK: 3, NO: 0 });
  const report = await event.read('report');
  expect(report.coverage).toEqual({ sessions: 7, waiting: 0, changed: 0 });
  expect(common(report)).toMatchObject({ OK: 6, NO: 1 });
  expect(report).toMatchObject(await event.read('wall'));
});

test('a test that only some run is kept back until the report can still cover it whole', async () => {
  const event = openEvent();
  for (const rare of ['O', 'D', 'D']) event.addRound({ rare });
  event.add(['d', 'y'], { rare: 'N' });
  expect((await event.read('wall')).real.tests.has('rare')).toBe(false);
  expect((await event.read('report')).real.tests.get('rare')).toMatchObject({ OK: 3, NO: 1 });
});

test('a correction and an annulment enter with the next new sessions, and never alone', async () => {
  const event = openEvent();
  const [corrected, annulled] = event.addRound({ common: 'N' }, IVS);
  await event.read('report');
  event.settle(corrected, { common: 'O' });
  annulled.annulled = true;
  const waiting = await event.read('report');
  expect([common(waiting).NO, waiting.coverage.changed]).toEqual([5, 2]);
  event.addRound();
  expect(common(await event.read('report'))).toMatchObject({ OK: 4, NO: 3 });
});

test('sessions that were annulled and come back give no cover', async () => {
  const event = openEvent();
  const first = event.addRound({}, IVS);
  await event.read('report');
  for (const session of first.slice(0, 3)) session.annulled = true;
  event.addRound({}, IVS);
  expect(common(await event.read('report'))).toMatchObject({ OK: 7 });
  first.slice(0, 3).forEach((session, n) => event.settle(session, { common: n === 0 ? 'N' : 'O' }));
  expect(common(await event.read('report'))).toMatchObject({ OK: 7, NO: 0 });
});

test('annulments wait where what they leave of an earlier step would stand out', async () => {
  const event = openEvent();
  const first = event.addRound({ calls: 1000 }, IVS.slice(0, 4));
  await event.read('report');
  for (const session of first.slice(0, 3)) session.annulled = true;
  event.addRound({ calls: 1 });
  expect((await event.read('report')).real.kpis.get(3).sums.n).toBe(4000);
});

test('marked passes are counted only for the steps in which they hide every company', async () => {
  const event = openEvent();
  event.addRound({ common: 'S' });
  expect(common(await event.read('report')).skippedChecks).toBe(3);
  event.addRound();
  event.add(['d', 'y'], { common: 'S' });
  expect(common(await event.read('report'))).toMatchObject({ OK: 7, skippedChecks: 3 });
});

test("an earlier report's figure is withheld while it rests on results that have changed since", async () => {
  const event = openEvent();
  const [changed] = event.addRound({}, IVS);
  event.settle(changed, { common: 'N' });
  const sessions = event.sessions.map(({ record }) => ({ version: 1, now: record() }));
  const tests = [{ origin: 'real', testId: 'common' }];
  event.ledger.add(roundOfEarlierReport(event.ledger, { sessions, tests, kpis: [] }));
  expect(common(await event.read('report'))).toBeUndefined();
  event.addRound();
  expect(common(await event.read('report'))).toMatchObject({ OK: 7, NO: 1 });
});

test('a KPI that counts some of the eCalls moves only where the sum of them all has', async () => {
  const event = openEvent();
  event.addRound();
  await event.read('report');
  const [busy] = event.addRound();
  event.settle(busy, { calls: 1000, timed: 10 });
  const { kpis } = (await event.read('report')).real;
  expect([kpis.get(3).sums.n, kpis.get(5).sums.n]).toEqual([30, 30]);
});
