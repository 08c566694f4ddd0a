import { Injectable } from '@nestjs/common';
import { audit } from '../../access/audit/audit';
import { lockEvent } from '../../platform/database/common.queries';
import { Database, pageArgs } from '../../platform/database/database';
import { notFound } from '../../platform/http/refusal';
import type { In, Out } from '../../platform/http/route';
import { Live } from '../../platform/live/live';
import { FairShares } from '../../platform/threads/fair-shares';
import { asDownload } from './downloads';
import { piecesOfFile, sizeOfFile } from './report-files.queries';
import { ReportThreads } from './report-threads';
import { reportsFor, reportViews, WITHOUT_FILES } from './report-view';
import { revokedByHand } from './supersede';

/** The reports that have been signed. */
@Injectable()
export class ReportsService {
  /** An export reads its record only when its turn has come. */
  private readonly exports = new FairShares({ atOnce: 2, each: 1, inHand: 50 }, 'exports of a report');

  constructor(
    private readonly db: Database,
    private readonly threads: ReportThreads,
    private readonly live: Live,
  ) {}

  async list({ member, query }: In<'listReports'>): Out<'listReports'> {
    const where = {
      AND: [await reportsFor(this.db, member), { kind: query.kind, subjectId: query.subjectId }],
    };
    const rows = await this.db.report.findMany({
      where,
      orderBy: { id: 'desc' },
      ...pageArgs(query),
      ...WITHOUT_FILES,
    });
    return { items: await reportViews(this.db, member, rows), total: await this.db.report.count({ where }) };
  }

  async download({ member, reportId, query: { format } }: In<'downloadReport'>): Out<'downloadReport'> {
    const row = await this.db.report.findFirst({
      where: { AND: [await reportsFor(this.db, member), { id: reportId }] },
      select: { kind: true, title: true, revision: true },
    });
    if (!row) throw notFound('report');
    if (format === 'pdf' || format === 'json') {
      const size = await sizeOfFile(this.db, reportId, format);
      return { ...asDownload(row, format, piecesOfFile(this.db, reportId, format, size)), size };
    }
    // The other formats are made from the signed record, never from today's results.
    const content = await this.exports.run(member.userId, async () => {
      const { json } = await this.db.report.findUniqueOrThrow({
        where: { id: reportId },
        select: { json: true },
      });
      return this.threads.run('export', [json, format]);
    });
    return asDownload(row, format, content);
  }

  async revoke({ member, eventId, reportId, body: { reason } }: In<'revokeReport'>): Out<'revokeReport'> {
    const revoked = await this.db.$transaction(async (tx) => {
      await lockEvent(tx, eventId);
      const where = { id: reportId, eventId };
      const row = await tx.report.findFirst({ where, ...WITHOUT_FILES });
      if (!row) throw notFound('report');
      if (revokedByHand(row)) return row;
      await audit(tx, member, 'report.revoked', { hash: row.hash, reason });
      return tx.report.update({ where, data: { revocationReason: reason }, ...WITHOUT_FILES });
    });
    this.live.eventChanged(eventId, 'results');
    return (await reportViews(this.db, member, [revoked]))[0];
  }
}
