import { CHANNEL_NAMES } from '#channel';
import {
  call,
  clip,
  downlinkEvents,
  join,
  message,
  mix,
  MSD,
  silence,
  speech,
  through,
  types,
  uplink,
  uplinkEvents,
  withoutParts,
} from './helpers';

function expectCompleted({ msd, ivs, psap }, value = 0) {
  expect(msd).toEqual(MSD);
  expect(ivs.filter(({ type }) => type !== 'PUSH_ENDED')).toMatchObject([
    { type: 'SENDING' },
    { type: 'LLACK' },
    { type: 'HLACK', value },
  ]);
  expect(types(psap).filter((type) => type !== 'PUSH')).toEqual(['SYNC', 'MSD', 'IDLE']);
}

const msdIn = (samples) => uplinkEvents(samples).find(({ type }) => type === 'MSD');

/** A streaming Butterworth section. */
function biquad(kind, hz, q) {
  const w = (2 * Math.PI * hz) / 8000;
  const alpha = Math.sin(w) / (2 * q);
  const b1 = kind === 'low' ? 1 - Math.cos(w) : -1 - Math.cos(w);
  const b0 = Math.abs(b1) / 2;
  let [x1, x2, y1, y2] = [0, 0, 0, 0];
  return (x) => {
    const y = (b0 * (x + x2) + b1 * x1 + 2 * Math.cos(w) * y1 - (1 - alpha) * y2) / (1 + alpha);
    [x1, x2, y1, y2] = [x, x1, y, y1];
    return y;
  };
}

/** As a receiver whose clock is `ppm` slower samples it. */
function drifted(samples, ppm) {
  const sinc = (x) => (x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x));
  return samples.map((_, n) => {
    const time = n * (1 + ppm / 1e6);
    let sum = 0;
    for (let k = Math.floor(time) - 5; k <= time + 6; k++)
      if (samples[k]) sum += samples[k] * sinc(k - time) * sinc((k - time) / 6);
    return clip(sum);
  });
}

test.each(CHANNEL_NAMES)('a pushed MSD and its acknowledgements cross %s', (codec) => {
  const value = CHANNEL_NAMES.indexOf(codec);
  expectCompleted(call({ channel: { codec, seed: value }, push: true, value }), value);
});

test.each([
  ['an inverting line', { inverted: true }],
  ['a line 30 dB down', { gainDb: -30 }],
  ['a line that clips at +12 dB', { gainDb: 12 }],
  ['noise at 10 dB SNR', { noiseDeviation: 1130 }],
  ['5 % of frames erased', { erasureRate: 0.05 }],
])('a call completes over %s', (_, channel) => expectCompleted(call({ channel })));

test.each(['g711', 'amr-12.2', 'amr-5.9'])(
  'a call completes over %s and a fourth-order 300-3400 Hz line',
  (codec) => {
    const band = () => [0.541, 1.307].flatMap((q) => [biquad('high', 300, q), biquad('low', 3400, q)]);
    const filters = { ivs: band(), psap: band() };
    const impair = ({ side, heard }) =>
      heard.forEach((x, n) => (heard[n] = clip(filters[side].reduce((y, filter) => filter(y), x))));
    expectCompleted(call({ channel: { codec }, impair, push: true }));
  },
);

test.each([0, 3, 11])(
  'a call completes while each end hears its own echo 10 dB down, %i frames late',
  (frames) => {
    const echoes = { ivs: [], psap: [] };
    const impair = ({ side, heard, own }) => {
      if (echoes[side].push(own.slice()) > frames)
        echoes[side].shift().forEach((x, n) => (heard[n] = clip(heard[n] + 0.316 * x)));
    };
    expectCompleted(call({ impair, push: true }));
  },
);

test('a call completes under speech in both directions, 6 dB below the modem', () => {
  const talk = { ivs: speech(1, 20), psap: speech(2, 20) };
  const impair = ({ side, heard, frame }) =>
    heard.forEach((x, n) => (heard[n] = clip(x + 0.75 * talk[side][160 * frame + n])));
  expectCompleted(call({ impair }));
});

test('an MSD survives speech that leaks into the codec with it', () => {
  expect(msdIn(through(mix(uplink(4), speech(3, 6)), { codec: 'amr-12.2' })).msd).toEqual(MSD);
});

test.each([
  ['amr-12.2', 'gsm-fr'],
  ['amr-12.2', 'amr-12.2'],
  ['gsm-fr', 'amr-5.9'],
])('both directions cross %s and %s in tandem', (first, second) => {
  const tandem = (samples) =>
    through(through(samples, { codec: first, seed: 1 }), { codec: second, seed: 2 });
  expect(msdIn(tandem(uplink(4))).msd).toEqual(MSD);
  expect(types(downlinkEvents(tandem(message('START', 4))))).toEqual(Array(4).fill('START'));
});

test.each([100, -100])('both directions hold their timing for 10 s with the clock %i ppm off', (ppm) => {
  const late = through(drifted(withoutParts(uplink(8), 18), ppm), { codec: 'amr-12.2' });
  expect(msdIn(late)).toMatchObject({ msd: MSD, versions: expect.any(Number) });
  expect(types(downlinkEvents(drifted(message('NACK', 25), ppm)))).toEqual(Array(25).fill('NACK'));
});

test('a call completes although a jitter buffer repeats a frame in each direction', () => {
  const held = {};
  const impair = ({ side, heard, frame }) => {
    const now = heard.slice();
    if (frame > 100) heard.set(held[side]);
    held[side] = now;
  };
  expectCompleted(call({ impair }));
});

test('an MSD survives a sample slip every half second', () => {
  const signal = through(join(silence(0.1), uplink(4)), { codec: 'amr-12.2' });
  expect(msdIn(signal.filter((_, n) => n % 4000 !== 3999)).msd).toEqual(MSD);
});

test('a line too poor for fast mode gets its MSD in robust mode', () => {
  let robust = false;
  const impair = ({ side, heard, frame }) => {
    // Wipes the data of the first attempt and leaves enough of its sync fragments.
    robust ||= frame > 600;
    const inVersion = (frame - 66 - 13) % 66;
    const fragment = [16, 37, 59].some((start) => inVersion >= start - 1 && inVersion < start + 5);
    if (side === 'psap' && !robust && frame > 80 && !fragment) heard.fill(0);
  };
  const { psap, msd } = call({ channel: { codec: 'g711' }, impair });
  expect(msd).toEqual(MSD);
  expect(psap.find(({ type }) => type === 'MSD').mode).toBe('robust');
});

test('with the line cut in mid-transfer the IVS gives up, and the PSAP goes back to START', () => {
  const { ivs, psapModem, msd } = call({
    seconds: 7,
    impair: ({ heard, frame }) => frame > 100 && heard.fill(0),
  });
  expect([msd, types(ivs), psapModem.state]).toEqual([undefined, ['SENDING', 'SYNC_LOST'], 'start']);
});
