import { randomUUID } from 'node:crypto';
import { text } from 'node:stream/consumers';
import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import type { CodingProfile } from '#modem';
import { type Analysis, sentByOurIvs } from '#recording';
import { Database } from '../../platform/database/database';
import { gone, notFound, tooMany } from '../../platform/http/refusal';
import type { In, Out } from '../../platform/http/route';
import { spooled } from '../../platform/http/spool';
import type { JobContext } from '../../platform/jobs/job-kind';
import { JobQueue } from '../../platform/jobs/job-queue';
import { Log } from '../../platform/log';
import { profileOf } from '../../setup/profiles/event-profile';
import { JobThreads } from '../../platform/threads/threads';
import { readFile } from '../storage/file-parts';
import type analyze from './analyze.worker';
import { readParts, storeParts } from './recording-parts';
import { dropUnneededParts } from './recordings.queries';

const KIND = 'analyze-recording';
const MAX_WAITING_PER_PERSON = 5;
const SWEEP_MS = 10 * 60_000;

const omit = { content: true } as const;

type Subject = { recordingId: string; profileFits?: boolean } | { attachmentId: string };

@Injectable()
export class RecordingsService implements OnApplicationBootstrap, OnModuleDestroy {
  private sweeper?: NodeJS.Timeout;

  constructor(
    private readonly db: Database,
    private readonly jobs: JobQueue,
    private readonly threads: JobThreads,
    private readonly log: Log,
  ) {
    jobs.define({ name: KIND, concurrency: 1, attempts: 2, run: (context) => this.run(context) });
  }

  onApplicationBootstrap(): void {
    const sweep = (): void =>
      void dropUnneededParts(this.db, KIND).catch((error: unknown) =>
        this.log.error('Old recordings were not dropped', error),
      );
    this.sweeper = setInterval(sweep, SWEEP_MS).unref();
  }

  onModuleDestroy(): void {
    clearInterval(this.sweeper);
  }

  async upload({ member, upload, query }: In<'analyzeRecording'>): Out<'analyzeRecording'> {
    const waiting = await this.db.job.count({
      where: { kind: KIND, userId: member.userId, finishedAt: null },
    });
    if (waiting >= MAX_WAITING_PER_PERSON)
      throw tooMany(`You have ${MAX_WAITING_PER_PERSON} recordings waiting, which is the limit.`, 10);
    const recordingId = randomUUID();
    await spooled(upload.chunks(), ({ path }) => storeParts(this.db, recordingId, path));
    return this.jobs.submit(KIND, member, { recordingId, profileFits: query.profileFits });
  }

  async ofAttachment({ member, sessionId, attachmentId }: In<'analyzeAttachment'>): Out<'analyzeAttachment'> {
    const file = await this.db.attachment.findFirst({ where: { id: attachmentId, sessionId }, omit });
    if (!file) throw notFound('attachment');
    if (file.withdrawnAt) throw gone(`${file.withdrawnBy} has withdrawn this file.`);
    const underWay = await this.db.job.findFirst({
      where: { kind: KIND, sessionId, finishedAt: null, input: { equals: { attachmentId } } },
    });
    return underWay ?? this.jobs.submit(KIND, member, { attachmentId }, sessionId);
  }

  private async run({ job, signal, progress }: JobContext): Promise<Analysis> {
    const subject = job.input as Subject;
    const profile = await profileOf(this.db, job.eventId);
    const profileFits =
      'recordingId' in subject ? subject.profileFits : await this.isOfOurIvs(subject.attachmentId, profile);
    return spooled(this.contentOf(subject), async ({ path }) => {
      progress(0.1, 'Listening to the recording');
      try {
        return await this.threads.run<typeof analyze>(
          require.resolve('./analyze.worker'),
          { path, profile, profileFits },
          signal,
        );
      } finally {
        // An aborted job may run again. If it does not, the sweep drops its file.
        if ('recordingId' in subject && !signal.aborted)
          await this.db.recordingPart.deleteMany({ where: { recordingId: subject.recordingId } });
      }
    });
  }

  /** A simulator stores each call's recording with a trace of the same name. */
  private async isOfOurIvs(id: string, profile: CodingProfile): Promise<boolean> {
    const { kind, name, sessionId, runId } = await this.db.attachment.findUniqueOrThrow({
      where: { id },
      omit,
    });
    if (kind !== 'recording') return false;
    const trace = await this.db.attachment.findFirst({
      where: { sessionId, runId, kind: 'trace', name: name.replace(/(wav|pcap)$/, 'json') },
      omit,
    });
    return trace !== null && sentByOurIvs(await text(readFile(this.db, trace)), profile);
  }

  private async *contentOf(subject: Subject): AsyncGenerator<Uint8Array> {
    if ('recordingId' in subject) yield* readParts(this.db, subject.recordingId);
    else {
      const file = await this.db.attachment.findUniqueOrThrow({ where: { id: subject.attachmentId }, omit });
      yield* readFile(this.db, file);
    }
  }
}
