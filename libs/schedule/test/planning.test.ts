import { schedule, whyUnpaired } from '#schedule';
import { madeUpEvent } from './events';
import { violations } from './rules';
import { ivs, lines, planned, psap, session } from './small';

const partners = (sessions, id) => sessions.filter((s) => s.ivs === id || s.psap === id).length;

test('scarce PSAP time is shared evenly, even when one IVS can have none', async () => {
  const slots = ['1', '2', '3'];
  const devices = [
    ivs('a'),
    ivs('b'),
    ivs('c'),
    ivs('away', { unavailable: slots }),
    psap('p'),
    psap('q'),
    psap('r'),
  ];
  const plan = await planned({ slots, devices, testBeds: 2 });
  expect(['a', 'b', 'c', 'p', 'q', 'r'].map((id) => partners(plan.sessions, id))).toEqual([2, 2, 2, 2, 2, 2]);
  expect(plan.worstServed).toBe(2);
});

test('pins and bookings take devices and beds, and a bed has one user', async () => {
  const plan = await planned({
    slots: ['1'],
    testBeds: 3,
    devices: [ivs('a'), ivs('b'), ivs('c'), ivs('d'), ivs('e'), psap('p', { parallel: 5 })],
    pinned: [session('1 a p', { bed: 3 })],
    bookings: [
      { slot: '1', devices: ['b', 'p'], bed: 1 },
      { slot: '1', devices: ['c'], usesBed: false },
    ],
    met: [{ ivs: 'd', psap: 'p' }],
  });
  expect(plan.sessions).toEqual([
    session('1 e p', { bed: 2 }),
    session('1 a p', { bed: 3, fixed: 'pinned' }),
  ]);
  expect(plan.simulators).toEqual([{ slot: '1', device: 'd', simulator: 'PSAP' }]);
});

test('a pinned rerun is a session, but not another pair', async () => {
  const pinned = [session('1 a p'), session('2 a p')];
  const plan = await planned({ slots: ['1', '2', '3'], devices: [ivs('a'), psap('p')], pinned });
  expect(plan).toMatchObject({ sessions: pinned, pairs: 1, upperBound: 1 });
});

test('an event with nobody to pair gives an empty plan', async () => {
  expect(await planned({ slots: [], devices: [] })).toMatchObject({
    sessions: [],
    upperBound: 0,
    optimal: true,
  });
});

describe('why a pair got no slot', () => {
  const pair = { ivs: 'a', psap: 'p' };
  const busy = (slot, id) => ({ slot, devices: [id] });

  test.each([
    ['same-vendor', { vendor: ' P' }, {}],
    ['no-shared-technology', { technologies: ['UMTS'] }, {}],
    ['no-shared-test', {}, { noSharedTest: [pair] }],
    ['already-met', {}, { met: [pair] }],
    ['no-common-slot', { unavailable: ['2'] }, { from: '2' }],
    ['psap-full', {}, { bookings: [busy('1', 'p'), busy('2', 'p')] }],
    ['ivs-full', {}, { bookings: [busy('1', 'a'), busy('2', 'a')] }],
    ['never-free-together', {}, { bookings: [busy('1', 'a'), busy('2', 'p')] }],
    ['no-test-bed', {}, { testBeds: 0 }],
  ])('%s', async (reason, device, more) => {
    const devices = [ivs('a', { technologies: ['gsm'], ...device }), psap('p', { technologies: ['GSM'] })];
    const plan = await planned({ slots: ['1', '2'], devices, ...more });
    expect(plan).toMatchObject({ sessions: [], unpaired: [{ ivs: 'a', reason, psaps: ['p'] }] });
  });

  test('one pair is explained by name, for any list of sessions', () => {
    const request = { slots: ['1'], devices: [ivs('a', { name: 'Alder box' }), psap('p')] };
    expect(whyUnpaired(request, [], pair)).toEqual({
      reason: 'not-placed',
      message: 'Alder box and p could still meet: they share a free slot.',
    });
    expect(whyUnpaired(request, [session('1 a p')], pair)).toBeUndefined();
  });
});

describe('on its own thread', () => {
  const event = madeUpEvent({ seed: 1, ivss: 43, psaps: 14, away: 0.2, mixed: true });

  test('out of time, it still gives a valid plan, a bound and a reason for every other pair', async () => {
    const reports = [];
    const plan = await schedule(event, {
      timeLimitSeconds: 0.001,
      onProgress: (report) => reports.push(report),
    });
    expect(violations(event, plan.sessions)).toEqual([]);
    expect(plan.optimal).toBe(false);
    const best = await planned(event);
    expect(plan.upperBound).toBeGreaterThanOrEqual(best.pairs);
    expect(plan.unpaired.flatMap(({ psaps }) => psaps)).toHaveLength(43 * 14 - plan.pairs);
    expect(plan.unpaired.map(({ reason }) => reason)).not.toContain('not-placed');
    expect(reports[0]).toMatchObject({ stage: 'pairs', pairs: plan.pairs });
  });

  test('it gives the same plan every time', async () => {
    expect(lines((await schedule(event)).sessions)).toEqual(lines((await planned(event)).sessions));
  });

  test('it can be cancelled', async () => {
    const controller = new AbortController();
    const planning = schedule(event, { signal: controller.signal });
    controller.abort();
    await expect(planning).rejects.toMatchObject({ name: 'AbortError' });
  });
});
