import { Injectable } from '@nestjs/common';
import type { Author } from '../../platform/http/actor';
import { audit, auditStatement } from '../../access/audit/audit';
import { Database, type Tx } from '../../platform/database/database';
import { Prisma, type ReviewState, type Session } from '../../generated/client';
import { conflict } from '../../platform/http/refusal';
import { Live } from '../../platform/live/live';

type Announced = Pick<Session, 'id' | 'eventId' | 'kind' | 'version' | 'review'>;

export interface SessionInChange extends Announced, Pick<Session, 'status' | 'touched'> {
  /** It has an approval or a ruling, which a change withdraws. */
  frozen: boolean;
  ruled: boolean;
  /** The event's, for `catalogSetOf`. */
  catalogUses: unknown;
}

export interface Change<Result> {
  result: Result;
  /** For the audit trail. Absent where nothing was written, as on a retry: approvals then stand. */
  action?: string;
  detail?: object;
  /** A note, which does not keep the session from being cancelled. */
  note?: boolean;
  /** It only adds to a run's log, so a board need not read the session's calls again. */
  stepOnly?: boolean;
  /** Still to be written: WITH queries that write only if `changed` has a row. */
  writes?: Prisma.Sql;
  /** Called after the commit. */
  announce?: () => void;
}

type Work<Result> = (tx: Tx, session: SessionInChange) => Promise<Change<Result>>;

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
    work: Work<Result>,
    options: { timeout?: number } = {},
  ): Promise<Result> {
    const { change, session } = await this.db.$transaction(async (tx) => {
      const [before] = await tx.$queryRaw<
        SessionInChange[]
      >`${sessionQuery(sessionId)} FOR NO KEY UPDATE OF s`;
      if (before.status !== 'confirmed')
        throw conflict(`This session is ${before.status}, so it takes no results.`);
      const made = await work(tx, before);
      if (!made.action) return { change: made, session: before };
      if (!(await tx.$executeRaw(changeStatement(author, before, made.action, made))))
        throw new Error("A change must leave its session's row to SessionChanges.");
      return { change: made, session: { ...before, review: await withdrawApprovals(tx, author, before) } };
    }, options);
    return this.committed(session, change);
  }

  /**
   * As `apply`, for a `work` that leaves its writing to `Change.writes`. It first runs without the lock, and then one
   * statement writes if nothing has touched the session meanwhile. If something has, it runs again under the lock.
   */
  async applyUnlocked<Result>(author: Author, sessionId: string, work: Work<Result>): Promise<Result> {
    const [before] = await this.db.quick<SessionInChange>(sessionQuery(sessionId));
    if (before.status === 'confirmed' && !before.frozen) {
      const change = await work(this.db, before);
      if (!change.action) return this.committed(before, change);
      const changed = await this.db.quick(changeStatement(author, before, change.action, change));
      if (changed.length > 0) return this.committed(before, change);
    }
    return this.apply(author, sessionId, work);
  }

  announce({ id, eventId, kind, version, review }: Announced, action: string): void {
    this.live.toSession(id, 'session', { sessionId: id, action, version, review });
    if (kind !== 'practice') this.live.eventChanged(eventId, 'results');
  }

  private committed<Result>(session: Announced, change: Change<Result>): Result {
    change.announce?.();
    if (change.action) this.announce({ ...session, version: session.version + 1 }, change.action);
    return change.result;
  }
}

const sessionQuery = (sessionId: string): Prisma.Sql => Prisma.sql`
  SELECT s.id, s."eventId", s.kind, s.status, s.version, s.touched, s.review, s.frozen IS NOT NULL AS frozen,
    s.ruling IS NOT NULL AS ruled, e."catalogUses"
  FROM "Session" s JOIN "Event" e ON e.id = s."eventId" WHERE s.id = ${sessionId}::uuid`;

/** Gives no row, and writes nothing, if the session has been touched since `before`. */
function changeStatement(
  author: Author,
  before: SessionInChange,
  action: string,
  { detail, note, stepOnly, writes }: Change<unknown>,
): Prisma.Sql {
  return Prisma.sql`
    WITH changed AS (
      UPDATE "Session" SET version = version + 1, started = started OR ${!note},
        "stepTouches" = "stepTouches" + ${stepOnly ? 1 : 0}
      WHERE id = ${before.id}::uuid AND touched = ${before.touched} RETURNING id
    ), ${writes ? Prisma.sql`${writes},` : Prisma.empty}
    audited AS (${auditStatement(author, action, detail, before)} FROM changed)
    SELECT id FROM changed`;
}

/** A dispute stands until its company approves or the organiser rules on the results as they now are. */
async function withdrawApprovals(tx: Tx, author: Author, session: SessionInChange): Promise<ReviewState> {
  if (!session.frozen) return session.review;
  const sessionId = session.id;
  const { count } = await tx.approval.deleteMany({ where: { sessionId, decision: 'approved' } });
  await audit(tx, author, 'approvals.withdrawn', { approvals: count, ruling: session.ruled }, session);
  const review = (await tx.approval.findFirst({ where: { sessionId } })) ? 'disputed' : 'open';
  await tx.session.update({
    where: { id: sessionId },
    data: { review, frozen: Prisma.DbNull, ruling: Prisma.DbNull },
  });
  return review;
}
