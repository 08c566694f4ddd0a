import { History, WRAP } from '../src/receiver/history';
import { PreambleDetector } from '../src/receiver/preamble-detector';
import { PULSE_SIGNS, PULSE_SPACING, uplinkSyncFrame } from '../src/signal/sync-frame';

test('the detector looks closer at just those samples where 44 of 69 signs fit, in either polarity', () => {
  let seed = 1;
  const noise = () => (seed = (Math.imul(seed, 1_103_515_245) + 12_345) | 0) >> 20;
  const sync = uplinkSyncFrame('fast', 5000);
  // Less than the history holds, so that all of it can be counted afterwards.
  const samples = Int16Array.from(
    { length: 8000 },
    (_, n) => noise() + (sync[n - 500] ?? 0) - (sync[n - 4000] ?? 0),
  );
  const history = new History();
  const detector = new PreambleDetector(history, () => undefined);
  const examined = [];
  detector.examine = (end) => examined.push(end);
  for (let n = 0; n < samples.length; n += 160) {
    history.append(samples.subarray(n, n + 160));
    detector.scan();
  }

  const isNegative = (n) => n >= -2 && history.band[n & WRAP] <= -1;
  const wrongAt = (end) =>
    PULSE_SIGNS.filter((sign, i) => sign < 0 !== isNegative(end - 1 - (68 - i) * PULSE_SPACING)).length;
  const ends = Array.from({ length: samples.length }, (_, n) => n - 5);
  expect(examined).toEqual(ends.filter((end) => wrongAt(end) <= 25 || wrongAt(end) >= 44));
  expect([wrongAt(500 + sync.length), wrongAt(4000 + sync.length)]).toEqual([0, 69]);
});
