import { Injectable } from '@nestjs/common';
import { MIB } from '#contract';
import { InputError } from '#errors';
import { sha256 } from '#report';
import { Database, pageArgs, pageOf } from '../../platform/database/database';
import { checkQuota } from '../../platform/http/quota';
import { notFound, tooLarge } from '../../platform/http/refusal';
import type { In, Out } from '../../platform/http/route';
import { SessionChanges } from '../sessions/session-changes';
import { placeIn, signedBy } from './about';

const MAX_UPLOADS_PER_SESSION = 500 * MIB;

const omit = { content: true } as const;

/** The columns of an attachment that follow from its bytes. */
export function fileColumns(content: Uint8Array<ArrayBuffer>): {
  content: Uint8Array<ArrayBuffer>;
  size: number;
  sha256: string;
} {
  return { content, size: content.length, sha256: sha256(content) };
}

@Injectable()
export class AttachmentsService {
  constructor(
    private readonly db: Database,
    private readonly changes: SessionChanges,
  ) {}

  list({ sessionId, query }: In<'listAttachments'>): Out<'listAttachments'> {
    const where = { sessionId, technology: query.technology, testId: query.testId, runId: query.runId };
    return pageOf(
      this.db.attachment.findMany({ where, omit, orderBy: { id: 'asc' }, ...pageArgs(query) }),
      this.db.attachment.count({ where }),
    );
  }

  async add({ member, sessionId, query, upload }: In<'addAttachment'>): Out<'addAttachment'> {
    const file = fileColumns(await upload.bytes());
    if (file.size === 0) throw new InputError(`${query.name} is empty.`);
    return this.changes.apply(member, sessionId, async (tx, session) => {
      const identity = {
        ...(await placeIn(tx, session, query)),
        kind: 'upload',
        name: query.name,
        sha256: file.sha256,
      } as const;
      const retried = await tx.attachment.findFirst({ where: identity, omit });
      if (retried) return { result: retried };
      const { _sum, _count } = await tx.attachment.aggregate({
        where: { sessionId, kind: 'upload' },
        _sum: { size: true },
        _count: true,
      });
      checkQuota('attachments in a session', _count);
      if ((_sum.size ?? 0) + file.size > MAX_UPLOADS_PER_SESSION)
        throw tooLarge(`A session holds at most ${MAX_UPLOADS_PER_SESSION / MIB} MiB of attachments.`);
      const result = await tx.attachment.create({
        data: { ...identity, ...file, ...signedBy(member) },
        omit,
      });
      return { result, action: 'attachment.added', detail: { name: query.name, sha256: file.sha256 } };
    });
  }

  async download({ sessionId, attachmentId }: In<'downloadAttachment'>): Out<'downloadAttachment'> {
    const found = await this.db.attachment.findFirst({
      where: { id: attachmentId, sessionId },
      select: { name: true, content: true },
    });
    if (!found) throw notFound('attachment');
    return found;
  }
}
