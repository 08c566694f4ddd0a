import { Injectable } from '@nestjs/common';
import { audit } from '../../access/audit/audit';
import { lockEvent } from '../../platform/database/common.queries';
import { Database, pageArgs } from '../../platform/database/database';
import { notFound } from '../../platform/http/refusal';
import type { In, Out } from '../../platform/http/route';
import { Live } from '../../platform/live/live';
import { asDownload } from './downloads';
import { ReportThreads } from './report-threads';
import { reportsFor, reportViews, WITHOUT_FILES } from './report-view';
import { revokedByHand } from './supersede';

/** The reports that have been signed. */
@Injectable()
export class ReportsService {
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
    });
    if (!row) throw notFound('report');
    // The other formats are made from the signed record, never from today's results.
    const content =
      format === 'pdf' || format === 'json'
        ? row[format]
        : await this.threads.run('export', [row.json, format]);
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
