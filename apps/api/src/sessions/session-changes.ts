import { Injectable } from '@nestjs/common';
import type { Author } from '../access/actor';
import { audit, auditStatement } from '../audit/audit';
import { Database, type Tx } from '../database/database';
import { Prisma, type ReviewState, type Session } from '../generated/client';
import { conflict } from '../http/refusal';
import { Live } from '../live/live';

export type SessionInChange = Session & { event: { catalogVersion: string } };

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

/** The one way to change what a session's report would show. */
@Injectable()
export class SessionChanges {
  constructor(
    private readonly db: Database,
    private readonly live: Live,
  ) {}

  /** Runs `work` under the session's lock, withdraws the approvals, audits, commits, and only then tells the sockets. */
  async apply<Result>(
    author: Author,
    sessionId: string,
    work: (tx: Tx, session: SessionInChange) => Promise<Change<Result>>,
    options: { timeout?: number } = {},
  ): Promise<Result> {
    const { change, session } = await this.db.$transaction(async (tx) => {
      const before = await lockAndLoad(tx, sessionId);
      if (before.status !== 'confirmed')
        throw conflict(`This session is ${before.status}, so it takes no results.`);
      const made = await work(tx, before);
      if (!made.action) return { change: made, session: before };
      await tx.$executeRaw`
        WITH audited AS (${auditStatement(author, made.action, made.detail, before)})
        UPDATE "Session" SET version = version + 1, started = started OR ${!made.note} WHERE id = ${sessionId}::uuid`;
      const review = await withdrawApprovals(tx, author, before);
      return { change: made, session: { ...before, version: before.version + 1, review } };
    }, options);
    change.announce?.();
    if (change.action) this.announce(session, change.action);
    return change.result;
  }

  announce({ id, eventId, kind, version, review }: Session, action: string): void {
    this.live.toSession(id, 'session', { sessionId: id, action, version, review });
    if (kind !== 'practice') this.live.eventChanged(eventId, 'results');
  }
}

/** One round trip, since every step result comes this way. */
async function lockAndLoad(tx: Tx, sessionId: string): Promise<SessionInChange> {
  const [session] = await tx.$queryRaw<SessionInChange[]>`
    SELECT s.*, json_build_object('catalogVersion', e."catalogVersion") AS event
    FROM "Session" s JOIN "Event" e ON e.id = s."eventId"
    WHERE s.id = ${sessionId}::uuid FOR NO KEY UPDATE OF s`;
  return session;
}

/** A dispute stands until its company approves or the organiser rules on the results as they now are. */
async function withdrawApprovals(tx: Tx, author: Author, session: Session): Promise<ReviewState> {
  if (session.frozen === null) return session.review;
  const sessionId = session.id;
  const { count } = await tx.approval.deleteMany({ where: { sessionId, decision: 'approved' } });
  await audit(
    tx,
    author,
    'approvals.withdrawn',
    { approvals: count, ruling: session.ruling !== null },
    session,
  );
  const review = (await tx.approval.findFirst({ where: { sessionId } })) ? 'disputed' : 'open';
  await tx.session.update({
    where: { id: sessionId },
    data: { review, frozen: Prisma.DbNull, ruling: Prisma.DbNull },
  });
  return review;
}
