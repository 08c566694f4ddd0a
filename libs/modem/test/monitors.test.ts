import fc from 'fast-check';
import { DownlinkMonitor, NecTone, UplinkMonitor, UplinkTransmitter } from '../src';
import {
  downlinkEvents,
  hlAck,
  join,
  message,
  mix,
  MSD,
  noise,
  scale,
  signallingTones,
  silence,
  speech,
  through,
  tones,
  transform,
  types,
  uplink,
  uplinkEvents,
} from './helpers';

const written = (source, seconds) => transform(silence(seconds), (frame) => source.write(frame));

test('the uplink monitor places each event to the sample', () => {
  expect(uplinkEvents(join(new Int16Array(1234), message('PUSH', 2), uplink(2), silence(3)))).toEqual([
    { type: 'PUSH', start: 1234, end: 4434 },
    { type: 'PUSH', start: 4434, end: 7634 },
    { type: 'SYNC', mode: 'fast', inverted: false, start: 7634, end: 9714 },
    { type: 'MSD', msd: MSD, mode: 'fast', versions: 1, start: 7634, end: 7634 + 11520 },
    { type: 'SIGNAL_END', start: 7634, end: 7634 + 23200 - 480 },
  ]);
});

test('the downlink monitor reports every message from the first, also on an inverted line', () => {
  expect(
    downlinkEvents(
      scale(join(new Int16Array(77), hlAck(13), message('START'), message('NACK'), message('ACK')), -0.01),
    ),
  ).toEqual([
    { type: 'HLACK', value: 13, reliable: true, start: 77, end: 3277 },
    { type: 'START', reliable: true, start: 3277, end: 6477 },
    { type: 'NACK', reliable: true, start: 6477, end: 9677 },
    { type: 'ACK', reliable: true, start: 9677, end: 12877 },
  ]);
});

test.each([1.72, 1.86, 2.2, 2.7])(
  'a signal that gives way to speech at %f s ends there, within 0.1 s',
  (seconds) => {
    const audio = through(join(uplink(3).slice(0, 8000 * seconds), speech(4, 2)), {
      codec: 'amr-12.2',
      delaySamples: 40,
    });
    const events = uplinkEvents(audio);
    expect(types(events)).toEqual(['SYNC', 'MSD', 'SIGNAL_END']);
    expect(Math.abs(events[2].end / 8000 - seconds)).toBeLessThan(0.1);
  },
);

test('the signal counts as present while its sync checks pass', () => {
  const monitor = new UplinkMonitor({ onEvent: () => {} });
  const after = (samples) => (transform(samples, (frame) => monitor.process(frame)), monitor.signalPresent);
  expect([after(silence(1)), after(uplink(3)), after(silence(0.5))]).toEqual([false, true, false]);
});

test.each([
  [
    'uplink',
    UplinkMonitor,
    () => join(message('PUSH'), silence(0.1), uplink(2)),
    [2080, 4000 + 2080 + 10080],
  ],
  ['downlink', DownlinkMonitor, () => join(message('START'), message('NACK'), hlAck(0)), [2080, 5280]],
])('the %s monitor finds the pauses in a signal, and hears what fills them', (_, Monitor, signal, starts) => {
  const pausesIn = (samples) => {
    const pauses = [];
    const monitor = new Monitor({ onEvent: () => {}, onPause: (pause) => pauses.push(pause) });
    transform(through(samples, { codec: 'gsm-fr', delaySamples: 0 }), (frame) => monitor.process(frame));
    return pauses.map(({ start, level }) => [start, level > -20]);
  };
  expect(pausesIn(signal())).toEqual(starts.map((start) => [start, false]));
  expect(pausesIn(mix(signal(), tones([300], 3.5, 1500)))).toEqual(starts.map((start) => [start, true]));
});

test('each whole version with a wrong CRC is reported', () => {
  const transmitter = new UplinkTransmitter();
  transmitter.start(MSD, 'fast', { corruptCrc: true });
  expect(uplinkEvents(written(transmitter, 3.5))).toMatchObject([
    { type: 'SYNC' },
    { type: 'CRC_FAILED', version: 0 },
    { type: 'CRC_FAILED', version: 1 },
    { type: 'SIGNAL_END' },
  ]);
});

