// A NO needs evidence against the step's own words, and an OK evidence that cannot have come from us.
import { callRecords, judge, judgeSeries } from '#judge';
import { V3, V3_HEX } from '../../msd/test/examples';
import { focus, signal, speech, traceOf } from './traces';

const [REAL_IVS, REAL_PSAP] = [{ simulated: ['PSAP'] }, { simulated: ['IVS'] }];
const unattended = { ...focus, unattended: true };
const judged = (observation, events, options, more) =>
  judge(traceOf(events, options), { ...unattended, ...more }, [observation]);
const repeated = (type, at, count, more) =>
  Array.from({ length: count }, (_, i) => signal(type, at + 0.4 * i, more));
const clear = (side, at) => ({ type: 'CLEAR', at, side, cause: 'normal' });

describe('speech from a real IVS', () => {
  const ours = speech('downlink', 6, 7);
  const theirs = (at, end, more) => [{ ...speech('uplink', at, end), ...more }, speech('PSAP', at, end)];
  const heard = (events, options, more) =>
    judged({ see: 'speech' }, [ours, ...events], { ...REAL_IVS, ...options }, more);

  test('counts only once our own can no longer be echoing, the jitter buffer included', () => {
    expect(heard(theirs(6.8, 8.6)).outcome).toBe('unobservable');
    expect(heard(theirs(6.8, 9))).toMatchObject({ outcome: 'pass', evidence: { lineOnly: true } });
    expect(heard(theirs(6.8, 9), { jitterSeconds: 0.3 }).outcome).toBe('unobservable');
  });

  test('began with its first word of another pitch, and not with our echo', () => {
    expect(heard([...theirs(6.3, 7.3), ...theirs(12, 14)]).evidence.at).toBe(12);
    expect(heard(theirs(7.6, 14)).evidence.at).toBe(7.6);
    expect(heard(theirs(6.3, 14, { distinctAt: 7.1 })).evidence.at).toBe(7.1);
  });

  test('did not begin with a sound that follows each of our turns alike, whatever its pitch', () => {
    const first = theirs(6.5, 7.6, { distinctAt: 6.5 });
    expect(heard([...first, ...theirs(20, 22)]).evidence.at).toBe(6.5);
    expect(
      heard([...first, speech('downlink', 9, 10), ...theirs(9.6, 10.6), ...theirs(20, 22)]).evidence.at,
    ).toBe(20);
  });

  test('is not the buzz that the detector joins to the beginning of each echo', () => {
    const turns = [10, 20, 30].flatMap((at) => [
      speech('downlink', at, at + 1),
      ...theirs(at - 0.3, at + 1.2),
    ]);
    expect(heard(turns).outcome).toBe('unobservable');
  });

  test('in an earlier call makes its silence a failure, but not that of another vehicle', () => {
    const silent = (caller) => {
      const trace = traceOf([ours, ...theirs(10, 12)], { ...REAL_IVS, caller: '1', endedAt: 13, now: 100 });
      trace.calls.push(traceOf([ours], { caller, startedAt: 20 }).calls[0]);
      return judge(trace, { ...unattended, firstCall: 1 }, [{ see: 'speech' }]).outcome;
    };
    expect([silent('1'), silent('2')]).toEqual(['fail', 'unobservable']);
  });

  test('is missed, once a person has said that someone speaks there', () => {
    expect(heard(theirs(6.3, 7.3), {}, { vouched: ['talk'] }).outcome).toBe('fail');
  });

  test('is no fault of an IVS whose tester hangs up before our operator has spoken', () => {
    const events = [...theirs(5, 6), clear('IVS', 6)];
    expect(judged({ see: 'speech' }, events, { ...REAL_IVS, endedAt: 6 }).outcome).toBe('unobservable');
  });

  test('is not missed in a call that the far side hangs up, perhaps in a pause', () => {
    expect(heard([clear('IVS', 12)], { endedAt: 12 }, { vouched: ['talk'] }).outcome).toBe('unobservable');
  });

  test('for 5 s is a call that stays up so long, however few words are said', () => {
    const lasts = (endedAt) =>
      judged(
        { see: 'speech', seconds: 5 },
        [{ type: 'MSD_SHOWN', at: 4.5 }, signal('HLACK', 5.2), ours, ...theirs(5, 5.8)],
        { ...REAL_IVS, endedAt },
      ).outcome;
    expect([lasts(10.7), lasts(10.5)]).toEqual(['pass', 'fail']);
  });
});

