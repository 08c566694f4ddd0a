import { Line, Random } from '../src';

export function join(...parts) {
  const joined = new Int16Array(parts.reduce((length, part) => length + part.length, 0));
  parts.reduce((at, part) => (joined.set(part, at), at + part.length), 0);
  return joined;
}

export const clip = (value) => Math.max(-32768, Math.min(32767, Math.round(value)));

/** A copy, in whole frames, with each frame changed in place. */
export function transform(samples, change) {
  const copy = new Int16Array(160 * Math.ceil(samples.length / 160));
  copy.set(samples);
  for (let n = 0; n < copy.length; n += 160) change(copy.subarray(n, n + 160));
  return copy;
}

/** Syllables: a gliding pitch or a hiss through two resonances, at a deviation of about 2500. */
export function speech(seed, seconds) {
  const random = new Random(seed);
  const samples = new Int16Array(seconds * 8000);
  for (let start = 0; start < samples.length;) {
    const syllable = new Float64Array(800 + random.int(1600));
    const [period, glide, voiced] = [22 + random.int(70), 0.4 * random.next() - 0.2, random.next() < 0.8];
    for (let n = 0, phase = 0; n < syllable.length; n++) {
      phase += (1 + (glide * n) / syllable.length) / period;
      syllable[n] = voiced ? Math.floor(phase) : random.gaussian();
      phase %= 1;
    }
    for (const hz of [300 + random.int(600), 900 + random.int(1700)]) {
      const pull = 1.9 * Math.cos((2 * Math.PI * hz) / 8000);
      for (let n = 2; n < syllable.length; n++)
        syllable[n] += pull * syllable[n - 1] - 0.9025 * syllable[n - 2];
    }
    const gain = 4000 / Math.sqrt(syllable.reduce((sum, value) => sum + value * value, 0) / syllable.length);
    syllable.forEach(
      (value, n) => (samples[start + n] = clip(gain * value * Math.sin((Math.PI * n) / syllable.length))),
    );
    start += syllable.length + random.int(600);
  }
  return samples;
}

export const silence = (seconds) => new Int16Array(Math.round(8000 * seconds));

export const scale = (samples, gain) => samples.map((value) => clip(gain * value));

export function mix(...parts) {
  const length = Math.max(...parts.map((part) => part.length));
  return new Int16Array(length).map((_, n) => clip(parts.reduce((sum, part) => sum + (part[n] ?? 0), 0)));
}

export function noise(seed, seconds, deviation) {
  const random = new Random(seed);
  return silence(seconds).map(() => clip(deviation * random.gaussian()));
}

export function tones(frequencies, seconds, amplitude = 6000) {
  const at = (n) => frequencies.reduce((sum, hz) => sum + Math.sin((2 * Math.PI * hz * n) / 8000), 0);
  return silence(seconds).map((_, n) => clip(amplitude * at(n)));
}

/** Random DTMF digits, then dial, ringing, busy, information, fax and test tones. About 20 s. */
export function signallingTones(seed) {
  const random = new Random(seed);
  const pick = (values) => values[random.int(values.length)];
  const level = () => 500 + random.int(12000);
  const digit = () => [pick([697, 770, 852, 941]), pick([1209, 1336, 1477, 1633])];
  const others = [
    [425],
    [350, 440],
    [400, 450],
    [480, 620],
    [950],
    [1400],
    [1800],
    [1100],
    [500],
    [800],
    [1000],
  ];
  return join(
    ...Array.from({ length: 50 }, () =>
      join(tones(digit(), 0.04 + 0.1 * random.next(), level()), silence(0.06)),
    ),
    ...others.map((frequencies) =>
      join(tones(frequencies, pick([0.2, 0.33, 0.5, 1]), level()), silence(pick([0.2, 0.5, 1]))),
    ),
  );
}

/** The audio after one line, with a little silence after it to cover the delay. */
export function through(samples, options) {
  const line = new Line({ delaySamples: 400, ...options });
  const output = transform(join(samples, silence(0.1)), (frame) => line.process(frame, frame));
  line.close();
  return output;
}

export const deviation = (samples) =>
  Math.sqrt(samples.reduce((sum, value) => sum + value * value, 0) / samples.length);
