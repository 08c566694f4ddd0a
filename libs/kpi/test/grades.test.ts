import fc from 'fast-check';
import * as kpi from '#kpi';

const { computeKpis, describeSupport, formatKpiValue } = kpi;
const call = (more = {}) => ({
  kind: 'ecall',
  established: true,
  voice: true,
  msd: 'ok',
  blockedSeconds: null,
  ...more,
});
const many = (count, more) => Array.from({ length: count }, () => call(more));
const series = (good, n, kind = 'ecall') => [
  ...many(good, { kind }),
  ...many(n - good, { kind, voice: false, msd: 'none' }),
];
const blocking = (...times) => computeKpis(times.map((blockedSeconds) => call({ blockedSeconds })))[4];

describe('a value on a threshold meets it', () => {
  test.each([
    [1, 'ecall', [985, 970, 955]],
    [2, 'callback', [930, 900, 870]],
    [3, 'ecall', [985, 970, 955]],
    [4, 'resend', [960, 940, 920]],
  ])('KPI %d', (number, kind, counts) => {
    const gradeOf = (good) => computeKpis(series(good, 1000, kind))[number - 1].grade;
    expect(counts.map(gradeOf)).toEqual(['High Quality', 'Standard', 'Basic']);
    expect(counts.map((good) => gradeOf(good - 1))).toEqual(['Standard', 'Basic', 'Sub-Standard']);
  });

  test('KPI 5', () => {
    expect([6.5, 8, 9.5].map((time) => blocking(time).grade)).toEqual(['High Quality', 'Standard', 'Basic']);
    expect([6.5, 8, 9.5].map((time) => blocking(time + 1e-8).grade)).toEqual([
      'Standard',
      'Basic',
      'Sub-Standard',
    ]);
  });

  test('KPI 5, whatever a sum of binary fractions would make of it', () => {
    const property = fc.property(fc.array(fc.nat(6500), { minLength: 1, maxLength: 200 }), (offsets) => {
      const times = [...offsets.map((ms) => (6500 + ms) / 1000), ...offsets.map((ms) => (6500 - ms) / 1000)];
      expect(blocking(...times)).toMatchObject({ value: 6.5, grade: 'High Quality' });
    });
    fc.assert(property, { seed: 1 });
  });

  test('and a value beside one is never shown as on it', () => {
    const [result] = computeKpis(series(1969, 1999));
    expect([formatKpiValue(result), result.grade]).toEqual(['98.499 %', 'Standard']);
    expect(formatKpiValue(blocking(7.12345))).toBe('7.12 s');
  });
});

describe('which calls count', () => {
  const calls = [
    call({ blockedSeconds: 4, msdSeconds: 3 }),
    call({ voice: false, msdSeconds: 4 }),
    call({ msd: 'faulty', blockedSeconds: 20, msdSeconds: 19 }),
    call({ established: false, voice: false, msd: 'none', blockedSeconds: 1 }),
    call({ kind: 'callback', msd: null, blockedSeconds: 1 }),
    call({ kind: 'callback', established: false, voice: false, msd: null }),
    call({ kind: 'resend', voice: false }),
  ];

  test('each KPI has its own denominator', () => {
    expect(computeKpis(calls)).toMatchObject([
      { n: 3, counts: { successes: 1, failures: 2 }, byInitiated: { value: 25, n: 4 } },
      { n: 2, value: 50 },
      { n: 3, counts: { successes: 2, failures: 1 } },
      { n: 1, value: 100 },
      { n: 2, value: 12, spread: { median: 12, max: 20, unmeasured: 1 } },
    ]);
  });

  test('each figure leads to its calls', () => {
    for (const { kpi: number, n, counts } of computeKpis(calls)) {
      expect(calls.filter((one) => kpi.countsFor(number, one))).toHaveLength(n);
      expect(calls.filter((one) => kpi.succeededFor(number, one))).toHaveLength(counts?.successes ?? 0);
    }
  });

  test('parallel calls are rated over all initiated eCalls, and only correct MSDs are timed', () => {
    expect(kpi.computeParallelCalls(calls)).toMatchObject({
      voice: { successes: 2, n: 4 },
      msd: { successes: 2, n: 4 },
      meanMsdSeconds: 3.5,
    });
  });

  test('no calls, no grade', () => {
    const results = computeKpis([]);
    expect(JSON.parse(JSON.stringify(results))).toEqual(results);
    for (const result of results)
      expect(result).toMatchObject({ value: null, grade: null, n: 0, interval: null });
  });

  test.each([
    [{ established: false }, 'voice'],
    [{ established: false, voice: false }, 'msd'],
    [{ msd: null }, 'msd'],
    [{ blockedSeconds: -1 }, 'blockedSeconds'],
    [{ msdSeconds: NaN }, 'msdSeconds'],
  ])('%j is impossible', (more, field) => expect(kpi.callRecordProblem(call(more)).field).toBe(field));
});

