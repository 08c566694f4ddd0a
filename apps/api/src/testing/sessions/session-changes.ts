import { Injectable } from '@nestjs/common';
import type { Consent } from '#contract';
import type { Author } from '../../platform/http/actor';
import { audit } from '../../access/audit/audit';
import { Database, type Tx } from '../../platform/database/database';
import { isLockTimeout } from '../../platform/database/outage';
import { WaitingLines } from '../../platform/database/waiting-lines';
import type { Session } from '../../generated/client';
import { conflict } from '../../platform/http/refusal';
import { Live } from '../../platform/live/live';
import { lockAndRead, type SessionInChange } from './session-changes.queries';
import { withdrawApprovals } from './withdrawals';

export type { SessionInChange };

type Announced = Pick<Session, 'id' | 'eventId' | 'kind' | 'version' | 'review'>;

export interface Change<Result> {
  result: Result;
  /** For the audit trail. Absent where nothing was written, as on a retry: approvals then stand. */
  action?: string;
  detail?: object;
  /** A note, which does not keep the session from being cancelled. */
  note?: boolean;
  /** Called after the commit. */
  announce?: () => void;
}

type Work<Result> = (tx: Tx, session: SessionInChange) => Promise<Change<Result>>;

/** The one way to change a session's results, calls and notes. */
@Injectable()
export class SessionChanges {
  private readonly waiting = new WaitingLines();

  constructor(
    private readonly db: Database,
    private readonly live: Live,
  ) {}

  /**
   * Runs `work` under the session's lock, withdraws the approvals, audits, commits, and only then tells the sockets.
   * With `mayWithdraw`, it stores nothing if that would cost an approval or ruling that the author has not allowed for.
   */
  async apply<Result>(
    author: Author,
    sessionId: string,
    work: Work<Result>,
    { timeout, mayWithdraw }: Consent & { timeout?: number } = {},
  ): Promise<Result> {
    const { change, session } = await this.inTurn(sessionId, { timeout }, async (tx) => {
      const before = await lockAndRead(tx, sessionId);
      if (before.status !== 'confirmed')
        throw conflict(`This session is ${before.status}, so it takes no results.`);
      const made = await work(tx, before);
      if (!made.action) return { change: made, session: before };
      await tx.session.updateMany({
        where: { id: sessionId },
        data: {
          version: { increment: 1 },
          ...(!made.note && { started: true }),
        },
      });
      await audit(tx, author, made.action, made.detail, before);
      const review = await withdrawApprovals(tx, author, before, made.action, { mayWithdraw });
      return { change: made, session: { ...before, review, version: before.version + 1 } };
    });
    change.announce?.();
    if (change.action) this.announce(session, change.action);
    // The session is waiting for approval again. `results` is heard too often to be read at once.
    if (change.action && session.frozen && session.kind !== 'practice')
      this.live.eventChanged(session.eventId, 'schedule');
    return change.result;
  }

  /** As `apply`, but outwaits an import. For what a simulator observed, which nobody can send again. */
  async applyPatiently<Result>(author: Author, sessionId: string, work: Work<Result>): Promise<Result> {
    for (;;) {
      try {
        return await this.apply(author, sessionId, work);
      } catch (error) {
        if (!isLockTimeout(error)) throw error;
      }
    }
  }

  /** A transaction that will lock the session. However many wait for one session, they take one connection. */
  inTurn<Result>(
    sessionId: string,
    options: { timeout?: number },
    work: (tx: Tx) => Promise<Result>,
  ): Promise<Result> {
    return this.waiting.join(sessionId, this.db.lockSeconds, () => this.db.$transaction(work, options));
  }

  announce({ id, eventId, kind, version, review }: Announced, action: string): void {
    this.live.toSession(id, 'session', { sessionId: id, action, version, review });
    if (kind !== 'practice') this.live.eventChanged(eventId, 'results');
  }
}
