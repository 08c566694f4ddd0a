import { BUILTIN_PROFILE } from '#modem';
import { Random } from '../src';
import { GROUPS } from '../src/campaign/conditions';
import { summarise } from '../src/campaign/summary';
import { runBatch, Trial } from '../src/campaign/trial';

function run(set, trials = 1) {
  const results = new Map(
    GROUPS[set]
      .flatMap(({ conditions }) => conditions)
      .map((condition, i) => [condition, runBatch({ condition, seeds: [1, i], firstTrial: 0, trials })]),
  );
  return summarise(GROUPS[set], (condition) => results.get(condition));
}

test('TS 26.269 5.2.5 and 5.2.6: in all 26 conditions five push messages and five HL-ACKs are enough', () => {
  const result = run('signalling');
  expect(result.conditions).toHaveLength(26);
  expect(result).toMatchObject({
    failures: 0,
    wrongMsds: 0,
    withinLimits: true,
    signalling: { push: { missed: 0 }, hlAck: { missed: 0 } },
  });
  expect(result.signalling.push.maxMessages).toBeGreaterThanOrEqual(2);
  expect(result.signalling.hlAck.maxMessages).toBeGreaterThanOrEqual(2);

  expect(result.levels).toHaveLength(9);
  for (const { deviation, reference } of result.levels)
    expect(Math.abs(deviation / reference - 1)).toBeLessThan(0.15);
});

test('an error-free call takes the sync frame, rv0 up to its last data, and the way to the PSAP', () => {
  const { meanSeconds, maxSeconds } = run('clean', 2);
  expect(meanSeconds).toBeGreaterThanOrEqual(0.26 + 1.18 + 0.1);
  expect(maxSeconds).toBeLessThanOrEqual(0.26 + 1.18 + 0.11 + 0.02);
});

test('noise and gain reach the receivers', () => {
  const level = (condition) => {
    const { inputSquares, inputSamples } = new Trial(condition, new Random(1)).run();
    return inputSquares / inputSamples;
  };
  const plain = level(GROUPS.full[0].conditions[4]);
  expect(level(GROUPS.noise[0].conditions[4]) / plain).toBeCloseTo(1.1, 1);
  expect(level(GROUPS.gain[0].conditions[4]) / plain).toBeCloseTo(1 / 16, 3);
});

test('a call that never gets through counts as 200 s and breaks the limits', () => {
  const condition = { ...GROUPS.clean[0].conditions[0], codec: 'g711', erasureRate: 1 };
  const trials = runBatch({ condition, seeds: [1], firstTrial: 0, trials: 1, profile: BUILTIN_PROFILE });
  const result = summarise([{ name: 'dead', limitSeconds: 500, conditions: [condition] }], () => trials);
  expect(result).toMatchObject({ meanSeconds: 200, failures: 1, withinLimits: false });
});
