import { Injectable } from '@nestjs/common';
import type { Member } from '../../platform/http/actor';
import { audit } from '../../access/audit/audit';
import { lockEvent } from '../../platform/database/common.queries';
import { Database, type Tx } from '../../platform/database/database';
import { conflict } from '../../platform/http/refusal';
import type { In, Out } from '../../platform/http/route';
import { Live } from '../../platform/live/live';
import { Draft } from './draft';
import { lockSessionsWithoutResults, writeDraft } from './publishing.queries';

const ACTIONS = { added: 'session.booked', moved: 'session.moved', dropped: 'session.cancelled' };

/** Each session's own trail says who put it where. Fillers are only counted. */
async function auditSessions(tx: Tx, { eventId, userId, name }: Member, draft: Draft): Promise<void> {
  const data = draft.lines().flatMap(({ id, change, filler, slotId, testBed }) =>
    change === 'kept' || filler
      ? []
      : {
          eventId,
          userId,
          author: name,
          sessionId: id,
          action: ACTIONS[change],
          detail: { startsAt: draft.timetable.slot(slotId).startsAt, testBed },
        },
  );
  await tx.auditEntry.createMany({ data });
}

@Injectable()
export class PublishingService {
  constructor(
    private readonly db: Database,
    private readonly live: Live,
  ) {}

  async publish({ member, eventId, body }: In<'publishDraft'>): Out<'publishDraft'> {
    const { counts, touched } = await this.db.$transaction(async (tx) => {
      await lockEvent(tx, eventId);
      await lockSessionsWithoutResults(tx, eventId);
      const draft = await Draft.load(tx, eventId);
      if (draft.row.version !== body.version)
        throw conflict('The draft has changed since you read it. Look at it again.');
      const outgrown = draft.outgrown();
      if (outgrown.length > 0)
        throw conflict('The event has outgrown this draft. Generate it again.', outgrown);

      await writeDraft(tx, draft);
      await auditSessions(tx, member, draft);
      await audit(tx, member, 'draft.published', draft.counts());
      await tx.draft.deleteMany({ where: { eventId } });
      const ids = draft.drafted.changes.flatMap(({ id, sequence }) => (sequence === null ? [] : id));
      return {
        counts: draft.counts(),
        touched: await tx.session.findMany({
          where: { id: { in: ids } },
          select: { id: true, status: true, version: true, review: true },
        }),
      };
    });
    for (const { id, status, version, review } of touched) {
      const action = status === 'cancelled' ? ACTIONS.dropped : ACTIONS.moved;
      this.live.toSession(id, 'session', { sessionId: id, action, version, review });
    }
    this.live.eventChanged(eventId, 'schedule');
    return counts;
  }
}