test("a real PSAP's greeting before START is a finding on the mute step, and no proof of a voice path", () => {
  const events = [
    speech('downlink', 1, 2.1),
    speech('IVS', 1, 2.1),
    signal('START', 2.2),
    signal('SYNC', 3.6),
    signal('HLACK', 5, { value: 0 }),
    speech('uplink', 6, 7),
  ];
  expect(judged({ see: 'muted', side: 'PSAP' }, events, REAL_PSAP)).toMatchObject({
    outcome: 'pass',
    evidence: { finding: expect.stringContaining('before its request') },
  });
  expect(judged({ see: 'speech' }, events, { ...REAL_PSAP, now: 200 }).outcome).toBe('unobservable');
});

const transfer = (end, acks) => [
  signal('START', 1),
  signal('SYNC', 2),
  signal('TRANSMISSION', 2, { end }),
  signal('MSD', 2, { end: 3.9, hex: V3_HEX }),
  { type: 'MSD_SHOWN', at: 3.9, msd: V3 },
  ...acks,
];

test.each([
  ['a START after 2.6 s', { see: 'start-at-once' }, REAL_PSAP, [signal('START', 3.6)]],
  [
    'a START 3 s after the tone',
    { see: 'start-after-tone' },
    REAL_PSAP,
    [signal('NEC', 1, { end: 4.6 }), signal('START', 7.6)],
  ],
  [
    'an MSD that stops on the last of ten ACKs',
    { see: 'msd-stopped' },
    REAL_IVS,
    transfer(8.2, repeated('ACK', 4, 10)),
  ],
  [
    'a release after 9 s',
    { see: 'cleared' },
    REAL_IVS,
    [clear('PSAP', 10), { type: 'RELEASE', at: 19, side: 'IVS' }],
  ],
  [
    'a hang-up 9 s after AL-ACK 2',
    { see: 'cleared-on-al-ack' },
    REAL_IVS,
    [signal('HLACK', 5, { value: 2 }), clear('IVS', 14.4)],
  ],
  [
    'an AL-ACK 12 s after the LL-ACK',
    { see: 'acknowledged', applicationLayer: true },
    REAL_PSAP,
    transfer(5, [signal('ACK', 4), signal('HLACK', 16, { value: 0 })]),
  ],
])(
  '%s breaks only a limit of ours: it fails a simulator, and is a finding on a device',
  (_, observation, real, events) => {
    expect(judged(observation, events).outcome).toBe('fail');
    expect(judged(observation, events, real)).toMatchObject({
      outcome: 'pass',
      evidence: { finding: expect.stringMatching(/\d/) },
    });
  },
);

test.each([
  ['soon after an early initiation signal', [signal('PUSH', 1.5), signal('START', 2.4)], 'unobservable'],
  ['only after one that was held back for 3 s', [signal('PUSH', 4), signal('START', 4.9)], 'fail'],
  [
    'as late, but behind a greeting',
    [speech('downlink', 1, 4.5), signal('PUSH', 4), signal('START', 4.9)],
    'unobservable',
  ],
])('a real PSAP that sends START %s', (_, events, outcome) => {
  expect(judged({ see: 'start-at-once' }, events, REAL_PSAP).outcome).toBe(outcome);
});

test.each([
  ['stops as the third START reaches it', 3, [signal('SYNC', 2.5), signal('MSD', 2.5)], 'pass'],
  ['goes on until T3, and then sends its MSD', 5, [signal('SYNC', 3.2), signal('MSD', 3.2)], 'unobservable'],
  ['goes on until T3, and never answers', 5, [], 'fail'],
])('a real IVS whose initiation signal %s', (_, pushes, after, outcome) => {
  const events = [...repeated('START', 1, 6), ...repeated('PUSH', 1.15, pushes), ...after];
  expect(judged({ see: 'initiation-stopped' }, events, REAL_IVS).outcome).toBe(outcome);
});

test('an initiation signal that is in time only on the slowest of lines is a question', () => {
  const events = [
    ...repeated('START', 1, 7),
    ...repeated('PUSH', 1.42, 5),
    signal('SYNC', 3.7),
    signal('MSD', 3.7),
  ];
  expect(judged({ see: 'initiation-stopped' }, events, REAL_IVS).outcome).toBe('unobservable');
});

test('an MSD signal that outlasts five acknowledgements fails, but three may have been missed', () => {
  const stopped = (count) =>
    judged({ see: 'msd-stopped' }, transfer(12, repeated('HLACK', 4, count)), REAL_IVS).outcome;
  expect([stopped(5), stopped(3)]).toEqual(['fail', 'unobservable']);
});

