import { Injectable } from '@nestjs/common';
import { parseHex, toHex } from '#msd';
import { Database, pageArgs } from '../../platform/database/database';
import { checkQuota } from '../../platform/http/quota';
import type { In, Out } from '../../platform/http/route';
import { SessionChanges } from '../sessions/session-changes';
import { placeIn, signedBy } from './about';
import { msdView } from './msd-view';

const normalised = (pasted?: string): string | undefined => pasted && toHex(parseHex(pasted));

@Injectable()
export class MsdsService {
  constructor(
    private readonly db: Database,
    private readonly changes: SessionChanges,
  ) {}

  async list({ sessionId, query }: In<'listMsds'>): Out<'listMsds'> {
    const where = { sessionId, technology: query.technology, testId: query.testId };
    const rows = await this.db.msdComparison.findMany({ where, orderBy: { id: 'asc' }, ...pageArgs(query) });
    return { items: rows.map(msdView), total: await this.db.msdComparison.count({ where }) };
  }

  add({ member, sessionId, body }: In<'addMsd'>): Out<'addMsd'> {
    const { key } = body;
    const pasted = { sentHex: normalised(body.sent), receivedHex: normalised(body.received) };
    return this.changes.apply(member, sessionId, async (tx, session) => {
      const retried = await tx.msdComparison.findFirst({
        where: { sessionId, OR: [{ key }, { secondKey: key }] },
      });
      if (retried) return { result: msdView(retried) };

      const place = await placeIn(tx, session, body);
      const last = await tx.msdComparison.findFirst({ where: place, orderBy: { id: 'desc' } });
      const completes =
        last && !(last.sentHex && pasted.sentHex) && !(last.receivedHex && pasted.receivedHex);
      if (!completes)
        checkQuota('MSD comparisons in a session', await tx.msdComparison.count({ where: { sessionId } }));
      const row = completes
        ? await tx.msdComparison.update({ where: { id: last.id }, data: { ...pasted, secondKey: key } })
        : await tx.msdComparison.create({ data: { ...place, ...signedBy(member), ...pasted, key } });
      return { result: msdView(row), action: 'msd.added', detail: { testId: body.testId, ...pasted } };
    });
  }
}
