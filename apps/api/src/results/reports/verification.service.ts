import { Injectable } from '@nestjs/common';
import type { PublicReportStatus } from '#contract';
import { reportJsonSchema } from '#report';
import { Database } from '../../platform/database/database';
import { malformed, tooMany } from '../../platform/http/refusal';
import type { In, Out } from '../../platform/http/route';
import { ReportThreads } from './report-threads';
import { statusOf, WITHOUT_FILES } from './report-view';
import { SigningKeysService } from './signing-keys.service';

// Each upload is held in memory while it waits.
const MAX_UPLOADS = 12;
const MAX_UPLOADS_PER_ADDRESS = 4;

/** What anyone may ask about a report that they hold. */
@Injectable()
export class VerificationService {
  /** The address of each upload that this process holds. */
  private readonly uploads: (string | undefined)[] = [];
  /** Checks take turns, so that strangers hold at most one of the event's threads. */
  private lastCheck: Promise<unknown> = Promise.resolve();
  private jsonSchema?: Record<string, unknown>;

  constructor(
    private readonly db: Database,
    private readonly keys: SigningKeysService,
    private readonly threads: ReportThreads,
  ) {}

  async status({ hash }: In<'getReportStatus'>): Out<'getReportStatus'> {
    if (!/^[0-9a-f]{64}$/i.test(hash.trim())) throw malformed('A hash is 64 hex digits.');
    return { status: await this.statusOf(hash.trim().toLowerCase()) };
  }

  async verify({ request: { ip }, upload }: In<'verifyReport'>): Out<'verifyReport'> {
    const { uploads } = this;
    if (
      uploads.length >= MAX_UPLOADS ||
      uploads.filter((address) => address === ip).length >= MAX_UPLOADS_PER_ADDRESS
    ) {
      throw tooMany('Too many reports are being checked at once. Try again in a moment.', 2);
    }
    uploads.push(ip);
    try {
      const [file, trusted] = [await upload.bytes(), await this.keys.trusted()];
      const checked = this.lastCheck.then(() => this.threads.run('verify', [file, [trusted]]));
      this.lastCheck = checked.catch(() => undefined);
      const result = await checked;
      return {
        ...result,
        status: result.trusted && result.report ? await this.statusOf(result.report.hash) : null,
      };
    } finally {
      uploads.splice(uploads.indexOf(ip), 1);
    }
  }

  schema(): Out<'getReportSchema'> {
    return Promise.resolve((this.jsonSchema ??= reportJsonSchema()));
  }

  private async statusOf(hash: string): Promise<PublicReportStatus> {
    const where = { OR: [{ hash }, { pdfSha256: hash }, { jsonSha256: hash }] };
    const row = await this.db.report.findFirst({ where, ...WITHOUT_FILES });
    return row ? statusOf(row) : 'unknown';
  }
}
