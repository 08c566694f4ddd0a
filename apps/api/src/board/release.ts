import { type Contribution, hidesEveryCompany } from '#report';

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
  sessions: readonly (readonly Item[])[],
  judged: (item: Item) => boolean = () => true,
): Item[] {
  const batches: Item[][] = [];
  let waiting: Item[] = [];
  for (const items of sessions) {
    waiting.push(...items);
    if (items.length === 0 || !hidesEveryCompany(waiting.filter(judged))) continue;
    batches.push(waiting);
    waiting = [];
  }
  return batches.slice(0, -1).flat();
}
