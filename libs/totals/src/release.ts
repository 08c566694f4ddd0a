import { type Contribution, Shares } from './anonymity';

export const RELEASE_STATEMENT =
  'Only settled sessions count. They enter the figures in groups that meet the same rule, so that a change shows no one vendor either, and the latest group is held back until the report is signed.';

/**
 * A total that is watched gives away whatever was last added to it. So it grows only by batches, each of
 * which hides every company. The latest is held back: the event's report counts every session, and what it has
 * beyond this total must hide every company too.
 */
export class Release<Item> {
  private heldBack: Item[] = [];
  private waiting: Item[] = [];
  private shares = new Shares();
  private grown = false;

  /** @param show Gets each item that may be counted. */
  constructor(private readonly show: (item: Item) => void) {}

  /**
   * Takes the items session by session, in the order in which those were settled.
   * @param part Whose it is, if it tells something of a vendor.
   */
  add(item: Item, part?: Contribution): void {
    this.waiting.push(item);
    if (!part) return;
    this.shares.add(part);
    this.grown = true;
  }

  endSession(): void {
    const complete = this.grown && this.shares.hideEveryCompany();
    this.grown = false;
    if (!complete) return;
    this.heldBack.forEach((item) => this.show(item));
    [this.heldBack, this.waiting, this.shares] = [this.waiting, [], new Shares()];
  }
}
