import { setImmediate } from 'node:timers/promises';

const SLICE_MS = 4;

/** Maps on the event loop in short slices, so that testers' results get through in between. */
export async function mapPaced<Item, Result>(
  items: Iterable<Item>,
  work: (item: Item) => Result,
): Promise<Result[]> {
  const results: Result[] = [];
  let sliceEnd = 0;
  for (const item of items) {
    if (performance.now() > sliceEnd) {
      await setImmediate();
      sliceEnd = performance.now() + SLICE_MS;
    }
    results.push(work(item));
  }
  return results;
}
