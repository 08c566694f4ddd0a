import { fixedSessions } from '../src/fixed';
import { plan } from '../src/plan';
import { problemOf } from '../src/problem';
import { Roster } from '../src/roster';
import { countingBound, relaxation } from '../src/solver/bounds';
import { solveExactly } from '../src/solver/exact';
import { highsRuntime } from '../src/solver/program';
import { Timetable } from '../src/timetable';
import { afterNoShow, madeUpEvent, seeded } from './events';
import { allPlans, scores, violations } from './rules';

const later = () => Date.now() + 100_000;
const SEEDS = Array.from({ length: 25 }, (_, seed) => seed);

function smallEvent(seed) {
  const random = seeded(seed + 1000);
  const size = { ivss: 3 + random.below(2), psaps: 2 + random.below(2), slots: 3 };
  const testBeds = random.chance(0.5) ? 1 + random.below(2) : undefined;
  const event = madeUpEvent({ seed, ...size, testBeds, away: 0.25, parallel: 0.3, mixed: seed % 2 === 0 });
  const booking = { slot: event.slots[2], devices: ['ivs-1', 'ivs-2'], usesBed: random.chance(0.5) };
  return { ...event, bookings: random.chance(0.3) ? [booking] : [] };
}

function bruteForce(request, fixed = []) {
  let best = [-1];
  for (const sessions of allPlans(request, fixed)) {
    if (sessions.length < best[0]) continue;
    const own = scores(request, sessions);
    const first = own.findIndex((score, i) => score !== best[i]);
    if (own[first] > best[first]) best = own;
  }
  return best;
}

test.each(SEEDS)(
  'small event %i: the plan, the integer program and the bounds agree with brute force',
  async (seed) => {
    const request = smallEvent(seed);
    const best = bruteForce(request);
    const result = await plan(request, later());
    expect(violations(request, result.sessions)).toEqual([]);
    expect(scores(request, result.sessions)).toEqual(best);
    expect(result).toMatchObject({ optimal: true, pairs: best[0], upperBound: best[0] });

    // The search alone solves events this small, so the parts that prove things are asked directly.
    const roster = new Roster(request);
    const problem = problemOf(new Timetable(roster, fixedSessions(roster)), []);
    if (problem.pairs.length === 0) return;
    const level = result.worstServed ?? 0;
    const exact = await solveExactly(problem, { maximise: 'count', atLeast: { level } }, later());
    expect(exact.solution.count).toBe(best[0]);
    expect(countingBound(problem)).toBeGreaterThanOrEqual(best[0]);
    expect(relaxation(problem, level).solve(await highsRuntime(), later()).bound).toBeGreaterThan(
      best[0] - 1e-6,
    );
    if (result.worstServed === null) return;
    const fairer = await solveExactly(problem, { maximise: 'count', atLeast: { level: level + 1 } }, later());
    expect(fairer.bound).toBeLessThan(best[0] - 0.5);
  },
);

test.each(SEEDS)('small event %i: a replan moves as few sessions as brute force', async (seed) => {
  const event = smallEvent(seed);
  const { sessions } = await plan(event, later());
  const random = seeded(seed);
  const from = event.slots[random.below(2)];
  const redrawn = (id) =>
    event.slots.filter((slot) => slot >= from && (id === 'ivs-3' || random.chance(0.2)));
  const devices = event.devices.map((device) => ({ ...device, unavailable: redrawn(device.id) }));
  const request = { ...event, devices, previous: sessions, from };

  const result = await plan(request, later());
  const past = sessions.filter(({ slot }) => slot < from);
  expect(violations(request, result.sessions)).toEqual([]);
  expect(scores(request, result.sessions)).toEqual(bruteForce(request, past));
  expect(result.optimal).toBe(true);
});

test('an event of full size is planned and replanned to a proven optimum', async () => {
  const event = madeUpEvent({
    seed: 7,
    ivss: 43,
    psaps: 14,
    testBeds: 12,
    shortStays: 0.4,
    away: 0.1,
    parallel: 0.2,
    mixed: true,
  });
  const first = await plan(event, later());
  expect(violations(event, first.sessions)).toEqual([]);
  expect(first).toMatchObject({ optimal: true, upperBound: first.sessions.length });

  const request = afterNoShow(event, first.sessions, 'day2-1', ['ivs-1', 'ivs-2'], ['psap-1']);
  const second = await plan(request, later());
  expect(violations(request, second.sessions)).toEqual([]);
  expect(second).toMatchObject({ optimal: true, upperBound: second.sessions.length });
});
