import { Injectable } from '@nestjs/common';
import { InputError } from '#errors';
import { callRecordProblem } from '#kpi';
import { signedBy } from '../evidence/about';
import { checkQuota } from '../../platform/http/quota';
import { notFound } from '../../platform/http/refusal';
import type { In, Out } from '../../platform/http/route';
import { recordRounds } from '../runs/round-calls';
import { SessionChanges } from '../sessions/session-changes';
import { CallPlaces } from './call-places';
import { callView, WITH_ATTEMPT } from './call-view';
import { outcomeOf } from './store-calls';

const include = WITH_ATTEMPT;

/** Sets a tester's keys apart from the fingerprints of imported rows. */
const BY_TESTER = 'tester:';

/** The calls that a tester records one by one. */
@Injectable()
export class CallsService {
  constructor(
    private readonly changes: SessionChanges,
    private readonly places: CallPlaces,
  ) {}

  add({ member, sessionId, technology, query, body }: In<'addCall'>): Out<'addCall'> {
    const outcome = outcomeOf(body);
    const problem = callRecordProblem(outcome);
    if (problem) throw new InputError(`This call cannot be recorded: ${problem.message}.`);
    const key = BY_TESTER + body.key;
    return this.changes.apply(
      member,
      sessionId,
      async (tx, session) => {
        const retried = await tx.callRecord.findFirst({ where: { sessionId, technology, key }, include });
        if (retried) return { result: callView(retried) };
        checkQuota(
          'calls recorded one by one on a sheet',
          await tx.callRecord.count({ where: { sessionId, technology, key: { startsWith: BY_TESTER } } }),
        );
        const data = {
          ...(await this.places.find(tx, session, technology, body)),
          ...outcome,
          ...signedBy(member),
          source: 'tester' as const,
          time: new Date(body.time ?? Date.now()).toISOString(),
          notes: body.comment ? { comment: body.comment } : undefined,
          key,
        };
        const row = await tx.callRecord.create({ data, include });
        await recordRounds(tx, row);
        return {
          result: callView(row),
          action: 'call.added',
          detail: { callId: row.id, technology, ...outcome },
        };
      },
      query,
    );
  }

  withdraw({ member, sessionId, callId, query, body }: In<'withdrawCall'>): Out<'withdrawCall'> {
    const id = Number(callId);
    if (!/^\d+$/.test(callId) || id >= 2 ** 31) throw notFound('call');
    return this.changes.apply(
      member,
      sessionId,
      async (tx) => {
        const found = await tx.callRecord.findFirst({ where: { id, sessionId }, include });
        if (!found) throw notFound('call');
        if (found.withdrawnAt) return { result: callView(found) };
        if (found.source === 'simulator')
          throw new InputError('What a simulator observed cannot be withdrawn. Run the test again.');
        const row = await tx.callRecord.update({ where: { id }, data: { withdrawnAt: new Date() }, include });
        await recordRounds(tx, row);
        return { result: callView(row), action: 'call.withdrawn', detail: { callId: id, ...body } };
      },
      query,
    );
  }
}
