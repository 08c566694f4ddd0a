import { UplinkTransmitter } from '../src';
import {
  call,
  downlinkEvents,
  garbled,
  join,
  message,
  mix,
  MSD,
  psapBench,
  scale,
  silence,
  through,
  transform,
  types,
  uplink,
  withoutParts,
} from './helpers';

function pulling(options) {
  const bench = psapBench(options);
  bench.modem.requestMsd();
  return bench;
}

/** What the PSAP sent, as in "START x3". */
function said({ sent }) {
  const runs = [];
  for (const { type } of downlinkEvents(sent())) {
    if (runs.at(-1)?.[0] === type) runs.at(-1)[1]++;
    else runs.push([type, 1]);
  }
  return runs.map(([type, count]) => `${type} x${count}`);
}

const msdOf = ({ events }) => events.find(({ type }) => type === 'MSD');
const withoutTone = (samples) => samples.slice().fill(0, 0, 512);
const syncFrame = () => uplink(1).slice(0, 2080);

describe('7.1 and Figure 19', () => {
  test('START until the sync frame, NACK until the good CRC, five ACKs, then silence', () => {
    const bench = pulling();
    bench.play(silence(1.3), uplink(2), silence(2));
    expect(said(bench)).toEqual(['START x4', 'NACK x3', 'ACK x5']);
    expect(types(bench.events)).toEqual(['SYNC', 'MSD', 'IDLE']);
    expect(msdOf(bench)).toMatchObject({ msd: MSD, mode: 'fast', versions: 1 });
    expect(bench.modem.transmitting).toBe(false);
  });

  test('the HL-ACKs follow all link-layer ACKs, and a new request waits for both', () => {
    const bench = pulling();
    bench.play(uplink(1));
    bench.modem.requestMsd();
    bench.modem.sendHlAck(0);
    bench.play(silence(4.82));
    expect(said(bench).slice(1)).toEqual(['ACK x5', 'HLACK x5', 'START x2']);
  });

  test('the link-layer ACK may be left out', () => {
    const bench = pulling({ linkAcks: 0 });
    bench.modem.sendHlAck(2);
    bench.play(uplink(1), silence(3));
    expect(said(bench)).toEqual(['NACK x4', 'HLACK x5']);
  });

  test('Table 5, 1.1.1 and 2.1.1: with no sync frame it sends START until it is reset', () => {
    const bench = pulling();
    bench.play(uplink(8).slice(2080, 2080 + 20 * 3200));
    bench.modem.reset();
    bench.play(silence(1));
    expect([said(bench), bench.events]).toEqual([['START x20'], []]);
  });

  test('an MSD that nobody asked for is ignored', () => {
    const bench = psapBench();
    bench.play(uplink(2));
    expect([said(bench), bench.events]).toEqual([[], []]);
  });

  test('a faulty PSAP can be built that never acknowledges', () => {
    const bench = pulling({ acknowledge: false });
    bench.play(uplink(2), silence(5.1));
    expect([said(bench), types(bench.events)]).toEqual([['NACK x20'], ['SYNC', 'MSD']]);
  });
});

