import { Injectable } from '@nestjs/common';
import type { Fault, Run } from '../../generated/client';
import type { Tx } from '../../platform/database/database';
import { conflict, forbidden } from '../../platform/http/refusal';
import type { In, Out } from '../../platform/http/route';
import { SessionChanges } from '../sessions/session-changes';

/** A simulator has no company and so no say, and a company on both ends speaks once. */
async function agreedFault(tx: Tx, { id, sessionId, length }: Run): Promise<Fault | null> {
  const claims = await tx.faultClaim.findMany({ where: { runId: id, length } });
  const places = await tx.sessionDevice.findMany({ where: { sessionId }, include: { device: true } });
  const said = places
    .flatMap(({ device }) => device.companyId ?? [])
    .map((companyId) => claims.find((claim) => claim.companyId === companyId)?.fault ?? null);
  return new Set(said).size === 1 ? said[0] : null;
}

/** Whose fault a NO was, in each company's word. */
@Injectable()
export class FaultClaimsService {
  constructor(private readonly changes: SessionChanges) {}

  claim({ member, sessionId, technology, testId, query, body }: In<'claimFault'>): Out<'claimFault'> {
    const { companyId } = member;
    if (!companyId) throw forbidden('Only the companies of a session say whose fault a NO was.');
    const { attempt, length, fault } = body;
    return this.changes.apply(
      member,
      sessionId,
      async (tx) => {
        const run = await tx.run.findFirst({ where: { sessionId, technology, testId, latest: true } });
        if (run?.verdict !== 'NO')
          throw conflict(`${testId} has no NO on ${technology}, so nobody is at fault.`);
        if (run.attempt !== attempt || run.length !== length)
          throw conflict(`${testId} has changed since you read it. Read it again.`);
        const mine = { runId: run.id, companyId };
        const said = await tx.faultClaim.findFirst({ where: { ...mine, length } });
        if ((said?.fault ?? null) === fault) return { result: run };

        await tx.faultClaim.deleteMany({ where: mine });
        if (fault) await tx.faultClaim.create({ data: { ...mine, length, fault, author: member.name } });
        const agreed = await agreedFault(tx, run);
        return {
          result: await tx.run.update({ where: { id: run.id }, data: { fault: agreed } }),
          action: 'fault.claimed',
          detail: { technology, testId, attempt, companyId, fault, agreed: agreed !== null },
        };
      },
      query,
    );
  }
}
