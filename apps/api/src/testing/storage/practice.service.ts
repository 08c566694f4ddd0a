import { Injectable } from '@nestjs/common';
import { audit } from '../../access/audit/audit';
import { sessionsWithResultsFor } from '../../access/policy/visibility';
import { lockSession } from '../../platform/database/common.queries';
import { Database, pageArgs, type Tx } from '../../platform/database/database';
import { conflict, notFound } from '../../platform/http/refusal';
import type { In, Out } from '../../platform/http/route';
import { SessionChanges } from '../sessions/session-changes';
import { deleteParts } from './practice.queries';
import { bytesUsed } from './quota';

/** It may hold millions of imported calls. */
const LONG_TRANSACTION = { timeout: 20 * 60_000 };

async function deleteSession(tx: Tx, sessionId: string): Promise<void> {
  const where = { sessionId };
  // The append-only triggers let only the rows of a cancelled practice session go.
  await tx.session.update({ where: { id: sessionId }, data: { status: 'cancelled' } });
  await deleteParts(tx, sessionId);
  await tx.attachment.deleteMany({ where });
  await tx.comment.deleteMany({ where });
  await tx.msdComparison.deleteMany({ where });
  await tx.callRecord.deleteMany({ where });
  await tx.callImport.deleteMany({ where });
  await tx.runEntry.deleteMany({ where: { run: where } });
  await tx.run.deleteMany({ where });
  await tx.approval.deleteMany({ where });
  await tx.job.deleteMany({ where });
  await tx.auditEntry.deleteMany({ where });
  await tx.sessionDevice.deleteMany({ where });
  await tx.session.delete({ where: { id: sessionId } });
}

/** Practice is a company's own affair, and the only thing that it can delete. */
@Injectable()
export class PracticeService {
  constructor(
    private readonly db: Database,
    private readonly changes: SessionChanges,
  ) {}

  async list({ member, query }: In<'listPractice'>): Out<'listPractice'> {
    const where = { AND: [sessionsWithResultsFor(member), { kind: 'practice' as const }] };
    const sessions = await this.db.session.findMany({
      where,
      include: { devices: { include: { device: true }, orderBy: { device: { role: 'asc' } } } },
      orderBy: { id: 'desc' },
      ...pageArgs(query),
    });
    const used = await bytesUsed(this.db, member.companyId ? [member.companyId] : [], 'session');
    return {
      items: sessions.map(({ id, createdAt, devices }) => ({
        id,
        createdAt,
        devices: devices.map(({ device }) => device.name),
        used: used.get(id) ?? 0,
      })),
      total: await this.db.session.count({ where }),
    };
  }

  async delete({ member, sessionId }: In<'deletePractice'>): Out<'deletePractice'> {
    const deleted = await this.changes.inTurn(sessionId, LONG_TRANSACTION, async (tx) => {
      await lockSession(tx, sessionId);
      const session = await tx.session.findUnique({ where: { id: sessionId } });
      if (!session) throw notFound('session');
      // No report is ever signed over practice, so none loses what it rests on.
      if (session.kind !== 'practice')
        throw conflict('Only a practice session can be deleted. The results of any other stay on record.');
      if (await tx.job.findFirst({ where: { sessionId, finishedAt: null } }))
        throw conflict('A simulator or another job is still at work in this session. Stop it first.');
      await deleteSession(tx, sessionId);
      await audit(tx, member, 'practice.deleted', {}, session);
      return session;
    });
    this.changes.announce(deleted, 'practice.deleted');
  }
}
