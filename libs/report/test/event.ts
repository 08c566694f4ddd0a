// A made-up event, for the tests and the benchmark.
import { applicability, currentCatalog as catalog, defaultTimers, findTest, fullIfs } from '#catalog';
import { TestRun } from '#test-run';

export const AT = '2026-11-10T09:30:00.000Z';
export const issue = { at: '2026-11-13T15:00:00.000Z' };

export const event = {
  name: 'Example eCall Test Week 2026',
  venue: 'Exampleton',
  startsOn: '2026-11-09',
  endsOn: '2026-11-13',
  timeZone: 'Europe/Paris',
  catalog,
  timers: defaultTimers,
  thresholds: [{ name: 'Examplia', kpis: { 1: { highQuality: 99.5, standard: 99, basic: 98 } } }],
};

export function device(
  role,
  key,
  { name = `Unit-${key}`, company = `Vendor-${key}`, ifs = {}, simulated = false } = {},
) {
  return {
    id: `device-${key}`,
    name,
    role,
    company: company && { id: `id-of-${company}`, name: company },
    simulated,
    revisions: [
      { number: 1, hardware: `hw-${key}`, software: `sw-${key}`, ifs: { ...fullIfs(catalog, role), ...ifs } },
    ],
  };
}

/** A run in which every step goes well, bar `failAt`. */
export function run(testId, devices, { failAt = -1, rounds = 1, stopAt = -1 } = {}) {
  const machine = new TestRun(findTest(catalog, testId));
  const { steps } = findTest(catalog, testId);
  const log = [];
  for (let at = machine.position; at.verdict === null && at.currentStep !== stopAt; at = machine.position) {
    const step = steps.find(({ number }) => number === at.currentStep);
    const fails = step.number === failAt;
    const entry = {
      type: 'step',
      step: step.number,
      result: fails ? 'fail' : step.type === 'stimulus' ? 'done' : 'pass',
      ...(step.repeatFrom && { repeat: at.iteration < rounds }),
      ...(fails && { evidence: { expected: 'modem signal stops', seen: 'it went on for 12 s', at: 6.2 } }),
    };
    machine.apply(entry);
    log.push({ entry, at: AT, by: 'Tester One', source: 'person', comment: fails ? 'Seen twice.' : null });
  }
  return { devices: devices.map(({ id }) => ({ deviceId: id, revision: 1 })), log };
}

export const firstStep = (testId, type) =>
  findTest(catalog, testId).steps.find((step) => step.type === type).number;

export function calls(count, { failed = 0, blockedSeconds = 5, ...rest } = {}) {
  return Array.from({ length: count }, (_, i) => ({
    kind: 'ecall',
    established: true,
    voice: true,
    msd: i < failed ? 'none' : 'ok',
    blockedSeconds: blockedSeconds + (i % 7) / 10,
    simulated: false,
    technology: 'GSM',
    ...rest,
  }));
}

const goodRuns = new Map();

/** An approved session. `fail` lists the tests that fail; `only` keeps the sheets short. */
export function session(ivs, psap, { only = null, fail = [], technologies = ['GSM'], ...rest } = {}) {
  const devices = [ivs, psap];
  const runOf = (id) => {
    if (fail.includes(id)) return run(id, devices, { failAt: firstStep(id, 'verify') });
    if (!goodRuns.has(id)) goodRuns.set(id, run(id, []).log);
    return { devices: devices.map(({ id }) => ({ deviceId: id, revision: 1 })), log: goodRuns.get(id) };
  };
  const tests = () =>
    applicability(catalog, ivs.revisions[0].ifs, psap.revisions[0].ifs)
      .filter(({ id }) => !only || only.includes(id))
      .map(({ id, missing }) => ({ testId: id, missing, runs: missing.length > 0 ? [] : [runOf(id)] }));
  return {
    id: `session-${ivs.id}-${psap.id}`,
    startsAt: AT,
    testBed: 'Bench 3',
    practice: false,
    devices,
    sheets: technologies.map((technology) => ({ technology, tests: tests() })),
    calls: [],
    msds: [],
    comments: [],
    evidence: [],
    approvals: devices
      .filter((d) => d.company)
      .map((d) => ({ companyId: d.company.id, by: 'Tester One', at: AT })),
    disputes: [],
    ruling: null,
    ...rest,
  };
}

/** Every IVS with every PSAP. */
export function roundRobin(ivsCount, psapCount, options: (ivs: number, psap: number) => object = () => ({})) {
  const make = (role, count) => Array.from({ length: count }, (_, i) => device(role, `${role}${i}`));
  const psaps = make('PSAP', psapCount);
  return make('IVS', ivsCount).flatMap((ivs, i) => psaps.map((psap, p) => session(ivs, psap, options(i, p))));
}
