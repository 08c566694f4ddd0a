import {
  garbled,
  hlAck,
  ivsBench,
  join,
  message,
  MSD,
  scale,
  silence,
  types,
  unreliable,
  uplink,
  uplinkEvents,
} from './helpers';

/** Lets the receiver finish the last message. */
const PAUSE = silence(0.04);

function sending(options) {
  const bench = ivsBench(options);
  bench.play(message('START', 3), message('NACK'));
  expect(types(bench.events.splice(0))).toEqual(['SENDING']);
  return bench;
}

describe('starting', () => {
  test('5.2.1 and 5.2.5: silent for two STARTs, sends the MSD at the third', () => {
    const { modem, events, play, sent } = ivsBench();
    play(message('START', 3));
    expect(sent().every((sample) => sample === 0)).toBe(true);
    play(message('NACK', 5));
    expect(events).toEqual([{ type: 'SENDING', mode: 'fast', restart: false, at: 1.22 }]);
    expect(modem.transmitting).toBe(true);
    expect(sent().slice(9600, 9600 + 12640)).toEqual(uplink(1));
  });

  test('Table 5, 1.1.1: preambles that never share a timing start nothing', () => {
    const { events, play } = ivsBench();
    play(...[1, 2, 3, 4, 5, 6].map((i) => join(message('START'), silence(0.007 * i))));
    expect(events).toEqual([]);
  });

  test('Table 5, 1.1.2 and 1.2.1.1: preambles with no message start nothing, and a later START does', () => {
    const { events, play } = ivsBench();
    play(garbled(message('START', 12), 0));
    expect(events).toEqual([]);
    play(message('START'), PAUSE);
    expect(types(events)).toEqual(['SENDING']);
  });

  test('Table 5, 1.1.3: a lock on the wrong timing gives way to the true one', () => {
    const { events, play } = ivsBench();
    play(garbled(message('START', 3), 0), silence(0.2), message('START', 3), PAUSE);
    expect(types(events)).toEqual(['SENDING']);
  });

  test.each([
    ['1.2.1.2', 'NACK'],
    ['1.2.1.3', 'ACK'],
  ])('Table 5, %s: a %s before the first START is ignored', (_, type) => {
    const { modem, events, play } = ivsBench();
    play(message(type, 5));
    expect([events, modem.state]).toEqual([[], 'idle']);
    play(message('START'), PAUSE);
    expect(modem.state).toBe('sending');
  });

  test('5.2.4: six unreliable STARTs are ignored, and the seventh counts', () => {
    const { events, play } = ivsBench();
    play(message('NACK', 3), unreliable(message('START', 7)));
    expect(events).toEqual([]);
    play(PAUSE);
    expect(types(events)).toEqual(['SENDING']);
  });
});

