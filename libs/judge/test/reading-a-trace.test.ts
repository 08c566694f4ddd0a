import { defaultTimers } from '#catalog';
import { callRecords, judge } from '#judge';

/** One call, answered at second 1. */
function traceOf(events, { now = 60, simulated = ['IVS', 'PSAP'], ...call } = {}) {
  const calls = [
    { id: 1, from: 'IVS', startedAt: 0, answeredAt: 1, endedAt: null, profile: 'builtin', events, ...call },
  ];
  return { simulated, timers: defaultTimers, now, events: [], calls };
}
const focus = { firstCall: 0, lines: 1, since: 0 };
const outcome = (observation, events, options) =>
  judge(traceOf(events, options), focus, [observation]).outcome;
const signal = (type, at, more = {}) => ({ type, at, end: at + 0.4, ...more });
const speech = (where, at, end) => ({ type: 'SPEECH', where, at, end });

test.each([
  ['0.9 s after the answer', [signal('PUSH', 1), signal('START', 1.9)], 'pass'],
  ['after 1.5 s, unprompted', [signal('START', 2.5)], 'pass'],
  ['after 1.5 s and an initiation message', [signal('PUSH', 1), signal('START', 2.5)], 'fail'],
  ['after 2.5 s', [signal('START', 3.5)], 'fail'],
  ['behind a disabling tone that began at once', [signal('NEC', 1.1), signal('START', 4.7)], 'pass'],
])('"at once": START %s', (_, events, expected) => {
  expect(outcome({ see: 'start-at-once' }, events)).toBe(expected);
});

test('what has not happened is pending until its deadline or the end of the call', () => {
  const received = (options) => outcome({ see: 'msd-received' }, [signal('START', 1)], options);
  expect([received({ now: 20 }), received({ now: 24 }), received({ now: 5, endedAt: 5 })]).toEqual([
    'pending',
    'fail',
    'fail',
  ]);
});

test('speech from before the MSD is no proof of speech after it', () => {
  const events = [speech('IVS', 1, 3), speech('PSAP', 1, 3), { type: 'MSD_SHOWN', at: 5 }];
  expect(outcome({ see: 'speech' }, events)).toBe('fail');
});

test('a call that drops after 2 s of the 5 s asked for has no voice in the log', () => {
  const trace = traceOf([speech('IVS', 6, 8), speech('PSAP', 6.5, 8)], { endedAt: 8 });
  expect(callRecords(trace, focus, 'ecall', 5)).toMatchObject([
    { voice: false, msd: 'none', blockedSeconds: 5.5 },
  ]);
  expect(callRecords(trace, focus, 'ecall')).toMatchObject([{ voice: true }]);
});

test('an IVS may open its audio between T5 and a late request, but not during its MSD', () => {
  const transfer = [signal('SYNC', 8), signal('ACK', 11)];
  expect(outcome({ see: 'muted', side: 'IVS' }, [speech('uplink', 6, 8), ...transfer])).toBe('pass');
  expect(outcome({ see: 'muted', side: 'IVS' }, [speech('uplink', 6, 10), ...transfer])).toBe('fail');
});

test('acknowledgements of an earlier transfer do not count for the next', () => {
  expect(
    outcome({ see: 'acknowledged' }, [
      signal('HLACK', 1, { value: 0 }),
      signal('START', 2),
      signal('SYNC', 3),
    ]),
  ).toBe('fail');
});

test('a failed CRC counts against a real IVS only under a profile other than builtin', () => {
  const events = [signal('START', 1), signal('SYNC', 2), signal('CRC_FAILED', 3)];
  const received = (profile) => outcome({ see: 'msd-received' }, events, { simulated: ['PSAP'], profile });
  expect([received('builtin'), received('ts26268')]).toEqual(['unobservable', 'fail']);
});

test.each(['unregistered', 'registers-and-dials', 'no-112-call', 'falls-back-to-112'])(
  '%s is left to a person for a real IVS',
  (see) => {
    expect(outcome({ see }, [], { simulated: ['PSAP'] })).toBe('unobservable');
  },
);
