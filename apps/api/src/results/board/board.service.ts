import { Injectable } from '@nestjs/common';
import type { BoardView, NamedDevice } from '#contract';
import { ANONYMITY_STATEMENT, countsOf, groupBy, RELEASE_STATEMENT } from '#totals';
import { sessionsWithResultsFor } from '../../access/policy/visibility';
import { pooledSessions } from '../../testing/calls/pooled-sessions';
import { type EventWithCatalogs, loadEvent } from '../../setup/catalogs/stored-catalogs';
import { Database } from '../../platform/database/database';
import type { Prisma } from '../../generated/client';
import type { In, Out } from '../../platform/http/route';
import { mapPaced } from '../../platform/threads/pace';
import type { Digest } from './digest';
import { type BoardSession, type Digested, Digests } from './digests';
import { Tallies } from './tallies';
import { Tally } from './tally';
import { progressOf, runTotals } from './totals';

/** A filler is only an offer until someone uses it, and there are more of them than sessions between vendors. */
const NO_IDLE_FILLER: Prisma.SessionWhereInput = { OR: [{ filler: false }, { started: true }] };

@Injectable()
export class BoardService {
  constructor(
    private readonly db: Database,
    private readonly digests: Digests,
    private readonly tallies: Tallies,
  ) {}

  async named({ member, query: { offset, limit = Infinity } }: In<'getBoard'>): Out<'getBoard'> {
    const visible = await this.load(member.eventId, sessionsWithResultsFor(member));
    const { event, sessions, devices } = visible;
    const ivs = withRole(devices, 'IVS');
    const rows = ivs.slice(offset, offset + limit);
    return {
      ivs: rows,
      ivsTotal: ivs.length,
      psaps: withRole(devices, 'PSAP'),
      cells: await cellsOf(sessions, new Set(rows)),
      progress: progressOf(sessions),
      // A company's few sessions are not worth keeping.
      ...(await (member.companyId ? new Tally(event, false).add(sessions) : this.tallies.of(visible, false))),
    };
  }

  /** The same for everyone, so that two people's views cannot be subtracted. */
  async anonymous({ eventId }: In<'getAnonymousTotals'>): Out<'getAnonymousTotals'> {
    const all = await this.load(eventId, { eventId });
    const devices = all.devices.filter(({ company }) => company);
    return {
      participation: {
        companies: new Set(devices.map(({ company }) => company?.id)).size,
        ivs: withRole(devices, 'IVS').length,
        psaps: withRole(devices, 'PSAP').length,
      },
      progress: progressOf(all.sessions),
      ...(await this.tallies.of(all, true)),
      statement: `${ANONYMITY_STATEMENT} ${RELEASE_STATEMENT}`,
    };
  }

  private async load(
    eventId: string,
    visible: Prisma.SessionWhereInput,
  ): Promise<Digested & { event: EventWithCatalogs }> {
    const [event, digested] = await Promise.all([
      loadEvent(this.db, eventId),
      this.digests.of(eventId, { AND: [pooledSessions(visible), NO_IDLE_FILLER] }),
    ]);
    return { event, ...digested };
  }
}

const withRole = (devices: readonly NamedDevice[], role: NamedDevice['role']): NamedDevice[] =>
  devices.filter((device) => device.role === role);

/** A session with several IVSs is in the cell of each. */
function cellsOf(sessions: readonly BoardSession[], rows: Set<NamedDevice>): Promise<BoardView['cells']> {
  const meetings = sessions.flatMap((session) =>
    session.devices
      .filter((device) => rows.has(device))
      .map(({ id }) => ({ ivsId: id, psapId: withRole(session.devices, 'PSAP')[0].id, session })),
  );
  return mapPaced(groupBy(meetings, ({ ivsId, psapId }) => ivsId + psapId).values(), (met) => ({
    ivsId: met[0].ivsId,
    psapId: met[0].psapId,
    ...runTotals(countsOf(met.flatMap(({ session }) => session.digest.results))),
    sessions: met.map(({ session }) => sessionInCell(session.digest)),
  }));
}

function sessionInCell({ id, review, results }: Digest): BoardView['cells'][number]['sessions'][number] {
  const failed = results.filter(({ standing }) => standing === 'NO').map(({ test }) => test.id);
  const { verdicts, lineOnly, skippedChecks } = runTotals(countsOf(results));
  return { id, review, verdicts, lineOnly, skippedChecks, failed: [...new Set(failed)].sort() };
}
