import { Ledger, LedgerReader, type PublicFigures, type Round } from '#totals';
import type { Tx } from '../../../platform/database/database';
import { mapPaced } from '../../../platform/threads/pace';

/** This process's copy of an event's ledger. Use it only `inTurn`. */
export class StoredLedger {
  readonly rounds: Round[] = [];
  readonly ledger = new Ledger();
  /** When the last round was published. */
  movedAt = new Date(0);
  private readonly reader = new LedgerReader(this.ledger);
  private shown?: PublicFigures;
  private turn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly db: Tx,
    private readonly eventId: string,
  ) {}

  inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.turn.then(work);
    this.turn = result.catch(() => undefined);
    return result;
  }

  /** Takes in what other processes have published. */
  async catchUp(): Promise<void> {
    const rows = await this.db.publication.findMany({
      where: { eventId: this.eventId, number: { gt: this.rounds.length } },
      orderBy: { number: 'asc' },
    });
    await mapPaced(rows, ({ round, at }) => this.take(round, at));
  }

  /** False where another process has published first. The round must then be worked out again. */
  async publish(round: Round): Promise<boolean> {
    const data = {
      eventId: this.eventId,
      number: this.rounds.length + 1,
      round: JSON.stringify(round),
      at: new Date(),
    };
    const { count } = await this.db.publication.createMany({ data, skipDuplicates: true });
    if (count > 0) this.take(data.round, data.at);
    else await this.catchUp();
    return count > 0;
  }

  async figures(): Promise<PublicFigures> {
    return (this.shown ??= await this.reader.figures(mapPaced));
  }

  private take(text: string, at: Date): void {
    const round = JSON.parse(text) as Round;
    this.rounds.push(round);
    this.ledger.add(round);
    [this.movedAt, this.shown] = [at, undefined];
  }
}
