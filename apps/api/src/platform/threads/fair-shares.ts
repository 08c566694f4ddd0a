import { tooMany } from '../http/refusal';

export interface Shares {
  /** How many pieces of work run at once. */
  atOnce: number;
  /** How many of those may be one party's. */
  each: number;
  /** How many a party may have running and waiting. */
  inHand: number;
}

/** Shares out a scarce thing within this process. A party may wait for others, but is refused only for its own excess. */
export class FairShares {
  private readonly running: string[] = [];
  private readonly waiting: { party: string; start: () => void }[] = [];

  /** @param what Names the work in a refusal, in the plural. */
  constructor(
    private readonly shares: Shares,
    private readonly what: string,
  ) {}

  async run<Result>(party: string, work: () => Promise<Result>): Promise<Result> {
    const { inHand } = this.shares;
    if (this.runningFor(party) + this.waiting.filter((of) => of.party === party).length >= inHand)
      throw tooMany(`You have ${inHand} ${this.what} under way, which is the limit. Retry shortly.`, 10);
    await new Promise<void>((start) => {
      this.waiting.push({ party, start });
      this.startNext();
    });
    try {
      return await work();
    } finally {
      this.running.splice(this.running.indexOf(party), 1);
      this.startNext();
    }
  }

  private runningFor(party: string): number {
    return this.running.filter((of) => of === party).length;
  }

  /** The party with the least running goes first. */
  private startNext(): void {
    const [next] = [...this.waiting].sort((a, b) => this.runningFor(a.party) - this.runningFor(b.party));
    const { atOnce, each } = this.shares;
    if (!next || this.running.length >= atOnce || this.runningFor(next.party) >= each) return;
    this.waiting.splice(this.waiting.indexOf(next), 1);
    this.running.push(next.party);
    next.start();
  }
}
