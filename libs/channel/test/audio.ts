import { Random } from '../src';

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
