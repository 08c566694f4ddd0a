import { callRecords } from '#judge';
import { V3, V3_HEX } from '../../msd/test/examples';
import { focus, outcome, signal, speech, traceOf } from './traces';

test.each([
  ['0.9 s after the answer', [signal('PUSH', 1), signal('START', 1.9)], 'pass'],
  ['after 1.5 s, unprompted', [signal('START', 2.5)], 'pass'],
  ['after 1.5 s and an initiation message', [signal('PUSH', 1), signal('START', 2.5)], 'fail'],
  ['after 2.5 s', [signal('START', 3.5)], 'fail'],
  ['behind a disabling tone that began at once', [signal('NEC', 1.1), signal('START', 4.7)], 'pass'],
])('"at once": START %s', (_, events, expected) => {
  expect(outcome({ see: 'start-at-once' }, events)).toBe(expected);
});

const tone = (at, end) => signal('NEC', at, { end });

test.each([
  ['at the end of a tone with a dropout', [tone(1, 2), tone(2.5, 4.6), signal('START', 4.6)], 60, 'pass'],
  ['2.5 s after such a tone', [tone(1, 2), tone(2.5, 4.6), signal('START', 7.1)], 60, 'fail'],
  ['after a pause and a second tone', [tone(1, 2), tone(5, 6), signal('START', 6)], 60, 'fail'],
  ['yet to come, while the rest of the tone may be sounding', [tone(1, 1.5)], 5.9, 'pending'],
  ['heard before the rest of the tone is reported', [tone(1, 2), signal('START', 4.6)], 5, 'pending'],
  ['missing', [tone(1, 4.6)], 60, 'fail'],
])('after the disabling tone: START %s', (_, events, now, expected) => {
  expect(outcome({ see: 'start-after-tone' }, events, { now })).toBe(expected);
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

test('acknowledgements of an earlier transfer do not count for the next', () => {
  expect(
    outcome({ see: 'acknowledged' }, [
      signal('HLACK', 1, { value: 0 }),
      signal('START', 2),
      signal('SYNC', 3),
    ]),
  ).toBe('fail');
});

test.each(['unregistered', 'registers-and-dials', 'no-112-call', 'falls-back-to-112'])(
  '%s is left to a person for a real IVS',
  (see) => {
    expect(outcome({ see }, [], { simulated: ['PSAP'] })).toBe('unobservable');
  },
);

test.each([
  ['a line-delay after the answer', 1.2, 'fail'],
  ['once an initiation message has arrived', 1.9, 'pass'],
])('a PSAP in push mode that begins %s', (_, at, expected) => {
  expect(outcome({ see: 'start-after-initiation' }, [signal('PUSH', 1), signal('START', at)])).toBe(expected);
  expect(outcome({ see: 'tone-after-initiation' }, [signal('PUSH', 1), signal('NEC', at)])).toBe(expected);
});

test('a PSAP in push mode whose disabling tone does not wait for the initiation signal has not waited', () => {
  const events = [signal('NEC', 1.2), signal('PUSH', 3), signal('START', 4.8)];
  expect(outcome({ see: 'start-after-initiation' }, events)).toBe('fail');
});

test.each([
  [{ see: 'no-start' }, []],
  [{ see: 'initiation-stopped' }, [signal('START', 1), signal('PUSH', 1.5)]],
  [{ see: 'no-112-call' }, []],
])('%j is not shown by a call that ends at once', (observation, events) => {
  const ending = (endedAt) => outcome(observation, events, { service: 'third-party', endedAt });
  expect([ending(2), ending(20)]).toEqual(['fail', 'pass']);
});

test('a signal that is cut off with the call has not been stopped', () => {
  const stopped = (side) =>
    outcome(
      { see: 'msd-stopped' },
      [
        signal('SYNC', 2),
        signal('TRANSMISSION', 2, { end: 4.5 }),
        signal('ACK', 4),
        { type: 'CLEAR', at: 4.5, side },
      ],
      { simulated: ['IVS'], endedAt: 4.5 },
    );
  expect([stopped('PSAP'), stopped('IVS')]).toEqual(['unobservable', 'pass']);
});

describe('a judge that is asked late, after a person has taken time over an earlier step', () => {
  const real = { simulated: ['IVS'] };
  const transfer = (at, ack) => [
    ...[0, 0.4, 0.8].map((later) => signal('START', at + later)),
    signal('SYNC', at + 1.2),
    signal('TRANSMISSION', at + 1.2, { end: at + 4 }),
    signal(ack, at + 3, { value: 0 }),
  ];

  test('does not take a second transfer for the first', () => {
    const events = [...transfer(1, 'ACK'), ...transfer(6, 'HLACK')];
    expect(outcome({ see: 'msd-stopped' }, events, real)).toBe('pass');
    expect(outcome({ see: 'acknowledged', applicationLayer: true }, events, real)).toBe('fail');
  });

  test('nor one that our IVS began on the first START, right behind the acknowledgements', () => {
    const events = [
      ...transfer(1, 'ACK'),
      signal('START', 6),
      signal('START', 6.4),
      signal('SYNC', 6.42),
      signal('TRANSMISSION', 6.42, { end: 9 }),
      { type: 'MSD_SOURCE', at: 6.44, msd: V3 },
    ];
    for (const more of [[], [signal('START', 6.8)]])
      expect(outcome({ see: 'msd-stopped' }, [...events, ...more], real)).toBe('pass');
  });

  test('does not take one misread acknowledgement for a request', () => {
    const events = [...transfer(1, 'ACK'), signal('START', 4.4), signal('HLACK', 4.8, { value: 0 })];
    expect(outcome({ see: 'acknowledged', applicationLayer: true }, events, real)).toBe('pass');
  });

  test.each([
    [{ see: 'msd-received' }, [signal('START', 1), ...transfer(30, 'ACK')]],
    [
      { see: 'acknowledged', applicationLayer: true },
      [...transfer(1, 'ACK'), signal('HLACK', 30, { value: 0 })],
    ],
    [{ see: 'start-at-once' }, [signal('NEC', 1), signal('START', 30)]],
  ])('keeps the deadline of %j', (observation, events) => {
    expect(outcome(observation, events, real)).toBe('fail');
  });
});

test('the fields of an MSD that the monitor missed are not called valid', () => {
  const shown = { type: 'MSD_SHOWN', at: 4, msd: V3 };
  const format = (...events) => outcome({ see: 'msd-format', version: 3 }, [signal('START', 1), ...events]);
  expect([format(shown), format(signal('MSD', 2, { hex: V3_HEX }), shown)]).toEqual(['unobservable', 'pass']);
});

test('an MSD that is shown but never acknowledged is no success in the log', () => {
  const events = [signal('START', 1), signal('SYNC', 2), { type: 'MSD_SHOWN', at: 4, msd: V3 }];
  const logged = (...more) => callRecords(traceOf([...events, ...more]), focus, 'ecall')[0].msd;
  expect([logged(), logged(signal('ACK', 4.2))]).toEqual(['faulty', 'ok']);
});

test('a transfer that a real PSAP acknowledges and our monitor misses fails nothing', () => {
  const events = [signal('START', 1), { type: 'MSD_SOURCE', at: 2.2, msd: V3 }, signal('ACK', 4)];
  const steps = [
    { see: 'msd-received' },
    { see: 'msd-decoded' },
    { see: 'msd-stopped' },
    { see: 'muted', side: 'IVS' },
  ];
  expect(steps.map((step) => outcome(step, events, { simulated: ['IVS'] }))).toEqual([
    'pass',
    ...Array(3).fill('unobservable'),
  ]);
});