describe('6.2.1: synchronisation', () => {
  test('the observer takes a better preamble within 10 frames, and not a worse one', () => {
    const better = pulling();
    better.play(mix(scale(syncFrame(), 0.5), join(silence(0.176), uplink(1))));
    expect([types(better.events), msdOf(better).msd]).toEqual([['SYNC', 'SYNC', 'MSD'], MSD]);

    const worse = pulling();
    worse.play(mix(uplink(2), join(silence(0.176), scale(syncFrame(), 0.7))));
    expect([types(worse.events).slice(0, 2), msdOf(worse).msd]).toEqual([['SYNC', 'MSD'], MSD]);
  });

  test('Table 5, 2.1.2: after a false sync frame, four failed checks bring START back', () => {
    const bench = pulling();
    bench.play(syncFrame(), silence(2.94));
    expect(bench.events).toMatchObject([{ type: 'SYNC' }, { type: 'RESTART', at: 2.02 }]);
    expect(said(bench)).toEqual(['NACK x5', 'START x3']);
  });

  test('three failed checks are survived', () => {
    const bench = pulling();
    bench.play(uplink(3).fill(0, 2080, 2080 + 10560));
    expect([types(bench.events), msdOf(bench).msd]).toEqual([['SYNC', 'MSD'], MSD]);
  });

  test.each([-240, -160, -4, -1, 1, 2, 57, 240])(
    'the tracker follows a slip of %i samples in mid-data',
    (slip) => {
      const signal = uplink(3);
      const bench = pulling();
      bench.play(signal.slice(0, 3000), signal.slice(3000 - slip));
      expect([types(bench.events).slice(0, 2), msdOf(bench).msd]).toEqual([['SYNC', 'MSD'], MSD]);
      expect(msdOf(bench).versions).toBeLessThanOrEqual(2);
    },
  );

  test('a slip of 800 samples brings START back', () => {
    const bench = pulling();
    bench.play(uplink(3).slice(0, 3000), silence(0.1), uplink(3).slice(3000));
    expect(types(bench.events)).toEqual(['SYNC', 'RESTART']);
  });

  test('Table 5, 2.1.2: a lock on the inverted side peak is put right at the first fragment', () => {
    const bench = pulling();
    bench.play(scale(syncFrame(), -1), silence(0.033), uplink(3).slice(2080));
    expect([types(bench.events), msdOf(bench).msd]).toEqual([['SYNC', 'MSD'], MSD]);
  });

  test('a preamble that has lost its second half is found by its tone, and not without', () => {
    const heard = (signal) => {
      const bench = pulling();
      bench.play(signal.fill(0, 1400, 2080).slice(0, 4000));
      return types(bench.events);
    };
    expect([heard(uplink(1)), heard(withoutTone(uplink(1)))]).toEqual([['SYNC'], []]);
  });

  test('an IVS that starts again is followed', () => {
    const bench = pulling();
    bench.play(uplink(1).slice(0, 7001), uplink(1, 'robust'));
    expect([types(bench.events), msdOf(bench).mode]).toEqual([['SYNC', 'SYNC', 'MSD'], 'robust']);
  });

  test('an MSD whose first data reads like a feedback message is still received', () => {
    const signal = uplink(2);
    signal.set(message('NACK').slice(2560, 2560 + 7 * 32), 2560);
    expect(downlinkEvents(signal)).toMatchObject([{ type: 'NACK', reliable: true }]);
    const bench = pulling();
    bench.play(signal);
    expect(msdOf(bench).msd).toEqual(MSD);
  });

  test('a sync frame that is taken for a feedback message gets through when the IVS repeats it', () => {
    const signal = uplink(2);
    signal.set(message('NACK').slice(2560, 2560 + 7 * 32), 2560);
    signal.set(
      signal.slice(512, 2080).map((sample) => (sample > 0 ? 0.6 * sample : sample)),
      512,
    );
    const bench = pulling();
    bench.play(signal.slice(0, 9600));
    expect(bench.events).toEqual([]);
    bench.play(signal);
    expect(msdOf(bench).msd).toEqual(MSD);
  });

  test('the echo of its own START is no sync frame, although a push drowns the data field', () => {
    for (let late = 0.2; late < 0.3; late += 0.02) {
      const bench = pulling();
      bench.play(mix(scale(message('START'), 0.05), join(silence(0.06 + late), message('PUSH', 3))));
      expect(bench.events).toEqual([]);
    }
  });

  test('a sync frame that falls exactly on the echo of a START is found', () => {
    const bench = pulling();
    bench.play(mix(scale(message('START', 8), 0.1), join(silence(1.2), scale(uplink(2), 0.4))));
    expect(types(bench.events)[0]).toBe('SYNC');
  });

  test('pushes that go on after a false sync frame bring START back at once', () => {
    const bench = pulling();
    bench.play(syncFrame(), silence(0.2), message('PUSH', 2), silence(0.1));
    expect(types(bench.events)).toEqual(['SYNC', 'RESTART']);
  });

  test('an inverted preamble does not unseat a transmission whose checks have passed', () => {
    const bench = pulling();
    bench.play(mix(uplink(2), join(silence(0.8), scale(syncFrame(), -1))));
    expect([types(bench.events).slice(0, 2), msdOf(bench).msd]).toEqual([['SYNC', 'MSD'], MSD]);
  });

  test('5.2.1: an inverted line', () => {
    const bench = pulling();
    bench.play(scale(uplink(1), -1));
    expect(msdOf(bench).msd).toEqual(MSD);
  });

  test.each(['fast', 'robust'])('the tone announces %s mode', (mode) => {
    const bench = pulling();
    bench.play(syncFrame(), silence(2.5), uplink(1, mode));
    expect(msdOf(bench)).toMatchObject({ msd: MSD, mode });
  });

  test('Table 5, 2.1.3: with no clear tone the first preamble means fast, and later ones robust', () => {
    const bench = pulling();
    bench.play(withoutTone(syncFrame()), silence(2.5), withoutTone(uplink(1, 'robust')));
    expect(bench.events.filter(({ type }) => type === 'SYNC').map(({ mode }) => mode)).toEqual([
      'fast',
      'robust',
    ]);
    expect(msdOf(bench).msd).toEqual(MSD);
  });
});

