import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { MIB } from '#contract';
import { sessionsWithResultsFor } from '../access/visibility';
import { Config } from '../config';
import { Database } from '../database/database';
import type { In, Out } from '../http/route';
import { Live } from '../live/live';
import { MANY_SESSIONS } from '../threads/thread-database';
import { Threads } from '../threads/threads';
import { summarise, type SummaryName, type SummaryOrder } from './summaries';
import type work from './summary.worker';

const REFRESH_DELAY_MS = 5000;
const MAX_AGE_MS = 30_000;

/**
 * Answers the routes that read a whole event. A usual event is read afresh each time. A very large one is read
 * on a thread; its last answer is given meanwhile, and clients are told when a newer one differs.
 */
@Injectable()
export class SummariesService implements OnModuleDestroy {
  private readonly answers = new LRUCache<string, string>({
    ttl: MAX_AGE_MS,
    maxSize: 32 * MIB,
    sizeCalculation: (answer) => answer.length,
  });
  private readonly refreshes = new Map<string, NodeJS.Timeout>();
  /** One at a time, so that they take one thread. */
  private turn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly config: Config,
    private readonly db: Database,
    private readonly threads: Threads,
    private readonly live: Live,
  ) {}

  async answer<Name extends SummaryName>(
    name: Name,
    { member: { eventId, role, companyId }, query }: Pick<In<Name>, 'member' | 'query'>,
  ): Promise<Awaited<Out<Name>>> {
    // The anonymous totals are of every session, whoever asks.
    const member =
      name === 'getAnonymousTotals'
        ? ({ eventId, role: 'organiser', companyId: null } as const)
        : { eventId, role, companyId };
    const order: SummaryOrder<Name> = { name, member, query };
    if ((await this.db.session.count({ where: sessionsWithResultsFor(member) })) <= MANY_SESSIONS)
      return await summarise(this.db, order);

    const key = JSON.stringify(order);
    const last = this.answers.get(key);
    if (last) this.refreshSoon(key, order, last);
    return JSON.parse(last ?? (await this.read(key, order, () => this.answers.get(key)))) as Awaited<
      Out<Name>
    >;
  }

  onModuleDestroy(): void {
    this.refreshes.forEach(clearTimeout);
  }

  private refreshSoon(key: string, order: SummaryOrder, given: string): void {
    if (this.refreshes.has(key)) return;
    const refresh = async (): Promise<void> => {
      // If it fails, the answer ages out, and the next request reports the cause.
      const fresh = await this.read(key, order).catch(() => given);
      this.refreshes.delete(key);
      if (fresh !== given) this.live.eventChanged(order.member.eventId, 'results');
    };
    this.refreshes.set(
      key,
      setTimeout(() => void refresh(), REFRESH_DELAY_MS),
    );
  }

  /** @param arrived Gives an answer that came while this one waited for its turn. */
  private read(key: string, order: SummaryOrder, arrived?: () => string | undefined): Promise<string> {
    const reading = this.turn.then(async () => {
      const answer =
        arrived?.() ??
        (await this.threads.run<typeof work>(require.resolve('./summary.worker'), {
          config: this.config,
          order,
        }));
      this.answers.set(key, answer);
      return answer;
    });
    this.turn = reading.catch(() => undefined);
    return reading;
  }
}
