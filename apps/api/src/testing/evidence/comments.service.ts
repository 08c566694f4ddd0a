import { Injectable } from '@nestjs/common';
import { Database, pageArgs, pageOf } from '../../platform/database/database';
import { checkQuota } from '../../platform/http/quota';
import { notFound } from '../../platform/http/refusal';
import type { In, Out } from '../../platform/http/route';
import { SessionChanges } from '../sessions/session-changes';
import { placeIn, signedBy } from './about';
import { standingUnless, withdrawalBy } from './withdrawal';

@Injectable()
export class CommentsService {
  constructor(
    private readonly db: Database,
    private readonly changes: SessionChanges,
  ) {}

  list({ sessionId, query }: In<'listComments'>): Out<'listComments'> {
    const { technology, testId, all } = query;
    const where = { sessionId, technology, testId, ...standingUnless(all) };
    return pageOf(
      this.db.comment.findMany({ where, orderBy: { id: 'asc' }, ...pageArgs(query) }),
      this.db.comment.count({ where }),
    );
  }

  add({ member, sessionId, query, body }: In<'addComment'>): Out<'addComment'> {
    const { key, text } = body;
    return this.changes.apply(
      member,
      sessionId,
      async (tx, session) => {
        const retried = await tx.comment.findUnique({ where: { sessionId_key: { sessionId, key } } });
        if (retried) return { result: retried };
        checkQuota('comments in a session', await tx.comment.count({ where: { sessionId } }));
        const result = await tx.comment.create({
          data: { ...(await placeIn(tx, session, body)), ...signedBy(member), key, text },
        });
        return {
          result,
          action: 'comment.added',
          detail: { commentId: result.id, testId: body.testId },
          note: true,
        };
      },
      query,
    );
  }

  withdraw({ member, sessionId, commentId, query, body }: In<'withdrawComment'>): Out<'withdrawComment'> {
    return this.changes.apply(
      member,
      sessionId,
      async (tx) => {
        const found = await tx.comment.findFirst({ where: { id: commentId, sessionId } });
        if (!found) throw notFound('comment');
        const data = withdrawalBy(member, found, body.reason);
        if (found.withdrawnAt) return { result: found };
        return {
          result: await tx.comment.update({ where: { id: commentId }, data }),
          action: 'comment.withdrawn',
          detail: { commentId, testId: found.testId ?? undefined, text: found.text, reason: body.reason },
          note: true,
        };
      },
      query,
    );
  }
}