describe('6.2.5: decoding', () => {
  test.each([
    ['D1', 0, 1.58, 1.9],
    ['D2', 1, 2, 2.32],
    ['D3', 2, 2.42, 2.76],
  ])(
    'if what rv0 lacks comes in %s of rv1, the MSD is there by the end of that part',
    (_, lostParts, from, to) => {
      const signal = uplink(3).fill(0, 2240, 3840);
      for (let part = 0; part < lostParts; part++) signal.fill(0, 12800 + 3360 * part, 15200 + 3360 * part);
      const bench = pulling();
      bench.play(signal);
      expect(msdOf(bench).msd).toEqual(MSD);
      expect(msdOf(bench).at).toBeGreaterThan(from);
      expect(msdOf(bench).at).toBeLessThanOrEqual(to + 0.02);
    },
  );

  test('5.1.8 and 6.1.4.3: after 8 versions without a good CRC it asks again, and takes robust mode', () => {
    const bench = pulling();
    bench.play(withoutParts(uplink(8), 24), silence(1.2), uplink(1, 'robust'));
    expect(types(bench.events)).toEqual(['SYNC', 'RESTART', 'SYNC', 'MSD']);
    expect(said(bench).slice(0, 2)).toEqual(['NACK x27', 'START x3']);
    expect(msdOf(bench)).toMatchObject({ msd: MSD, mode: 'robust', versions: 1 });
  });

  test('6.2.6: a wrong CRC is never acknowledged', () => {
    const transmitter = new UplinkTransmitter();
    transmitter.start(MSD, 'fast', { corruptCrc: true });
    const bench = pulling();
    bench.play(transform(silence(4), (frame) => transmitter.write(frame)));
    expect([types(bench.events), said(bench)]).toEqual([['SYNC'], ['NACK x10']]);
  });
});

describe('6.2.7: push', () => {
  test('takes two preambles and a push message', () => {
    const bench = psapBench();
    bench.play(message('PUSH'), silence(5.1));
    expect(bench.events).toEqual([]);
    bench.play(garbled(message('PUSH'), 0), message('PUSH'), silence(0.1));
    expect(types(bench.events)).toEqual(['PUSH']);
  });

  test("neither push messages, garbled or not, nor the PSAP's own echo pass for an MSD's sync frame", () => {
    const bench = pulling();
    bench.play(
      garbled(message('PUSH', 2), 0),
      message('PUSH', 2),
      silence(0.13),
      message('START', 4),
      silence(0.1),
    );
    expect([bench.events, bench.modem.state]).toEqual([[], 'start']);
  });
});

describe.each(['g711', 'amr-12.2', 'gsm-fr'])('over %s', (codec) => {
  test.each([300, 440, 540, 700, 840])('a round trip of %i ms does not restart the IVS', (roundTrip) => {
    // The channel has 210 ms of its own.
    const held = Array.from({ length: Math.round((roundTrip - 210) / 20) }, () => new Int16Array(160));
    const impair = ({ side, heard }) => {
      if (side !== 'psap') return;
      held.push(heard.slice());
      heard.set(held.shift());
    };
    const { ivs, msd } = call({ channel: { codec }, impair });
    expect([ivs.filter(({ type }) => type === 'SENDING').length, msd]).toEqual([1, MSD]);
  });

  test.each(['PUSH', 'START'])('%s on the uplink turns no START into a NACK, whenever it comes', (type) => {
    for (let seed = 0; seed < 20; seed++) {
      const bench = pulling();
      bench.play(silence(0.02 * seed), through(message(type, 3), { codec, seed }));
      expect(said(bench).join()).not.toContain('NACK');
    }
  });
});
