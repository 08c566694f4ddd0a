import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { Injectable } from '@nestjs/common';
import type { ReportFormat, ReportView } from '#contract';
import { sha256 } from '#report';
import type { Member } from '../../platform/http/actor';
import { audit } from '../../access/audit/audit';
import { Config } from '../../platform/config';
import { lockEvent } from '../../platform/database/common.queries';
import { Database, type Tx } from '../../platform/database/database';
import { WaitingLines } from '../../platform/database/waiting-lines';
import { conflict, forbidden, Refusal } from '../../platform/http/refusal';
import type { Download } from '../../platform/http/route';
import { Live } from '../../platform/live/live';
import { Publications } from '../board/ledger/publications';
import { Log } from '../../platform/log';
import { asDownload } from './downloads';
import { ReportThreads } from './report-threads';
import { type ReportRow, reportViews, WITHOUT_FILES } from './report-view';
import { SigningKeysService } from './signing-keys.service';
import { signingOptions } from './signing-options';
import { loadSources } from './sources';
import { sameVersions, sessionsCoveredBy, type SessionState, type Subject, versionsOf } from './subject';
import { holdSessions } from './subject.queries';
import { revokedByHand } from './supersede';

const SNAPSHOT = { isolationLevel: 'RepeatableRead', timeout: 300_000 } as const;
const MAX_NAMED_SESSIONS = 50;

/** Makes drafts, and signs revisions. */
@Injectable()
export class IssuingService {
  private readonly signings = new WaitingLines();

  constructor(
    private readonly config: Config,
    private readonly db: Database,
    private readonly keys: SigningKeysService,
    private readonly threads: ReportThreads,
    private readonly live: Live,
    private readonly publications: Publications,
    private readonly log: Log,
  ) {}

  async preview(member: Member, subject: Subject, format: ReportFormat): Promise<Download> {
    const { sources, replaces } = await this.db.$transaction(async (tx) => {
      const sessions = await sessionsCoveredBy(tx, member, subject);
      // Anyone can propose a session, and a report shows the other side's IFS and versions.
      const unagreed = sessions.find(({ status }) => status !== 'confirmed');
      if (unagreed) throw conflict(`This session is ${unagreed.status}, so it has no report.`);
      const { sessionIds } = versionsOf(sessions);
      return {
        sources: await loadSources(tx, member.eventId, subject, sessionIds),
        replaces: await latest(tx, subject),
      };
    }, SNAPSHOT);
    const issue = { at: new Date().toISOString(), draft: true, replaces };
    const published = subject.kind === 'event' ? await this.publications.forDraft(member.eventId) : undefined;
    const { title, content } = await this.threads.run('draft', [
      { sources, issue, published, fonts: await this.fonts() },
      format,
    ]);
    return asDownload({ kind: subject.kind, title, revision: null }, format, content);
  }

  /** A second request waits and finds the first one's report, so it costs no PDF and no time stamp. */
  async sign(member: Member, subject: Subject): Promise<ReportView> {
    const line = subject.kind + subject.subjectId;
    try {
      return await this.signings.join(line, SNAPSHOT.timeout / 1000, () => this.signNow(member, subject));
    } catch (error) {
      // Only the operator can mend it.
      if (error instanceof Refusal && error.problem.code === 'time-stamp') this.log.warn(error.message);
      throw error;
    }
  }