test('an echo that the monitor takes for a sync frame is no MSD signal that goes on', () => {
  const echo = [signal('SYNC', 8), signal('TRANSMISSION', 8, { end: 8.26 })];
  const events = [...transfer(5, repeated('HLACK', 4, 5)), ...echo];
  expect(judged({ see: 'msd-stopped' }, events, REAL_IVS).outcome).toBe('pass');
});

test("a real IVS's good MSD that our own PSAP did not take is not held against it", () => {
  const events = transfer(5, []).filter(({ type }) => type !== 'MSD_SHOWN');
  expect([REAL_IVS, {}].map((sides) => judged({ see: 'msd-received' }, events, sides).outcome)).toEqual([
    'unobservable',
    'fail',
  ]);
});

test('no MSD from a real IVS is a question on an uplink with a loud echo', () => {
  const received = (level) =>
    judged({ see: 'msd-received' }, [signal('START', 1)], {
      ...REAL_IVS,
      pauses: [{ direction: 'uplink', at: 1.3, level }],
    }).outcome;
  expect([received(-5), received(-25)]).toEqual(['unobservable', 'fail']);
});

test('one faint ACK among the NACKs is no acknowledgement', () => {
  const received = (count) =>
    judged({ see: 'msd-received' }, transfer(22, repeated('ACK', 4, count, { faint: true })), REAL_PSAP)
      .outcome;
  expect([received(1), received(2)]).toEqual(['fail', 'pass']);
});

test('a flag that contradicts the trigger fails once the set-up or a person shows how the call was triggered', () => {
  const events = [{ type: 'MSD_SHOWN', at: 4, msd: { ...V3, control: { automaticActivation: true } } }];
  const manual = (call, more) =>
    judged(
      { see: 'msd-flag', field: 'automaticActivation', value: false },
      events,
      { ...REAL_IVS, ...call },
      more,
    ).outcome;
  expect([manual(), manual({ category: 0x20 }), manual({}, { vouched: ['trigger'] })]).toEqual([
    'unobservable',
    'fail',
    'fail',
  ]);
});

test('an MSD that a real IVS pushed in between raises the identifier of the next', () => {
  const second = (...earlier) =>
    judged(
      { see: 'msd-decoded', messageIdentifier: 2 },
      [
        ...earlier.map((at) => signal('MSD', at)),
        { type: 'MSD_SHOWN', at: 23, msd: { ...V3, messageIdentifier: 3 } },
      ],
      REAL_IVS,
      { since: 20 },
    ).outcome;
  expect([second(2), second(2, 12)]).toEqual(['fail', 'pass']);
});

test('redialling past two minutes fails only where the step sets that limit, and by any reading of it', () => {
  const outcome = (see, lastAt) => {
    const attempt = (startedAt) =>
      traceOf([{ type: 'CLEAR', at: 65, side: 'network' }], { startedAt, answeredAt: null, endedAt: 65 })
        .calls[0];
    const trace = { ...traceOf([], { ...REAL_IVS, now: 600 }), calls: [0, 70, lastAt].map(attempt) };
    const { outcome, evidence } = judge(trace, unattended, [{ see }]);
    return evidence.finding ? 'finding' : outcome;
  };
  expect([
    outcome('redial', 250),
    outcome('redial-after-ringing', 140),
    outcome('redial-after-ringing', 250),
  ]).toEqual(['finding', 'finding', 'fail']);
});

describe('KPI 5', () => {
  const grade = (events, options) =>
    judgeSeries(
      { see: 'kpi-grade' },
      callRecords(
        traceOf(events, { ...REAL_IVS, ...options }),
        { ...unattended, vouched: ['talk'] },
        'ecall',
      ),
      5,
    );
  const acknowledged = (at) => [
    ...transfer(at + 1, repeated('HLACK', at, 5, { value: 0 })),
    speech('downlink', at + 2, at + 3),
  ];
  const spoken = (at) => [speech('uplink', at, at + 2), speech('PSAP', at, at + 2)];

  test('is Sub-Standard for a slow modem, but a question for a slow speaker', () => {
    const slowModem = [...acknowledged(9), ...spoken(13)].map((event) =>
      event.type === 'MSD_SHOWN' ? { ...event, at: 8.9 } : event,
    );
    expect(grade(slowModem).outcome).toBe('fail');
    expect(grade([...acknowledged(4), ...spoken(13)]).outcome).toBe('unobservable');
  });

  test('counts a call whose voice never opens as blocked until it ends', () => {
    expect(grade(acknowledged(4), { endedAt: 31 })).toMatchObject({
      outcome: 'fail',
      evidence: { seen: expect.stringContaining('30') },
    });
  });
});