describe('whether the sample supports the grade', () => {
  test('the Wilson interval of 81 in 263 is 25.53 to 36.62 %', () => {
    const { low, high } = computeKpis(series(81, 263))[0].interval;
    expect([low.toFixed(2), high.toFixed(2)]).toEqual(['25.53', '36.62']);
  });

  test('10 of 10 is High Quality, and needs 253 in all', () => {
    // The lower bound of n clean calls is n / (n + 1.96²).
    expect(describeSupport(computeKpis(series(10, 10))[0])).toBe(
      '10 calls do not establish High Quality; 243 more clean calls would.',
    );
    expect(computeKpis(series(252, 252))[0].supported).toBe(false);
    expect(computeKpis(series(253, 253))[0]).toMatchObject({ supported: true, callsNeeded: 0 });
  });

  test('Sub-Standard is supported only once Basic is ruled out', () => {
    expect(computeKpis(series(9, 10))[0]).toMatchObject({ grade: 'Sub-Standard', supported: false });
    expect(computeKpis(series(5, 10))[0]).toMatchObject({ grade: 'Sub-Standard', supported: true });
  });

  test.each([
    [2, 12.706],
    [6, 2.571],
    [31, 2.042],
  ])("the interval of a mean of %d calls uses Student's %d", (n, t) => {
    const times = Array.from({ length: n }, (_, i) => 100 + i);
    const { value, interval } = blocking(...times);
    expect((interval.high - value) / Math.sqrt((n + 1) / 12)).toBeCloseTo(t, 2);
  });

  test('KPI 5 needs 30 calls, and more after an abandoned transfer', () => {
    expect(blocking(5, 5, 5)).toMatchObject({ supported: false, callsNeeded: 27 });
    const times = [...Array(27).fill(5), 20, 20, 20];
    const { callsNeeded, spread } = blocking(...times);
    expect(spread).toMatchObject({ median: 5, p95: 20, max: 20 });
    expect(blocking(...times, ...Array(callsNeeded).fill(5)).supported).toBe(true);
    expect(blocking(...times, ...Array(callsNeeded - 1).fill(5)).supported).toBe(false);
  });
});

describe('national thresholds', () => {
  const set = (highQuality, standard, basic) => [
    { name: 'Strict', kpis: { 1: { highQuality, standard, basic } } },
  ];

  test("are graded beside the standard's", () => {
    const [first, second] = computeKpis(series(997, 1000), { thresholds: set(99.9, 99.7, 99) });
    expect(first).toMatchObject({ grade: 'High Quality', national: [{ name: 'Strict', grade: 'Standard' }] });
    expect(second.national).toEqual([]);
  });

  test('of 100 % can be met but never established', () => {
    const [{ national }] = computeKpis(series(10, 10), { thresholds: set(100, 99, 98) });
    expect(national).toMatchObject([{ grade: 'High Quality', callsNeeded: null }]);
  });

  test.each([[[90, 95, 99]], [[101, 99, 98]], [[99, NaN, 90]]])('%j are refused', (levels) => {
    expect(() => computeKpis([], { thresholds: set(...levels) })).toThrow(/"Strict" cannot be used/);
  });
});

test('accumulators that include one another give the KPIs of all their calls', () => {
  const anyCall = fc
    .record({
      kind: fc.constantFrom('ecall', 'callback', 'resend'),
      voice: fc.boolean(),
      msd: fc.constantFrom('ok', 'faulty', 'none'),
      blockedSeconds: fc.option(fc.nat(20_000).map((ms) => ms / 1000)),
    })
    .map(call);
  const of = (calls) => calls.reduce((sum, one) => sum.add(one), new kpi.KpiAccumulator());
  const property = fc.property(fc.array(anyCall), fc.array(anyCall), fc.array(anyCall), (a, b, c) => {
    const pooled = of(a).include(of(b).include(of(c)));
    expect(pooled.results()).toEqual(computeKpis([...a, ...b, ...c]));
    expect(pooled.parallelCalls()).toEqual(kpi.computeParallelCalls([...a, ...b, ...c]));
  });
  fc.assert(property, { seed: 1 });
});

test("KPI 5 states the simulator's mean part by cause, and is graded on the whole time", () => {
  const own = (jitterBuffer) => ({ ownSeconds: { acknowledgements: 2.8, jitterBuffer } });
  const part = (...calls) => calls.reduce((pool, more) => pool.add(call(more)), new kpi.KpiAccumulator());
  const result = part({ blockedSeconds: 7, ...own(0.2) }, { blockedSeconds: 7 })
    .include(part({ blockedSeconds: 7, ...own(0.4) }))
    // Neither is in KPI 5.
    .include(part(own(9), { kind: 'resend', blockedSeconds: 7, ...own(9) }))
    .result(5);
  expect(result).toMatchObject({
    value: 7,
    grade: 'Standard',
    ownSeconds: { n: 2, acknowledgements: 2.8, jitterBuffer: 0.3 },
  });
  expect(kpi.describeOwnSeconds(result)).toMatch(
    /caused 3.1 s .* 2 of 3 calls .*: 2.8 s by its ack.* 0.3 s in its jitter/,
  );
  expect(blocking(7)).not.toHaveProperty('ownSeconds');
});
