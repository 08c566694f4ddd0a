import { judge } from '#judge';
import { focus, outcome, traceOf } from './traces';

function outcomeOf(see, calls, more, simulated) {
  const trace = {
    ...traceOf([], { now: 400, simulated }),
    calls: calls.map((call) => traceOf([], call).calls[0]),
  };
  return judge(trace, { ...focus, ...more }, [{ see }]).outcome;
}

const unanswered = (side, cause, at) => [
  [{ type: 'CLEAR', at, side, cause }],
  { answeredAt: null, endedAt: at },
];

test('two calls that are answered in turn are not two calls at once', () => {
  const second = (startedAt) => outcomeOf('established', [{ endedAt: 20 }, { startedAt }], { lines: 2 });
  expect([second(10), second(25)]).toEqual(['pass', 'fail']);
});

test('real vehicles that are dialled in turn say nothing of the PSAP, unless it refused a call or let it ring', () => {
  const after = (...calls) => outcomeOf('established', [{ endedAt: 20 }, ...calls], { lines: 2 }, ['PSAP']);
  expect(after({ startedAt: 25 })).toBe('unobservable');
  expect(after({ startedAt: 2, answeredAt: null, endedAt: 1 }, { startedAt: 25 })).toBe('fail');
  expect(after({ startedAt: 2, answeredAt: 23 })).toBe('fail');
});

test('a new eCall does not stand in for a call-back that was refused', () => {
  const calls = [{ from: 'PSAP', answeredAt: null, endedAt: 1 }, { startedAt: 5 }];
  expect(outcomeOf('established', calls, { from: 'PSAP' })).toBe('fail');
});

test.each([
  ['IVS', 'rejected', 'pass'],
  ['network', 'no-answer', 'unobservable'],
  ['IVS', 'unreachable', 'unobservable'],
  ['IVS', 'busy', 'unobservable'],
  ['IVS', 'failure', 'unobservable'],
  ['PSAP', 'normal', 'unobservable'],
])('a call-back after T9 that the %s ends as %s: %s', (side, cause, expected) => {
  const [events, call] = unanswered(side, cause, 2);
  expect(outcome({ see: 'not-established' }, events, { ...call, from: 'PSAP', simulated: ['PSAP'] })).toBe(
    expected,
  );
});

test('a call-back after T9 that rings out has reached a real IVS, by the word of the line', () => {
  const [events, call] = unanswered('network', 'no-answer', 65);
  const trace = traceOf([{ type: 'RINGING', at: 1 }, ...events], {
    ...call,
    from: 'PSAP',
    simulated: ['PSAP'],
  });
  expect(judge(trace, focus, [{ see: 'not-established' }])).toMatchObject({
    outcome: 'pass',
    evidence: { lineOnly: true },
  });
});

test('a real IVS that gives up just short of 60 s may have dialled before we saw it', () => {
  const gaveUp = (at, simulated) => {
    const [events, call] = unanswered('IVS', 'normal', at);
    return outcome({ see: 'redial-after-ringing' }, events, { ...call, simulated });
  };
  expect([gaveUp(56, ['PSAP']), gaveUp(30, ['PSAP']), gaveUp(56, ['IVS'])]).toEqual([
    'unobservable',
    'fail',
    'fail',
  ]);
});
