import { stat } from 'node:fs/promises';
import { Injectable } from '@nestjs/common';
import { MIB } from '#contract';
import { InputError } from '#errors';
import { Database, pageArgs, pageOf, type Tx } from '../../platform/database/database';
import { checkQuota } from '../../platform/http/quota';
import { gone, notFound, tooLarge } from '../../platform/http/refusal';
import type { In, Out } from '../../platform/http/route';
import { spooled } from '../../platform/http/spool';
import { SessionChanges } from '../sessions/session-changes';
import { readFile, type StoredParts, withStoredParts } from '../storage/file-parts';
import { checkRoom } from '../storage/quota';
import { lockQuota } from '../storage/quota.queries';
import { placeIn, signedBy } from './about';
import { standingUnless, withdrawalBy } from './withdrawal';

const MAX_UPLOADS_PER_SESSION = 500 * MIB;

const omit = { content: true } as const;

async function checkSessionRoom(tx: Tx, sessionId: string, size: number): Promise<void> {
  const { _sum, _count } = await tx.attachment.aggregate({
    where: { sessionId, kind: 'upload' },
    _sum: { size: true },
    _count: true,
  });
  checkQuota('attachments in a session', _count);
  if ((_sum.size ?? 0) + size > MAX_UPLOADS_PER_SESSION)
    throw tooLarge(`A session holds at most ${MAX_UPLOADS_PER_SESSION / MIB} MiB of attachments.`);
}

@Injectable()
export class AttachmentsService {
  constructor(
    private readonly db: Database,
    private readonly changes: SessionChanges,
  ) {}

  list({ sessionId, query }: In<'listAttachments'>): Out<'listAttachments'> {
    const { technology, testId, runId, all } = query;
    const where = { sessionId, technology, testId, runId, ...standingUnless(all) };
    return pageOf(
      this.db.attachment.findMany({ where, omit, orderBy: { id: 'asc' }, ...pageArgs(query) }),
      this.db.attachment.count({ where }),
    );
  }

  add(input: In<'addAttachment'>): Out<'addAttachment'> {
    return spooled(input.upload.chunks(), async ({ path, sha256 }) => {
      const { size } = await stat(path);
      if (size === 0) throw new InputError(`${input.query.name} is empty.`);
      return withStoredParts(this.db, path, (parts) => this.attach(input, { ...parts, size, sha256 }));
    });
  }

  async download({ member, sessionId, attachmentId }: In<'downloadAttachment'>): Out<'downloadAttachment'> {
    const found = await this.db.attachment.findFirst({ where: { id: attachmentId, sessionId }, omit });
    if (!found) throw notFound('attachment');
    // It may have been the wrong file. Whoever must rule on the session can still see it.
    if (found.withdrawnAt && member.role !== 'organiser' && member.companyId !== found.companyId)
      throw gone(`${found.withdrawnBy} has withdrawn this file.`);
    return { name: found.name, size: found.size, content: readFile(this.db, found) };
  }

  withdraw({
    member,
    sessionId,
    attachmentId,
    query,
    body,
  }: In<'withdrawAttachment'>): Out<'withdrawAttachment'> {
    return this.changes.apply(
      member,
      sessionId,
      async (tx) => {
        const found = await tx.attachment.findFirst({ where: { id: attachmentId, sessionId }, omit });
        if (!found) throw notFound('attachment');
        if (found.kind !== 'upload')
          throw new InputError('What a simulator observed cannot be withdrawn. Run the test again.');
        const data = withdrawalBy(member, found, body.reason);
        if (found.withdrawnAt) return { result: found };
        return {
          result: await tx.attachment.update({ where: { id: attachmentId }, data, omit }),
          action: 'attachment.withdrawn',
          detail: { name: found.name, sha256: found.sha256, reason: body.reason },
        };
      },
      query,
    );
  }

  private attach(
    { member, sessionId, query }: In<'addAttachment'>,
    file: StoredParts & { size: number; sha256: string },
  ): Out<'addAttachment'> {
    return this.changes.apply(
      member,
      sessionId,
      async (tx, session) => {
        const named = { name: query.name, sha256: file.sha256 };
        const identity = { ...(await placeIn(tx, session, query)), kind: 'upload', ...named } as const;
        const retried = await tx.attachment.findFirst({ where: { ...identity, withdrawnAt: null }, omit });
        if (retried) return { result: retried };
        await checkSessionRoom(tx, sessionId, file.size);
        await lockQuota(tx, member.companyId);
        await checkRoom(tx, member.companyId, file.storedSize);
        const result = await tx.attachment.create({
          data: { ...identity, ...file, ...signedBy(member), chargedTo: member.companyId },
          omit,
        });
        return { result, action: 'attachment.added', detail: named };
      },
      query,
    );
  }
}
