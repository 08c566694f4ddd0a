import { Injectable } from '@nestjs/common';
import type { ReportStanding } from '#contract';
import { reportJsonSchema } from '#report';
import { Config } from '../../platform/config';
import { Database } from '../../platform/database/database';
import { malformed } from '../../platform/http/refusal';
import type { In, Out } from '../../platform/http/route';
import { FairShares } from '../../platform/threads/fair-shares';
import { ReportThreads } from './report-threads';
import { statusOf, WITHOUT_FILES } from './report-view';
import { SigningKeysService } from './signing-keys.service';
import { trustedAuthorities } from './signing-options';
import { ANNULLED } from './subject';

/** What anyone may ask about a report that they hold. */
@Injectable()
export class VerificationService {
  /** A file is read only in its turn, and is then held in memory. At a venue, everyone has one address. */
  private readonly uploads = new FairShares({ atOnce: 12, each: 4, inHand: 64 }, 'checks of a report');
  private readonly authorities: Uint8Array[];
  /** Checks take turns, so that strangers hold at most one of the event's threads. */
  private lastCheck: Promise<unknown> = Promise.resolve();
  private jsonSchema?: Record<string, unknown>;

  constructor(
    config: Config,
    private readonly db: Database,
    private readonly keys: SigningKeysService,
    private readonly threads: ReportThreads,
  ) {
    this.authorities = trustedAuthorities(config);
  }

  async status({ hash }: In<'getReportStatus'>): Out<'getReportStatus'> {
    // A hash copied from a page may have spaces and a line break in it.
    const digits = hash.replace(/\s/g, '').toLowerCase();
    if (!/^[0-9a-f]{64}$/.test(digits)) throw malformed('A hash is 64 hex digits.');
    return this.standingOf(digits);
  }

  async verify({ request: { ip = '' }, upload }: In<'verifyReport'>): Out<'verifyReport'> {
    const result = await this.uploads.run(ip, async () => {
      const [file, trusted] = [await upload.bytes(), await this.keys.trusted()];
      const checked = this.lastCheck.then(() =>
        this.threads.run('verify', [file, [trusted], this.authorities]),
      );
      this.lastCheck = checked.catch(() => undefined);
      return checked;
    });
    const revokedAt = result.certificate && (await this.keys.revokedAt(result.certificate.fingerprint));
    if (revokedAt) {
      // Whether or not it is on record: whoever has the leaked key can sign anything.
      const keyRevokedAt = revokedAt.toISOString();
      const reason = `The report is intact, but on ${keyRevokedAt.slice(0, 10)} this service revoked the key that signed it.`;
      return { ...result, trusted: false, reason, status: 'revoked', keyRevokedAt };
    }
    if (!result.trusted || !result.report) return { ...result, status: null };
    return { ...result, ...(await this.standingOf(result.report.hash)) };
  }

  schema(): Out<'getReportSchema'> {
    return Promise.resolve((this.jsonSchema ??= reportJsonSchema()));
  }

  /** It names no session, company or reason: a hash is printed on every page. */
  private async standingOf(hash: string): Promise<ReportStanding> {
    const where = { OR: [{ hash }, { pdfSha256: hash }, { jsonSha256: hash }] };
    const row = await this.db.report.findFirst({ where, ...WITHOUT_FILES });
    if (!row) return { status: 'unknown' };
    const status = statusOf(row);
    if (status !== 'current') return { status };
    const shown = row.sessionIds.filter((_, index) => row.sessionVersions[index] !== ANNULLED);
    const reopened = await this.db.session.count({
      where: { id: { in: shown }, review: { in: ['open', 'disputed'] } },
    });
    return reopened > 0 ? { status, reopened: true } : { status };
  }
}
