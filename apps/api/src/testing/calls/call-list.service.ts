import { Injectable } from '@nestjs/common';
import type { KpiNumber } from '#catalog';
import type { NamedDevice } from '#contract';
import { InputError } from '#errors';
import { countsFor, imsTechnologies, succeededFor } from '#kpi';
import { sessionsWithResultsFor } from '../../access/policy/visibility';
import { Database, pageArgs, pageOf } from '../../platform/database/database';
import { CallKind, MsdOutcome, type Prisma } from '../../generated/client';
import type { In, Out } from '../../platform/http/route';
import { loadEvent } from '../../setup/catalogs/stored-catalogs';
import { callView, WITH_ATTEMPT } from './call-view';
import { byRoleAndName, endsOf, pooledSessions } from './pooled-sessions';
import { CALLS_THAT_COUNT } from './store-calls';

type Where = Prisma.CallRecordWhereInput;

const VOICES = [
  { voice: true, voiceUntried: false },
  { voice: false, voiceUntried: false },
  { voice: false, voiceUntried: true },
];

const OUTCOMES = Object.values(CallKind).flatMap((kind) =>
  [true, false].flatMap((established) =>
    VOICES.flatMap((voice) =>
      [...Object.values(MsdOutcome), null].map((msd) => ({ kind, established, ...voice, msd })),
    ),
  ),
);

const ORDERS = {
  newest: [{ id: 'desc' }],
  oldest: [{ id: 'asc' }],
  slowest: [{ blockedSeconds: { sort: 'desc', nulls: 'last' } }, { id: 'asc' }],
} satisfies Record<string, Prisma.CallRecordOrderByWithRelationInput[]>;

/** Asks the KPI's own definition about each outcome, so that a list cannot differ from its figure. */
function behindFigure(kpi?: KpiNumber, succeeded?: boolean): Where {
  if (succeeded !== undefined && (!kpi || kpi === 5))
    throw new InputError('Successes and failures are those of a rate: name a KPI from 1 to 4.');
  if (!kpi) return {};
  const OR = OUTCOMES.filter((outcome) => {
    const call = { ...outcome, blockedSeconds: 0 };
    return succeeded === undefined ? countsFor(kpi, call) : succeededFor(kpi, call) === succeeded;
  });
  return { OR, blockedSeconds: kpi === 5 ? { not: null } : undefined };
}

@Injectable()
export class CallListService {
  constructor(private readonly db: Database) {}

  ofSession({ member, sessionId, query }: In<'listSessionCalls'>): Out<'listSessionCalls'> {
    const { importId, runId, all } = query;
    return this.list(member.eventId, query, [{ sessionId, importId, runId }, all ? {} : CALLS_THAT_COUNT]);
  }

  async ofEvent({ member, query }: In<'listCalls'>): Out<'listCalls'> {
    const where = pooledSessions(sessionsWithResultsFor(member), query);
    const sessions = await this.db.session.findMany({ where, select: { id: true } });
    return this.list(member.eventId, query, [
      { sessionId: { in: sessions.map(({ id }) => id) } },
      query.ivsId ? { OR: [{ ivsId: query.ivsId }, { ivsId: null }] } : {},
      CALLS_THAT_COUNT,
    ]);
  }

  private async list(eventId: string, query: In<'listCalls'>['query'], scope: Where[]): Out<'listCalls'> {
    const { technology, bearer, testId, simulated, kpi, succeeded, order } = query;
    const overIms = bearer && imsTechnologies((await loadEvent(this.db, eventId)).catalogs);
    const overBearer: Where = overIms
      ? { technology: bearer === 'ims' ? { in: overIms } : { notIn: overIms } }
      : {};
    const where = {
      AND: [...scope, { technology, testId, simulated }, overBearer, behindFigure(kpi, succeeded)],
    };
    const rows = this.db.callRecord.findMany({
      where,
      include: WITH_ATTEMPT,
      // Joined, the run would be looked up for every call that is skipped or sorted.
      relationLoadStrategy: 'query',
      orderBy: ORDERS[order],
      ...pageArgs(query),
    });
    const { items, total } = await pageOf(rows, this.db.callRecord.count({ where }));
    // Whoever may see a call is a party to its session, and so knows its devices.
    const booked = await this.db.sessionDevice.findMany({
      where: { sessionId: { in: [...new Set(items.map(({ sessionId }) => sessionId))] } },
      include: { device: { include: { company: true } } },
    });
    const devicesOf = (sessionId: string): NamedDevice[] =>
      booked.flatMap((of) => (of.sessionId === sessionId ? [of.device] : [])).sort(byRoleAndName);
    return {
      items: items.map((row) => ({ ...callView(row), devices: endsOf(row.ivsId, devicesOf(row.sessionId)) })),
      total,
    };
  }
}