  private async signNow(member: Member, subject: Subject): Promise<ReportView> {
    const { sources, versions, replaces } = await this.db.$transaction(async (tx) => {
      const versions = versionsOf(await signable(tx, member, subject));
      const sources = await loadSources(tx, member.eventId, subject, versions.sessionIds);
      return { sources, versions, replaces: await latest(tx, subject) };
    }, SNAPSHOT);
    checkNotRevoked(member, replaces);

    const key = await this.keys.active();
    const current = replaces?.revocationReason === null && !replaces.replaced && replaces.keyId === key.id;
    const stands = current && sameVersions(replaces, versions);
    const published =
      subject.kind === 'event'
        ? await this.publications.forReport(member.eventId, current && !stands ? replaces.issuedAt : null)
        : undefined;
    const issue = { at: new Date().toISOString(), replaces };
    const order = { sources, issue, published, fonts: await this.fonts(), ...signingOptions(this.config) };
    const signed = await this.threads.run('sign', [order, key, stands ? replaces.contentHash : undefined]);

    // Signing took a while, and nothing was locked meanwhile.
    const row = await this.db.$transaction(async (tx) => {
      await lockEvent(tx, member.eventId);
      // Or a ruling could come between the check and the commit, and miss this report.
      await holdSessions(tx, versions.sessionIds);
      const last = await latest(tx, subject);
      checkNotRevoked(member, last);
      if (last && !signed) return last;
      if (last && last.id !== replaces?.id && last.contentHash === signed?.contentHash) return last;
      if (
        !signed ||
        last?.id !== replaces?.id ||
        !sameVersions(versions, versionsOf(await signable(tx, member, subject)))
      ) {
        throw conflict('The results changed while the report was being signed. Sign it again.');
      }
      if (last) await tx.report.updateMany({ where: { id: last.id }, data: { replaced: true } });
      const { hash, revision, json, pdf } = signed;
      const session =
        subject.kind === 'session'
          ? await tx.session.findUniqueOrThrow({ where: { id: subject.subjectId } })
          : undefined;
      await audit(tx, member, 'report.signed', { ...subject, revision, hash }, session);
      return tx.report.create({
        data: {
          ...{ ...subject, ...versions, ...signed },
          ...{
            json: new Uint8Array(json),
            jsonSha256: sha256(json),
            pdf: new Uint8Array(pdf),
            pdfSha256: sha256(pdf),
          },
          ...{
            eventId: member.eventId,
            replaces: last?.hash,
            keyId: key.id,
            author: member.name,
            issuedAt: issue.at,
          },
        },
        ...WITHOUT_FILES,
      });
    });
    this.live.eventChanged(member.eventId, 'results');
    return (await reportViews(this.db, member, [row]))[0];
  }

  /** Read each time, so that an added font needs no restart. */
  private async fonts(): Promise<string[]> {
    const folder = join(this.config.dataDir, 'fonts');
    const names = await readdir(folder).catch(() => []);
    return names
      .filter((name) => /\.[ot]tf$/i.test(name))
      .sort()
      .map((name) => join(folder, name));
  }
}

function latest(tx: Tx, { kind, subjectId }: Subject): Promise<ReportRow | null> {
  return tx.report.findFirst({ where: { kind, subjectId }, orderBy: { revision: 'desc' }, ...WITHOUT_FILES });
}

/** Or a vendor could undo a revocation by asking for the same report again. */
function checkNotRevoked(member: Member, last: ReportRow | null): void {
  if (last && revokedByHand(last) && member.role !== 'organiser') {
    throw forbidden('An organiser revoked this report, so only an organiser can sign it again.');
  }
}

/** The sessions behind a report, or the reason why it can only be a draft. */
async function signable(tx: Tx, member: Member, subject: Subject): Promise<SessionState[]> {
  const sessions = await sessionsCoveredBy(tx, member, subject);
  if (sessions.some(({ kind }) => kind === 'practice')) {
    throw conflict('A practice session gets only an unsigned draft: no organiser can see it.');
  }
  const counting = sessions.filter(({ started, review }) => started && review !== 'annulled');
  if (counting.length === 0) {
    const annulled = sessions.some(({ review }) => review === 'annulled');
    throw conflict(
      annulled ? 'The organiser annulled these results.' : 'There are no results to report yet.',
    );
  }
  const waiting = counting.filter(({ review }) => review === 'open' || review === 'disputed');
  if (waiting.length === 0) return sessions;
  const named = await tx.session.findMany({
    where: { id: { in: waiting.slice(0, MAX_NAMED_SESSIONS).map(({ id }) => id) } },
    include: { devices: { include: { device: true }, orderBy: { device: { role: 'asc' } } } },
  });
  throw conflict(
    'Only approved results are signed. Until these sessions are approved or ruled on, there is only a draft.',
    named.map(
      ({ devices, review }) => `${devices.map(({ device }) => device.name).join(' with ')}: ${review}`,
    ),
  );
}
