import { conflicts } from '#schedule';
import { ivs, lines, planned, psap, session } from './small';

const slots = ['1', '2', '3'];

test("a no-show's place goes to another, and the past and the beds stay", async () => {
  const plan = await planned({
    slots,
    devices: [ivs('b'), ivs('c'), ivs('d'), psap('p')],
    previous: [session('1 a p', { bed: 4 }), session('2 gone p'), session('3 c p', { bed: 2 })],
    met: [{ ivs: 'd', psap: 'p' }],
    from: '2',
  });
  expect(plan.changes).toMatchObject({
    kept: [session('1 a p', { bed: 4, fixed: 'past' }), session('3 c p', { bed: 2 })],
    moved: [],
    added: [session('2 b p')],
    dropped: [session('2 gone p')],
  });
});

test('a pair that met in the past is not paired again, but one that missed its session is', async () => {
  const request = { slots, devices: [ivs('a'), psap('p')], from: '3' };
  expect(lines((await planned({ ...request, previous: [session('1 a p')] })).sessions)).toEqual(['1 a p']);
  const plan = await planned({ ...request, previous: [session('1 a p', { missed: true })] });
  expect(plan.changes).toMatchObject({ kept: [], moved: [session('3 a p', { from: '1' })], dropped: [] });
});

describe('when one more pair would cost a move', () => {
  const request = {
    slots: ['1', '2'],
    devices: [ivs('a'), ivs('b', { unavailable: ['2'] }), psap('p')],
    previous: [session('1 a p')],
  };

  test('the pair wins by default', async () => {
    const { changes } = await planned(request);
    expect(changes).toMatchObject({ moved: [session('2 a p', { from: '1' })], added: [session('1 b p')] });
  });

  test.each([{ priority: 'stability' }, { pinned: [session('1 a p')] }])(
    '%j forbids the move',
    async (more) => {
      expect(lines((await planned({ ...request, ...more })).sessions)).toEqual(['1 a p']);
    },
  );
});

test.each(['pairs', 'stability'])(
  'with priority %s, losing a bed moves one session only',
  async (priority) => {
    const plan = await planned({
      slots,
      testBeds: 1,
      devices: [ivs('a'), ivs('b'), psap('p', { parallel: 2 })],
      previous: [session('3 a p', { bed: 2 }), session('3 b p', { bed: 1 })],
      priority,
    });
    expect(plan.changes).toMatchObject({
      kept: [{ slot: '3', bed: 1 }],
      moved: [{ from: '3', bed: 1 }],
      dropped: [],
    });
  },
);

describe('what a manual move would break', () => {
  const request = {
    slots: ['1', '2', '3', '4'],
    from: '2',
    testBeds: 2,
    devices: [
      ivs('a'),
      ivs('b', { unavailable: ['4'] }),
      ivs('c', { vendor: 'q' }),
      psap('p'),
      psap('q'),
      psap('r'),
    ],
    pinned: [session('3 b q')],
    bookings: [{ slot: '3', devices: [] }],
  };
  const sessions = [session('1 c p'), session('2 a p', { bed: 1 }), session('3 b q')];

  test.each([
    ['4 a p', { from: '2' }, []],
    ['2 a p', { from: '2', bed: 2 }, []],
    ['4 a p', {}, ['already-met']],
    ['4 c q', {}, ['same-vendor']],
    ['4 b p', {}, ['unavailable']],
    ['2 b p', {}, ['device-busy']],
    ['3 a r', {}, ['no-test-bed']],
    ['2 b r', { bed: 1 }, ['bed-taken']],
    ['2 b r', { bed: 3 }, ['unknown']],
    ['1 a r', {}, ['past']],
    ['4 c p', { from: '1' }, ['past']],
    ['2 b q', { from: '3' }, ['pinned']],
    ['4 p a', {}, ['unknown']],
    ['3 b p', {}, ['device-busy', 'no-test-bed']],
  ])('%s %j: %j', (text, more, codes) => {
    expect(conflicts(request, sessions, session(text, more)).map(({ code }) => code)).toEqual(codes);
  });
});