describe('while sending', () => {
  test('Table 5, 1.2.2.1: NACKs that are not understood change nothing', () => {
    const { modem, events, play } = sending();
    play(garbled(message('NACK', 12), 0));
    expect([events, modem.state]).toEqual([[], 'sending']);
  });

  test('Table 5, 1.2.2.2 and 1.2.3.2: two STARTs do not restart it', () => {
    const { events, play } = sending();
    play(
      message('START', 2),
      message('NACK'),
      message('START', 2),
      message('ACK'),
      message('START'),
      message('ACK', 2),
      PAUSE,
    );
    expect(types(events)).toEqual(['LLACK']);
  });

  test('Table 5, 2.1.1: three more STARTs with no NACK restart it in fast mode', () => {
    const { events, play } = ivsBench();
    play(message('START', 6), PAUSE);
    expect(events.at(-1)).toEqual({ type: 'SENDING', mode: 'fast', restart: true, at: 2.42 });
  });

  test('6.1.4.3: three STARTs after NACKs restart it in robust mode, with the same MSD', () => {
    const msd = jest.fn(() => MSD);
    const { events, play, sent } = sending({ msd });
    play(message('START', 3), message('NACK', 7));
    expect(events).toMatchObject([{ type: 'SENDING', mode: 'robust', restart: true }]);
    expect(uplinkEvents(sent().slice(7 * 3200))).toContainEqual(
      expect.objectContaining({ msd: MSD, mode: 'robust' }),
    );
    expect(msd).toHaveBeenCalledTimes(1);
  });

  test('Table 5, 1.2.2.3 and 1.2.3.3: a lone ACK does not stop it, and two in a row do', () => {
    const { modem, events, play } = sending();
    play(message('ACK'), message('NACK'), message('ACK'), message('NACK'));
    expect(modem.state).toBe('sending');
    play(message('ACK', 5));
    expect([types(events), modem.state, modem.transmitting]).toEqual([['LLACK'], 'acknowledged', false]);
  });

  test('5.2.4 and Table 5, 1.2.3.1: unreliable or lost ACKs only prolong it', () => {
    const { modem, play } = sending();
    play(unreliable(message('ACK', 4)), message('ACK'), silence(0.4));
    expect(modem.state).toBe('sending');
    play(message('ACK'), PAUSE);
    expect(modem.state).toBe('acknowledged');
  });

  test('5.2.1 and Table 5, 1.1.4: it resets when the sync check fails 8 times in a row', () => {
    const { modem, events, play } = sending();
    play(silence(7 * 0.4), message('NACK'), silence(7.5 * 0.4));
    expect(modem.state).toBe('sending');
    play(silence(0.3));
    expect([types(events), modem.state]).toEqual([['SYNC_LOST'], 'idle']);
  });

  test.each([-480, -330, -37, 1, 160, 264, 330, 480])(
    '5.2.1: the tracker follows a slip of %i samples at once',
    (slip) => {
      const { modem, play } = sending();
      play(join(message('NACK'), silence(0.1)).slice(0, 3200 + slip), message('ACK', 2), PAUSE);
      expect(modem.state).toBe('acknowledged');
    },
  );

  test('5.2.1: beyond 480 samples it needs three preambles again', () => {
    const { modem, play } = sending();
    play(silence(0.1), message('ACK', 2), message('ACK').slice(0, 320));
    expect(modem.state).toBe('sending');
    play(message('ACK').slice(320), PAUSE);
    expect(modem.state).toBe('acknowledged');
  });
});

describe('higher-layer ACK', () => {
  test.each(Array.from({ length: 16 }, (_, value) => value))(
    '6.1.4.2: value %i stops it, on a line of either polarity',
    (value) => {
      for (const polarity of [1, -1]) {
        const { modem, events, play } = ivsBench();
        play(scale(join(message('START', 3), hlAck(value, 5)), polarity));
        expect(events.slice(1)).toEqual([{ type: 'HLACK', value, at: 2.02 }]);
        expect(modem.state).toBe('idle');
      }
    },
  );

  test('5.2.4: it takes three if they are unreliable, and they must agree', () => {
    const { events, play } = sending();
    play(hlAck(1), hlAck(2), unreliable(hlAck(3, 2)), unreliable(hlAck(9, 3)), PAUSE);
    expect(events).toMatchObject([{ type: 'HLACK', value: 9, at: 4.42 }]);
  });

  test('is heard long after the transfer, and again for a second value', () => {
    const { events, play } = sending();
    play(message('ACK', 5), silence(5.03), hlAck(0, 5), silence(1.01), hlAck(2, 5));
    expect(events).toMatchObject([{ type: 'LLACK' }, { value: 0 }, { value: 2 }]);
  });
});

describe('push', () => {
  test('5.1.9 and Figure 20: five messages, then it gives up', () => {
    const { modem, events, play, sent } = ivsBench();
    modem.push();
    play(silence(3));
    expect(sent()).toEqual(join(message('PUSH', 5), silence(1)));
    expect(types(events)).toEqual(['PUSH_ENDED']);
  });

  test('4.3.1: START ends it, and its own echo does not', () => {
    const { modem, events, play } = ivsBench();
    modem.push(20);
    play(message('PUSH', 5));
    expect(modem.state).toBe('pushing');
    play(silence(0.1), message('START', 3), PAUSE);
    expect([types(events), modem.state]).toEqual([['SENDING'], 'sending']);
  });
});

test('a new request asks for the MSD again', () => {
  const msd = jest.fn(() => MSD);
  const { events, play } = sending({ msd });
  play(message('ACK', 5), message('START', 3), PAUSE);
  expect(events).toMatchObject([{ type: 'LLACK' }, { type: 'SENDING', mode: 'fast', restart: false }]);
  expect(msd).toHaveBeenCalledTimes(2);
});

test('a faulty IVS can be built that keeps sending until it is reset', () => {
  const { modem, play } = sending({ accept: ({ type }) => type !== 'ACK', resetOnSyncLoss: false });
  play(message('ACK', 5), silence(5));
  expect(modem.transmitting).toBe(true);
  modem.reset();
  expect(modem.transmitting).toBe(false);
});
