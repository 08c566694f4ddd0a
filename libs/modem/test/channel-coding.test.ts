import fc from 'fast-check';
import { Random } from '#channel';
import { BUILTIN_PROFILE } from '../src';
import { appendCrc, crcHolds } from '../src/coding/crc';
import { HarqDecoder } from '../src/coding/harq-decoder';
import { encodeMsd, symbolAt } from '../src/coding/harq-encoder';
import { msdToBits } from '../src/coding/msd-bits';
import { segmentOffsets } from '../src/profile/profile';
import { MSD } from './helpers';

const { scrambler, interleaver, versions, layout } = BUILTIN_PROFILE;
const at = segmentOffsets(layout);

function withCrc(msd) {
  const bits = msdToBits(msd, 'msb-first');
  appendCrc(bits, 'msb-first');
  return bits;
}

test('5.1.1: a short MSD is padded with zeros, and a long one is refused', () => {
  expect([...msdToBits(Uint8Array.of(0x81), 'msb-first')]).toEqual([
    1,
    0,
    0,
    0,
    0,
    0,
    0,
    1,
    ...Array(1140).fill(0),
  ]);
  expect(() => msdToBits(new Uint8Array(141), 'msb-first')).toThrow('141 bytes');
});

test('5.1.2: the MSD with its CRC divides by the generator polynomial', () => {
  const generator = [28, 26, 24, 23, 18, 17, 16, 15, 14, 11, 8, 4, 3, 0].reduce(
    (sum, n) => sum + (1n << BigInt(n)),
    0n,
  );
  const divides = (msd) => {
    let rest = BigInt(`0b${withCrc(msd).join('')}`);
    for (let n = 1147n; n >= 28n; n--) if (rest >> n) rest ^= generator << (n - 28n);
    return rest === 0n;
  };
  fc.assert(fc.property(fc.uint8Array({ minLength: 140, maxLength: 140 }), divides), {
    seed: 1,
    numRuns: 20,
  });
});

test('6.2.6: the CRC notices any one wrong bit', () => {
  const bits = withCrc(MSD);
  expect(crcHolds(bits, 'msb-first')).toBe(true);
  const missed = bits.filter((_, i) => crcHolds(bits.with(i, 1 - bits[i]), 'msb-first'));
  expect(missed).toHaveLength(0);
});

test('5.1.3.1: the data bits are the MSD and CRC, scrambled', () => {
  expect(encodeMsd(MSD, BUILTIN_PROFILE).slice(at.data, at.data + 1148)).toEqual(
    withCrc(MSD).map((bit, i) => bit ^ scrambler[i]),
  );
});

test('5.1.3.2: each encoder gives input x (1+D+D³) / (1+D²+D³), and ends in state 0', () => {
  const coded = [...encodeMsd(MSD, BUILTIN_PROFILE)];
  const part = (name, length) => coded.slice(at[name], at[name] + length);
  // Three more zeros show that nothing is left in the register.
  const times = (bits, powers) =>
    [...bits, 0, 0, 0].map((_, i) => powers.reduce((sum, n) => sum ^ (bits[i - n] ?? 0), 0));
  const data = part('data', 1148);
  for (const [n, input] of [
    [1, data],
    [2, interleaver.map((i) => data[i])],
  ]) {
    const parity = [...part(`parity${n}`, 1148), ...part(`ptail${n}`, 3)];
    expect(times(parity, [0, 2, 3])).toEqual(times([...input, ...part(`tail${n}`, 3)], [0, 1, 3]));
  }
});

test('5.1.3.2: the interleaver is a permutation that reads the first column in the UMTS row order', () => {
  expect(interleaver.toSorted((a, b) => a - b)).toEqual(scrambler.map((_, i) => i));
  expect(interleaver.slice(0, 5)).toEqual([19, 9, 14, 4, 0].map((row) => 58 * row));
});

test('5.1.3.3: 8 versions of 1380 bits cover the buffer, and the even ones carry every data bit', () => {
  expect(versions.map((version) => new Set(version).size)).toEqual(Array(8).fill(1380));
  expect(new Set(versions.flat()).size).toBe(3456);
  const dataBits = versions.map(
    (version) => version.filter((i) => i >= at.data && i < at.data + 1148).length,
  );
  expect(dataBits).toEqual([1148, 0, 1148, 0, 1148, 0, 1148, 0]);
});

describe('6.2.5: the HARQ decoder', () => {
  function received(errorRate, corruptCrc = false) {
    const coded = encodeMsd(MSD, BUILTIN_PROFILE, corruptCrc);
    const random = new Random(3);
    const likelihoods = new Float32Array(8 * 8 * 460).fill(errorRate / 7);
    for (let s = 0; s < 8 * 460; s++) {
      const error = random.next() < errorRate ? 1 + random.int(7) : 0;
      likelihoods[8 * s + (symbolAt(coded, versions[Math.floor(s / 460)], s % 460) ^ error)] = 1 - errorRate;
    }
    return (count) => new HarqDecoder(BUILTIN_PROFILE).decode(likelihoods, 460 * count);
  }

  test('corrects a few errors from rv0 alone', () => {
    expect(received(0.01)(1)).toEqual(MSD);
  });

  test('combines versions of which none would do alone, with 45 % of symbols wrong', () => {
    const decode = received(0.45);
    expect(decode(2)).toBeUndefined();
    expect(decode(8)).toEqual(MSD);
  });

  test('Table 5, 2.2: gives no MSD whose CRC is wrong, however clean the line', () => {
    expect(received(0.001, true)(8)).toBeUndefined();
  });
});
