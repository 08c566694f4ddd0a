import { Intake } from '../src/agent/intake';

test('a burst of messages is taken in order, a few each frame', () => {
  jest.useFakeTimers();
  let busy = 0;
  const [intake, done] = [new Intake(() => Date.now() + busy), []];
  for (let n = 0; n < 8; n++) intake.take(() => (busy++, done.push(n)));
  expect(done).toEqual([0, 1, 2]);
  jest.advanceTimersByTime(20);
  expect(done).toHaveLength(6);
  jest.advanceTimersByTime(20);
  expect(done).toEqual([0, 1, 2, 3, 4, 5, 6, 7]);
  jest.useRealTimers();
});
