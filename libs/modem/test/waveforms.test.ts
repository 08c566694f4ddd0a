import { BUILTIN_PROFILE, encodeFeedback, encodeUplink, UplinkTransmitter } from '../src';
import { encodeMsd } from '../src/coding/harq-encoder';
import { deviation, hlAck, message, MSD, silence, tones, transform, uplink } from './helpers';

// Everything expected here is built again from the figures in TS 26.267.
const zeros = (count) => Array(count).fill(0);
const CORE = [40, -200, 560, -991, -1400, 7636, 15000, 7636, -1400, -991, 560, -200, 40];
const shifted = (pulse, sign, shift) => pulse.map((_, n) => sign * pulse.at(n - shift) + 0);
const SIGNS = [...('----+-+--++-+++' + '+-+-++--+---' + '++++-+-++--+---'.repeat(2) + '-+-+--++-+++')];
const preamble = (high, low, rest) => [
  ...Array(50).fill(rest),
  ...SIGNS.flatMap((sign) => [...Array(21).fill(rest), sign === '+' ? high : low]),
];
const tone = (hz) => [...tones([hz], 0.064, BUILTIN_PROFILE.toneAmplitude)];
const plain = (samples) => Array.from(samples, (value) => value + 0);

describe.each([
  ['fast', 500, [...zeros(3), ...CORE], [1, 2, 2, 3], 10560],
  ['robust', 800, [...zeros(5), ...CORE, ...zeros(14)], [1, 4, 4, 3], 18560],
])('the uplink in %s mode', (mode, hz, pulse, muted, versionSamples) => {
  const signal = plain(uplink(8, mode));

  test(`5.1.6: starts with 64 ms of ${hz} Hz and the 69 pulses`, () => {
    expect(signal.slice(0, 2080)).toEqual([...tone(hz), ...preamble(20000, -20000, 0)]);
  });

  test('5.1.4, 5.1.5 and 5.1.7: each version follows Tables 1 and 2a', () => {
    const coded = encodeMsd(MSD, BUILTIN_PROFILE);
    const fragment = [...zeros(64), ...preamble(20000, -20000, 0).slice(-576)];
    const shifts = [0, 1, 2, 3, 3, 2, 1, 0].map((step) => (step * pulse.length) / 4);
    const expected = BUILTIN_PROFILE.versions.flatMap((version) => {
      const symbol = (s) =>
        parseInt(
          version
            .slice(3 * s, 3 * s + 3)
            .map((i) => coded[i])
            .join(''),
          2,
        );
      const data = (from, count) =>
        zeros(count).flatMap((_, s) =>
          shifted(pulse, symbol(from + s) < 4 ? 1 : -1, shifts[symbol(from + s)]),
        );
      const parts = [data(0, 150), data(150, 150), data(300, 160)];
      return [
        ...parts.flatMap((part, i) => [...zeros(160 * muted[i]), ...part, ...fragment]),
        ...zeros(160 * muted[3]),
      ];
    });
    expect(signal).toHaveLength(2080 + 8 * versionSamples);
    expect(signal.slice(2080).findIndex((value, n) => value !== expected[n])).toBe(-1);
  });
});

test('5.1.8: after 8 versions the transmitter starts again in robust mode', () => {
  const transmitter = new UplinkTransmitter();
  transmitter.start(MSD);
  const sent = transform(silence(10.82 + 2.58), (frame) => transmitter.write(frame));
  expect(sent.slice(2080 + 8 * 10560)).toEqual(encodeUplink(MSD, { mode: 'robust', versions: 1 }));
});

describe('feedback messages', () => {
  const WORDS = ['A72F29841FAB376', '4C41FD66ED27179', '97A8C41FAB37693', 'DBE9397946107EA'];
  const field = (word) =>
    [...WORDS[word]]
      .map((digit) => parseInt(digit, 16))
      .flatMap((d) => shifted([...CORE, ...zeros(19)], d < 8 ? 1 : -1, 4 * (d < 8 ? d : 15 - d)));
  const sync = [...tone(500), ...preamble(25000, -15000, 12000)];

  test.each(['START', 'NACK', 'ACK', 'PUSH'].map((type, word) => [type, word]))(
    '5.1.9, 6.1.1 to 6.1.4.1, 6.1.5 and 6.1.6: %s',
    (type, word) =>
      expect(plain(message(type))).toEqual([...sync, ...zeros(480), ...field(word), ...zeros(160)]),
  );

  test('6.1.4.2: an HL-ACK inverts the sync frame and has two fields, in the order of the profile', () => {
    const head = [...plain(sync.map((value) => -value)), ...zeros(160)];
    expect(plain(hlAck(0b0111))).toEqual([...head, ...field(1), ...field(3)]);
    const lowFirst = encodeFeedback({ type: 'HLACK', value: 0b0111 }, 1, {
      ...BUILTIN_PROFILE,
      hlAckFirstField: 'low',
    });
    expect(plain(lowFirst)).toEqual([...head, ...field(3), ...field(1)]);
  });

  test('an HL-ACK value outside 4 bits is refused', () => {
    for (const value of [16, -1, 0.5]) expect(() => hlAck(value)).toThrow('0 to 15');
  });

  test("TS 26.269 5.2.1.4: the level is within 15 % of the reference modem's", () => {
    const samples = message('NACK');
    const mean = samples.reduce((sum, value) => sum + value, 0) / samples.length;
    const level = deviation(samples.map((value) => value - mean)) / Math.sqrt(10);
    expect(Math.abs(level / 2056 - 1)).toBeLessThan(0.15);
  });
});
