import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { parseHex, toHex } from '#msd';
import { Database, pageArgs } from '../../platform/database/database';
import { checkQuota } from '../../platform/http/quota';
import { conflict } from '../../platform/http/refusal';
import type { In, Out } from '../../platform/http/route';
import { SessionChanges } from '../sessions/session-changes';
import { placeIn, signedBy } from './about';
import { msdView } from './msd-view';
import { type PastedMsd, SIDES } from './pasted-msd';
import { SessionMsds } from './session-msds';
import { standingUnless, withdrawalBy } from './withdrawal';

const normalised = (pasted?: string): string | undefined => pasted && toHex(parseHex(pasted));

/** For the audit trail. */
const detailOf = (...msds: PastedMsd[]): object => ({
  testId: msds.find(({ testId }) => testId)?.testId ?? undefined,
  ...Object.fromEntries(msds.map(({ side, hex }) => [`${side}Hex`, hex])),
});

@Injectable()
export class MsdsService {
  constructor(
    private readonly db: Database,
    private readonly changes: SessionChanges,
  ) {}

  async list({ sessionId, query }: In<'listMsds'>): Out<'listMsds'> {
    const { technology, testId, all } = query;
    const where = { sessionId, technology, testId, ...standingUnless(all) };
    const rows = await this.db.msdComparison.findMany({ where, orderBy: { id: 'asc' }, ...pageArgs(query) });
    return { items: rows.map(msdView), total: await this.db.msdComparison.count({ where }) };
  }

  add({ member, sessionId, query, body }: In<'addMsd'>): Out<'addMsd'> {
    const { key } = body;
    const hexes = { sent: normalised(body.sent), received: normalised(body.received) };
    return this.changes.apply(
      member,
      sessionId,
      async (tx, session) => {
        const msds = await SessionMsds.read(tx, sessionId);
        const retried = msds.all.find((msd) => msd.key === key);
        if (retried) return { result: msdView(msds.rowOf(retried)) };

        const { technology, testId } = await placeIn(tx, session, body);
        const paste = { key, technology, testId, ...signedBy(member), at: new Date().toISOString() };
        const pasted = SIDES.flatMap((side) => {
          const hex = hexes[side];
          return hex ? [{ ...paste, id: randomUUID(), side, hex }] : [];
        });
        msds.pairs.add(pasted);
        await msds.save();
        const stored = await tx.msdComparison.count({ where: { sessionId } });
        if (stored > msds.comparisons.length)
          checkQuota('MSD comparisons in a session', msds.comparisons.length);
        return { result: msdView(msds.rowOf(pasted[0])), action: 'msd.added', detail: detailOf(...pasted) };
      },
      query,
    );
  }

  pair({ member, sessionId, query, body }: In<'pairMsds'>): Out<'pairMsds'> {
    return this.changes.apply(
      member,
      sessionId,
      async (tx) => {
        const msds = await SessionMsds.read(tx, sessionId);
        const [sent, received] = [msds.find(body.sentId, 'sent'), msds.find(body.receivedId, 'received')];
        for (const msd of [sent, received]) {
          const { withdrawnBy } = msds.rowOf(msd);
          if (withdrawnBy !== null) throw conflict(`${withdrawnBy} has withdrawn the MSD ${msd.side}.`);
        }
        if (msds.pairs.partnerOf(sent) === received && msds.pairs.pairedBy(sent) !== null)
          return { result: msdView(msds.rowOf(sent)) };
        msds.pairs.pair(sent, received, member.name);
        await msds.save();
        return { result: msdView(msds.rowOf(sent)), action: 'msd.paired', detail: detailOf(sent, received) };
      },
      query,
    );
  }

  separate({ member, sessionId, query, body }: In<'separateMsds'>): Out<'separateMsds'> {
    return this.changes.apply(
      member,
      sessionId,
      async (tx) => {
        const msds = await SessionMsds.read(tx, sessionId);
        const [sent, received] = [msds.find(body.sentId, 'sent'), msds.find(body.receivedId, 'received')];
        if (msds.pairs.partnerOf(sent) !== received) return { result: undefined };
        msds.pairs.separate(sent, received);
        await msds.save();
        return { result: undefined, action: 'msd.separated', detail: detailOf(sent, received) };
      },
      query,
    );
  }

  withdraw({ member, sessionId, msdId, query, body }: In<'withdrawMsd'>): Out<'withdrawMsd'> {
    return this.changes.apply(
      member,
      sessionId,
      async (tx) => {
        const msds = await SessionMsds.read(tx, sessionId);
        const msd = msds.find(msdId);
        const data = withdrawalBy(member, msd, body.reason);
        if (msds.rowOf(msd).withdrawnAt) return { result: msdView(msds.rowOf(msd)) };
        msds.pairs.remove(msd);
        await msds.save();
        const row = await tx.msdComparison.update({ where: { id: msds.rowOf(msd).id }, data });
        const detail = { ...detailOf(msd), reason: body.reason };
        return { result: msdView(row), action: 'msd.withdrawn', detail };
      },
      query,
    );
  }
}
