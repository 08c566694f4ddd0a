import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import type { Ruling } from '#contract';
import type { Member } from '../../platform/http/actor';
import { audit } from '../../access/audit/audit';
import { checkStandingAnswers } from '../runs/call-checks';
import { SETTLED } from '../calls/pooled-sessions';
import { lockSession } from '../../platform/database/common.queries';
import { Database, type Tx } from '../../platform/database/database';
import { type Decision, Prisma } from '../../generated/client';
import { conflict, forbidden } from '../../platform/http/refusal';
import type { In, Out } from '../../platform/http/route';
import { DomainEvents } from '../../platform/domain-events';
import { SessionSettled } from './session-settled';
import { freeze } from '../sessions/gating';
import { SessionChanges } from '../sessions/session-changes';
import { sessionView } from '../sessions/session-view';
import { sheetInputsNow, sheetInputsOf, type SessionWithSheets, loadSession } from '../sessions/sheets';
import { storedWithdrawals, withdrawalsOf } from '../sessions/withdrawals';

function checkVersion(session: SessionWithSheets, version: number): void {
  if (version !== session.version)
    throw conflict('The results have changed since you read them. Read them again.');
}

async function checkFinished(tx: Tx, session: SessionWithSheets): Promise<void> {
  const open = session.runs.filter(
    (run) => run.latest && !run.verdict && ((run.length > 0 && !run.undone) || run.attempt > 1),
  );
  const unfinished = open.map((run) => `${run.testId} on ${run.technology}`).sort();
  if (unfinished.length > 0)
    throw conflict('Some tests have no verdict. Finish them, or close them as out of time.', unfinished);
  await checkStandingAnswers(tx, session);
}

/** Approval by each company, or a dispute and the organiser's ruling. */
@Injectable()
export class ReviewService {
  constructor(
    private readonly db: Database,
    private readonly changes: SessionChanges,
    private readonly events: DomainEvents,
  ) {}

  approve({ member, sessionId, body }: In<'approveSession'>): Out<'approveSession'> {
    return this.review(member, sessionId, 'session.approved', body, async (tx, session) => {
      checkVersion(session, body.version);
      await checkFinished(tx, session);
      return decide(tx, member, session, 'approved', body.comment);
    });
  }

  dispute({ member, sessionId, body }: In<'disputeSession'>): Out<'disputeSession'> {
    return this.review(member, sessionId, 'session.disputed', body, (tx, session) =>
      decide(tx, member, session, 'disputed', body.comment),
    );
  }

  rule({ member, sessionId, body }: In<'ruleOnSession'>): Out<'ruleOnSession'> {
    return this.review(member, sessionId, 'session.ruled', body, async (tx, session) => {
      // An open session can be ruled on too: a company may have flown home without a word.
      if (session.review === 'approved') throw conflict('Every company has approved these results.');
      checkVersion(session, body.version);
      const standing = session.ruling as Ruling | null;
      if (standing?.outcome === body.outcome && standing.text === body.text) return null;
      if (body.outcome === 'upheld') await checkFinished(tx, session);
      const ruling: Ruling = {
        outcome: body.outcome,
        text: body.text,
        author: member.name,
        at: new Date().toISOString(),
      };
      return { review: body.outcome, ruling, frozen: freeze(sheetInputsOf(session)) };
    });
  }

  /** @param work Gives null where the request only repeats what stands, as a retry does. */
  private async review(
    member: Member,
    sessionId: string,
    action: string,
    detail: object,
    work: (tx: Tx, session: SessionWithSheets) => Promise<Prisma.SessionUpdateInput | null>,
  ): Out<'getSession'> {
    const reviewed = await this.changes.inTurn(sessionId, {}, async (tx) => {
      await lockSession(tx, sessionId);
      const session = await loadSession(tx, sessionId);
      if (!session.started) throw conflict('This session has no results yet.');
      const data = await work(tx, session);
      if (!data) return null;
      await audit(tx, member, action, detail, session);
      // Once it is settled nothing is owed. Until then, only whoever has just answered has made up for a loss.
      const isSettled = data.review !== 'open' && data.review !== 'disputed';
      const owed = withdrawalsOf(session.withdrawn).filter(({ of }) => !isSettled && of !== member.companyId);
      const updated = await tx.session.update({
        where: { id: sessionId },
        data: { ...data, withdrawn: storedWithdrawals(owed) },
      });
      const annulled = updated.review === 'annulled';
      if (session.kind !== 'practice' && (annulled || SETTLED.includes(updated.review)))
        await this.events.raise(tx, new SessionSettled(session, annulled));
      return updated;
    });
    if (reviewed) this.changes.announce(reviewed, action);
    return sessionView(this.db, sessionId);
  }
}

async function decide(
  tx: Tx,
  { companyId, name }: Member,
  session: SessionWithSheets,
  decision: Decision,
  comment?: string,
): Promise<Prisma.SessionUpdateInput | null> {
  if (!companyId) throw forbidden('Only the companies of a session approve or dispute it.');
  if (session.ruling !== null) throw conflict('The organiser has ruled on these results.');
  if (decision === 'disputed' && session.kind === 'practice')
    throw conflict('A practice session has nobody to dispute with.');
  const key = { sessionId: session.id, companyId };
  const stance = { decision, comment: comment ?? null, author: name, at: new Date() };
  if (await tx.approval.findFirst({ where: { ...key, decision, comment: stance.comment } })) return null;
  await tx.approval.upsert({
    where: { sessionId_companyId: key },
    create: { ...key, ...stance },
    update: stance,
  });

  const stances = await tx.approval.findMany({ where: { sessionId: session.id } });
  const approvals = stances.filter((of) => of.decision === 'approved').length;
  const companies = new Set(session.devices.flatMap(({ device }) => device.companyId ?? [])).size;
  return {
    review: approvals < stances.length ? 'disputed' : approvals === companies ? 'approved' : 'open',
    frozen: approvals > 0 ? freeze(sheetInputsOf(session)) : Prisma.DbNull,
    // With the last approval gone the sheets follow the devices again, so they may not be what was read.
    ...(approvals === 0 &&
      !isDeepStrictEqual(freeze(sheetInputsOf(session)), freeze(sheetInputsNow(session))) && {
        version: { increment: 1 },
      }),
  };
}
