import { DownlinkMonitor, encodeFeedback } from '#modem';
import { CHANNEL_NAMES, Line, openChannel, parseChannelName, Random } from '../src';
import { deviation, join, silence, speech, through, tones, transform } from './audio';

const TALK = speech(1, 1);
const click = () => silence(0.5).with(0, 20000);
const peakAt = (samples) => samples.indexOf(Math.max(...samples));

test.each(['g711', 'gsm-fr', 'amr-12.2'])(
  "a %s line delays by what it is told, the codec's own delay included",
  (codec) => {
    const starts = [];
    const monitor = new DownlinkMonitor({ onEvent: ({ start }) => starts.push(start) });
    transform(through(encodeFeedback({ type: 'START' }), { codec, delaySamples: 777, seed: 5 }), (frame) =>
      monitor.process(frame),
    );
    monitor.flush();
    expect(starts).toEqual([777]);
  },
);

test("the round trip is 200 to 220 ms, with the caller's frame", () => {
  const trips = Array.from({ length: 60 }, (_, seed) => {
    const { uplink, downlink, close } = openChannel({ codec: 'g711', seed });
    const echo = transform(
      click(),
      (frame) => (uplink.process(frame, frame), downlink.process(frame, frame)),
    );
    close();
    return (peakAt(echo) + 160) / 8;
  });
  expect(Math.min(...trips)).toBeGreaterThanOrEqual(200);
  expect(Math.max(...trips)).toBeLessThanOrEqual(220);
  expect(Math.max(...trips) - Math.min(...trips)).toBeGreaterThan(15);
});

test.each(CHANNEL_NAMES)('%s repeats with its seed, and differs with another', (codec) => {
  const run = (seed) => through(TALK, { codec, seed, erasureRate: 0.2 }).join();
  expect(run(1) === run(1)).toBe(true);
  expect(run(1) === run(2)).toBe(false);
});

test('frames are erased at the given rate', () => {
  const output = through(new Int16Array(160 * 4000).fill(1000), {
    codec: 'g711',
    erasureRate: 0.11,
    delaySamples: 0,
  });
  expect(output.filter((sample) => sample < 100).length / output.length).toBeCloseTo(0.11, 1.6);
});

test.each(['gsm-fr', 'amr-12.2'])('%s conceals a lost frame, and fades out over many', (codec) => {
  const options = { codec, erasureRate: 0 };
  const line = new Line(options);
  const levels = [];
  transform(tones([400], 1), (frame) => {
    if (levels.length === 25) options.erasureRate = 1;
    line.process(frame, frame);
    levels.push(deviation(frame));
  });
  line.close();
  expect(levels[25]).toBeGreaterThan(0.4 * levels[24]);
  expect(levels[45]).toBeLessThan(0.05 * levels[24]);
});

test('gain scales and clips, noise has its deviation, and inversion turns the sign', () => {
  const line = (options, samples = click()) =>
    through(samples, { codec: 'g711', delaySamples: 0, ...options });
  const [plain] = line({});
  expect(line({ gainDb: -20 })[0]).toBe(Math.round(plain / 10));
  expect(line({ gainDb: 12 })[0]).toBe(32767);
  expect(line({ inverted: true })[0]).toBe(-plain);
  expect(deviation(line({ noiseDeviation: 1000 }, silence(4))) / 1000).toBeCloseTo(1, 1.3);
});

test('a cut or closed line is silent, and the input is left as it was', () => {
  const line = new Line({ codec: 'amr-12.2' });
  const [input, output] = [tones([400], 0.02), new Int16Array(160)];
  const carried = () => (line.process(input, output), deviation(output));
  expect(carried()).toBeGreaterThan(1000);
  expect(input).toEqual(tones([400], 0.02));
  line.cut = true;
  expect(carried()).toBe(0);
  line.cut = false;
  line.close();
  line.close();
  expect(carried()).toBe(0);
});

test('lines open at once do not disturb each other, and closed ones give their memory back', () => {
  const alone = through(TALK, { codec: 'amr-7.4', delaySamples: 0 });
  for (let i = 0; i < 8000; i++) new Line({ codec: 'amr-12.2' }).close();
  const [mine, other] = [new Line({ codec: 'amr-7.4' }), new Line({ codec: 'amr-4.75' })];
  const shared = transform(join(TALK, silence(0.1)), (frame) => {
    other.process(frame.toReversed(), new Int16Array(160));
    mine.process(frame, frame);
  });
  expect(shared).toEqual(alone);
});

test('a channel is named in any spelling, and an unknown name lists the known', () => {
  expect(['G.711', ' AMR 12,2 ', 'GSM_FR'].map(parseChannelName)).toEqual(['g711', 'amr-12.2', 'gsm-fr']);
  expect(() => parseChannelName('opus')).toThrow('g711, gsm-fr, amr-12.2');
});

test('the order of seeds names a different stream', () => {
  const streams = [[1, 2], [2, 1], [1, 2, 0], [0], [2 ** 32 - 1]].map((seeds) =>
    new Random(...seeds).bytes(8).join(),
  );
  expect(new Set(streams).size).toBe(5);
});