test.each([0, 1, 2, 3, 4, 5])('both monitors read a mono mix of the two directions (%i)', (seed) => {
  const downlink = join(
    silence(0.8),
    message('START', 5),
    message('NACK', 3),
    message('ACK', 5),
    hlAck(2, 5),
  );
  const sent = join(message('PUSH', 5), silence(0.03 + 0.067 * seed), uplink(2));
  const audio = mix(scale(through(sent, { codec: 'amr-12.2', seed }), 0.5), scale(downlink, 0.5));
  const up = uplinkEvents(audio);
  expect(types(up).filter((type) => type !== 'CRC_FAILED')).toEqual([
    ...Array(5).fill('PUSH'),
    'SYNC',
    'MSD',
    'SIGNAL_END',
  ]);
  expect(up.find(({ type }) => type === 'MSD').msd).toEqual(MSD);
  expect(types(downlinkEvents(audio))).toEqual(types(downlinkEvents(downlink)));
});

test("the downlink's pulses are taken out of a mix, so that a weaker uplink decodes from rv0", () => {
  const events = uplinkEvents(mix(scale(message('NACK', 10), 0.5), scale(join(silence(1), uplink(2)), 0.2)));
  expect(events).toContainEqual(expect.objectContaining({ type: 'MSD', msd: MSD, versions: 1 }));
});

describe('the echo canceller disabling tone', () => {
  test.each(['g711', 'gsm-fr', 'amr-12.2', 'amr-4.75'])(
    'is found with its 7 phase reversals after %s',
    (codec) => {
      const events = downlinkEvents(
        through(join(silence(0.5), written(new NecTone(), 4), message('START')), { codec }),
      );
      expect(events).toMatchObject([{ type: 'NEC', phaseReversals: 7 }, { type: 'START' }]);
      expect(events[0].start / 8000).toBeCloseTo(0.55, 1);
      expect(events[0].end / 8000).toBeCloseTo(4.15, 1);
    },
  );

  test('is followed to its end when a codec turns most of it into noise', () => {
    const audio = mix(written(new NecTone(), 3.6), join(silence(0.3), noise(1, 3.3, 6000)));
    const events = downlinkEvents(join(audio, message('START')));
    expect(events).toMatchObject([{ type: 'NEC', start: 0 }, { type: 'START' }]);
    expect(events[0].end / 8000).toBeCloseTo(3.6, 1);
  });

  test('is not a short beep that noise follows', () => {
    expect(downlinkEvents(join(tones([2100], 0.2), noise(1, 10, 6000)))).toEqual([]);
  });

  test('shows no reversals where there are none, even 15 Hz off', () => {
    expect(downlinkEvents(tones([2115], 3))).toEqual([
      { type: 'NEC', phaseReversals: 0, start: 0, end: 24000 },
    ]);
  });

  test('is not a short beep or another frequency', () => {
    expect(downlinkEvents(join(tones([2100], 0.2), silence(1), tones([2000], 2), tones([2225], 2)))).toEqual(
      [],
    );
  });
});

test('TS 26.269 5.2.4: speech, DTMF, signalling tones and noise raise no event', () => {
  const audio = join(
    speech(9, 120),
    signallingTones(1),
    noise(1, 30, 3000),
    through(join(speech(10, 10), signallingTones(2)), { codec: 'amr-12.2' }),
  );
  expect([...uplinkEvents(audio), ...downlinkEvents(audio)]).toEqual([]);
});

test('any splice of modem signals gives events in order and never a wrong MSD', () => {
  const source = join(message('PUSH', 2), uplink(2), hlAck(5, 2), uplink(1, 'robust'), noise(1, 1, 20000));
  const piece = fc.tuple(fc.nat(source.length), fc.nat(20000), fc.constantFrom(1, -1, 0.001, 0, 9));
  const check = (pieces) => {
    const audio = join(
      ...pieces.map(([start, length, gain]) => scale(source.slice(start, start + length), gain)),
    );
    for (const event of [...uplinkEvents(audio), ...downlinkEvents(audio)]) {
      expect(event.end).toBeGreaterThanOrEqual(event.start);
      if (event.type === 'MSD') expect(event.msd).toEqual(MSD);
    }
  };
  fc.assert(fc.property(fc.array(piece, { maxLength: 8 }), check), { seed: 1, numRuns: 30 });
});

test('a frame of the wrong length is refused', () => {
  expect(() => new UplinkMonitor({ onEvent: () => {} }).process(new Int16Array(80))).toThrow('160 samples');
});
