import type { BoardView, NamedDevice } from '#contract';
import { ANONYMITY_STATEMENT } from '#report';
import { sessionsWithResultsFor, type Viewer } from '../access/visibility';
import { callGroups } from '../calls/call-groups';
import { byRoleAndName, pooledSessions } from '../calls/pooled-sessions';
import type { Database } from '../database/database';
import type { Out } from '../http/route';
import { type BoardSession, boardSessions } from './board-sessions';
import { RELEASE_STATEMENT } from './release';
import { progressOf, resultsApart, totalsOf } from './totals';

export class BoardService {
  constructor(private readonly db: Database) {}

  async named({ member }: { member: Viewer }): Out<'getBoard'> {
    const event = await this.db.event.findUniqueOrThrow({ where: { id: member.eventId } });
    const sessions = await boardSessions(this.db, event, pooledSessions(sessionsWithResultsFor(member)));
    const groups = await callGroups(
      this.db,
      sessions.map(({ id }) => id),
    );
    const devices = devicesOf(sessions);
    return {
      ivs: withRole(devices, 'IVS'),
      psaps: withRole(devices, 'PSAP'),
      cells: cellsOf(sessions),
      progress: progressOf(sessions),
      ...resultsApart({ event, sessions, groups, anonymous: false }),
    };
  }

  /** The same for everyone, so that two people's views cannot be subtracted. */
  async anonymous({ member: { eventId } }: { member: Viewer }): Out<'getAnonymousTotals'> {
    const event = await this.db.event.findUniqueOrThrow({ where: { id: eventId } });
    const all = await boardSessions(this.db, event, pooledSessions({ eventId }));
    const sessions = all
      .filter(({ settledAt }) => settledAt !== null)
      .sort((a, b) => Number(a.settledAt) - Number(b.settledAt));
    const groups = await callGroups(
      this.db,
      sessions.map(({ id }) => id),
    );
    const devices = devicesOf(all).filter(({ company }) => company);
    return {
      participation: {
        companies: new Set(devices.map(({ company }) => company?.id)).size,
        ivs: withRole(devices, 'IVS').length,
        psaps: withRole(devices, 'PSAP').length,
      },
      progress: progressOf(all),
      ...resultsApart({ event, sessions, groups, anonymous: true }),
      statement: `${ANONYMITY_STATEMENT} ${RELEASE_STATEMENT}`,
    };
  }
}

const devicesOf = (sessions: readonly BoardSession[]): NamedDevice[] =>
  [...new Set(sessions.flatMap(({ devices }) => devices))].sort(byRoleAndName);

const withRole = (devices: readonly NamedDevice[], role: NamedDevice['role']): NamedDevice[] =>
  devices.filter((device) => device.role === role);

/** A session with several IVSs is in the cell of each. */
function cellsOf(sessions: readonly BoardSession[]): BoardView['cells'] {
  const pairs = new Map<string, { ivsId: string; psapId: string; met: BoardSession[] }>();
  for (const session of sessions) {
    const [{ id: psapId }] = withRole(session.devices, 'PSAP');
    for (const { id: ivsId } of withRole(session.devices, 'IVS')) {
      pairs.set(ivsId + psapId, { ivsId, psapId, met: [...(pairs.get(ivsId + psapId)?.met ?? []), session] });
    }
  }
  return [...pairs.values()].map(({ met, ...pair }) => ({
    ...pair,
    ...totalsOf(met.flatMap(({ results }) => results)),
    sessions: met.map(({ id, review, results }) => ({
      id,
      review,
      verdicts: totalsOf(results).verdicts,
      failed: [
        ...new Set(results.filter(({ verdict }) => verdict === 'NO').map(({ testId }) => testId)),
      ].sort(),
    })),
  }));
}
