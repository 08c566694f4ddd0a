import { type Contribution, Shares } from '#report';

export const RELEASE_STATEMENT =
  'Only settled sessions count. They enter the figures in groups that meet the same rule, so that a change shows no one vendor either, and the latest group is held back.';

/**
 * A total that is watched gives away whatever was last added to it. So it grows only by batches, each of
 * which hides every company. The latest is held back: the event's report counts every session, and what it has
 * beyond this total must hide every company too.
 * @param sessions What each session adds, in the order in which they were settled.
 * @param judged Those items that tell something of a vendor.
 */
export function released<Item extends Contribution>(
  sessions: Iterable<readonly Item[]>,
  judged: (item: Item) => boolean = () => true,
): Item[] {
  const batches: Item[][] = [];
  let waiting: Item[] = [];
  let shares = new Shares();
  for (const items of sessions) {
    for (const item of items) {
      waiting.push(item);
      if (judged(item)) shares.add(item);
    }
    if (items.length === 0 || !shares.hideEveryCompany()) continue;
    batches.push(waiting);
    waiting = [];
    shares = new Shares();
  }
  return batches.slice(0, -1).flat();
}
