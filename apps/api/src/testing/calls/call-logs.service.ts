import { Injectable } from '@nestjs/common';
import { InputError } from '#errors';
import { AmbiguousCallLog, CallLog, callLogTemplate } from '#forms';
import { savepoint } from '../../platform/database/common.queries';
import { Database, pageArgs, pageOf } from '../../platform/database/database';
import { settingsOf } from '../../setup/events/settings';
import { signedBy } from '../evidence/about';
import { checkQuota } from '../../platform/http/quota';
import { notFound, Refusal } from '../../platform/http/refusal';
import type { In, Out } from '../../platform/http/route';
import { spooled } from '../../platform/http/spool';
import { FairShares } from '../../platform/threads/fair-shares';
import { recordRounds } from '../runs/round-calls';
import { type Change, SessionChanges } from '../sessions/session-changes';
import { loadSession } from '../sessions/sheets';
import { BYTES_PER_CALL, checkRoom } from '../storage/quota';
import { lockQuota } from '../storage/quota.queries';
import { CallPlaces } from './call-places';
import { countKnown, insertStaged, staged, type StagedLog, withdrawImported } from './call-logs.queries';

/** Each holds a database connection for as long as it takes. */
const LOG_SHARES = { atOnce: 4, each: 2, inHand: 8 };
const LONG_TRANSACTION = { timeout: 20 * 60_000 };

@Injectable()
export class CallLogsService {
  private readonly reading = new FairShares(LOG_SHARES, 'call logs');

  constructor(
    private readonly db: Database,
    private readonly changes: SessionChanges,
    private readonly places: CallPlaces,
  ) {}

  async template({ query: { format } }: In<'getCallLogTemplate'>): Out<'getCallLogTemplate'> {
    return { name: `call-log.${format}`, content: await callLogTemplate(format) };
  }

  preview(input: In<'previewCallLog'>): Out<'previewCallLog'> {
    return this.read(input, async (log) => {
      const session = await loadSession(this.db, input.sessionId);
      const use = session.event.catalogs.forTechnology(input.technology);
      if (!use && !session.runs.some(({ technology }) => technology === input.technology))
        throw notFound('sheet');
      const thresholds = settingsOf(session.event).kpiThresholds;
      const preview = await log.preview({ thresholds, definitions: use?.catalog.kpis });
      return {
        ...preview,
        kpis: preview.kpis.filter(({ kpi }) => use?.catalog.kpis.some((of) => of.kpi === kpi) ?? true),
        first: preview.first.map((call) => ({ ...call, ...call.record })),
        known: await countKnown(this.db, log, input.sessionId, input.technology),
      };
    });
  }

  import(input: In<'importCallLog'>): Out<'importCallLog'> {
    return this.read(input, (log, sha256) => staged(this.db, log, (rows) => this.store(input, rows, sha256)));
  }

  list({ sessionId, query }: In<'listCallImports'>): Out<'listCallImports'> {
    const where = { sessionId };
    return pageOf(
      this.db.callImport.findMany({ where, orderBy: [{ at: 'asc' }, { id: 'asc' }], ...pageArgs(query) }),
      this.db.callImport.count({ where }),
    );
  }

  withdraw({
    member,
    sessionId,
    importId,
    query,
    body,
  }: In<'withdrawCallImport'>): Out<'withdrawCallImport'> {
    return this.changes.apply(
      member,
      sessionId,
      async (tx) => {
        const found = await tx.callImport.findFirst({ where: { id: importId, sessionId } });
        if (!found) throw notFound('import');
        if (found.withdrawnAt) return { result: found };
        const withdrawnAt = new Date();
        await withdrawImported(tx, sessionId, importId, withdrawnAt);
        const result = await tx.callImport.update({ where: { id: importId }, data: { withdrawnAt } });
        await recordRounds(tx, result);
        return {
          result,
          action: 'calls.withdrawn',
          detail: { name: found.name, sha256: found.sha256, ...body },
        };
      },
      { ...LONG_TRANSACTION, mayWithdraw: query.mayWithdraw },
    );
  }

  private store(
    input: In<'importCallLog'>,
    { importId, rows }: StagedLog,
    sha256: string,
  ): Out<'importCallLog'> {
    if (rows === 0) throw new InputError('The call log has no calls.');
    const { member, sessionId, technology, query } = input;
    return this.changes.apply(
      member,
      sessionId,
      async (tx, session): Promise<Change<Awaited<Out<'importCallLog'>>>> => {
        const takeBack = await savepoint(tx);
        const place = await this.places.find(tx, session, technology, query);
        const identity = { id: importId, ...signedBy(member) };
        const added = await insertStaged(tx, place, identity);
        const counts = { added, known: rows - added };
        if (added === 0) {
          // Placing the calls may have started their test.
          await takeBack();
          return { result: { ...counts, import: null } };
        }
        checkQuota('call logs in a session', await tx.callImport.count({ where: { sessionId } }));
        await lockQuota(tx, member.companyId);
        await checkRoom(tx, member.companyId, added * BYTES_PER_CALL);
        const detail = { technology, testId: place.testId, name: query.name, sha256, ...counts };
        const stored = await tx.callImport.create({ data: { sessionId, ...identity, ...detail } });
        await recordRounds(tx, stored);
        return { result: { ...counts, import: stored }, action: 'calls.imported', detail };
      },
      { ...LONG_TRANSACTION, mayWithdraw: query.mayWithdraw },
    );
  }

  private read<Result>(
    { member, upload, query }: Pick<In<'previewCallLog'>, 'member' | 'upload' | 'query'>,
    use: (log: CallLog, sha256: string) => Promise<Result>,
  ): Promise<Result> {
    return spooled(upload.chunks(), async ({ path, sha256 }) => {
      try {
        const party = member.companyId ?? member.eventId;
        return await this.reading.run(party, async () => use(await CallLog.open({ path }, query), sha256));
      } catch (error) {
        if (!(error instanceof AmbiguousCallLog)) throw error;
        const { message, option, choices } = error;
        throw new Refusal(422, { code: 'ambiguous', message, problems: [], current: { option, choices } });
      }
    });
  }
}
