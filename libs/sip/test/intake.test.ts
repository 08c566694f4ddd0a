import { setImmediate as nextTurn } from 'node:timers/promises';
import { Intake } from '../src/agent/intake';

test('a burst of messages is taken in order, and other work gets a turn in between', async () => {
  const done = [];
  // Each takes a millisecond.
  const intake = new Intake(() => done.length);
  for (let n = 0; n < 5; n++) intake.take(() => done.push(n));
  const counts = [];
  while (done.length < 5) counts.push(await nextTurn().then(() => done.length));
  expect([counts, done]).toEqual([
    [2, 4, 5],
    [0, 1, 2, 3, 4],
  ]);
});
