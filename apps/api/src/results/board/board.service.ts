import { Injectable } from '@nestjs/common';
import { sessionsWithResultsFor } from '../../access/policy/visibility';
import { Database } from '../../platform/database/database';
import type { In, Out } from '../../platform/http/route';
import { countedSessions, matrixSessions } from './board-sessions';
import { Digests, withSimulator } from './digests';
import { kpiOptionsOf, loadRules } from './kpi-options';
import { cellsOf } from './matrix';
import { Tallies } from './tallies';
import { Tally } from './tally';
import { progressOf, withRole } from './totals';

/** The results with names, of the sessions that a member may see. */
@Injectable()
export class BoardService {
  constructor(
    private readonly db: Database,
    private readonly digests: Digests,
    private readonly tallies: Tallies,
  ) {}

  async named({ member, query: { offset, limit = Infinity } }: In<'getBoard'>): Out<'getBoard'> {
    const [rules, { sessions: listed, devices }] = await Promise.all([
      loadRules(this.db, member.eventId),
      this.digests.of(member.eventId, matrixSessions(sessionsWithResultsFor(member))),
    ]);
    const sessions = listed.filter(({ digest }) => digest.review !== 'annulled');
    const options = kpiOptionsOf(rules, sessions);
    const ivs = withRole(devices, 'IVS');
    const rows = ivs.slice(offset, offset + limit);
    return {
      ivs: rows,
      ivsTotal: ivs.length,
      psaps: withRole(devices, 'PSAP'),
      cells: await cellsOf(listed, rows),
      progress: progressOf(sessions),
      // A company's few sessions are not worth keeping.
      ...(await (member.companyId
        ? new Tally(rules.event, options).add(sessions)
        : this.tallies.of({ event: rules.event, sessions, devices }, options))),
    };
  }

  async failures({
    member,
    query: { testId, simulated, offset, limit },
  }: In<'listFailures'>): Out<'listFailures'> {
    const { sessions } = await this.digests.of(member.eventId, {
      ...countedSessions(sessionsWithResultsFor(member)),
      runs: { some: { testId, latest: true, verdict: 'NO' } },
    });
    const failures = sessions.flatMap((session) => {
      const { id: sessionId, review, results } = session.digest;
      return results
        .filter(({ test, standing }) => test.id === testId && standing === 'NO')
        .filter((result) => simulated === undefined || simulated === withSimulator(session, result))
        .map(({ technology }) => ({ sessionId, technology, review, devices: session.devices }))
        .sort((a, b) => a.technology.localeCompare(b.technology));
    });
    return { items: failures.slice(offset, offset + limit), total: failures.length };
  }
}
