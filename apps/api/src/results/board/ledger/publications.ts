import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import {
  type Candidate,
  CHANGED_STATEMENT,
  type Coverage,
  coverageOf,
  Ledger,
  nextRound,
  type Outlet,
  type Publication,
  publicationOf,
  type PublicFigures,
  WAITING_STATEMENT,
  waitingCorrections,
} from '#totals';
import { Database } from '../../../platform/database/database';
import { conflict } from '../../../platform/http/refusal';
import { mapPaced } from '../../../platform/threads/pace';
import { countedSessions } from '../board-sessions';
import { type Digested, Digests } from '../digests';
import { enterEarlierReports } from './earlier-reports';
import { candidatesOf } from './records';
import { StoredLedger } from './stored-ledger';

interface View {
  stored: StoredLedger;
  now: Digested;
  sessions: Candidate[];
}

/** The one way by which results become public. A figure is in the stored ledger before anyone is shown it. */
@Injectable()
export class Publications {
  private readonly ledgers = new LRUCache<string, StoredLedger>({
    max: 10,
    ignoreFetchAbort: true,
    fetchMethod: async (eventId) => {
      await enterEarlierReports(this.db, this.digests, eventId);
      return new StoredLedger(this.db, eventId);
    },
  });

  constructor(
    private readonly db: Database,
    private readonly digests: Digests,
  ) {}

  forWall(eventId: string): Promise<{ now: Digested; figures: PublicFigures; coverage: Coverage }> {
    return this.publish(eventId, 'wall', async ({ stored, now, sessions }) => ({
      now,
      figures: await stored.figures(),
      coverage: coverageOf(stored.ledger, sessions),
    }));
  }

  /**
   * Publishes all that can be, on the wall too.
   * @param outdatedAt When the report was signed that is to be replaced only because the results have changed.
   */
  forReport(eventId: string, outdatedAt: Date | null): Promise<Publication> {
    return this.publish(eventId, 'report', ({ stored: { ledger, movedAt }, sessions }) => {
      if (outdatedAt && ledger.sessions.size > 0 && movedAt <= outdatedAt)
        checkNothingWaits(ledger, sessions);
      return publicationOf(ledger, sessions, mapPaced);
    });
  }

  /** What a report would show if every session were approved now. It publishes nothing, so it is for organisers only. */
  forDraft(eventId: string): Promise<Publication> {
    return this.publish(eventId, null, async ({ stored, now }) => {
      const ledger = new Ledger(stored.rounds);
      const approved = candidatesOf(
        now.sessions.map(({ digest, devices }) => ({
          devices,
          digest: { ...digest, settledAt: digest.settledAt ?? Number.MAX_SAFE_INTEGER },
        })),
      );
      const round = await nextRound(ledger, approved, 'report', mapPaced);
      if (round) ledger.add(round);
      return publicationOf(ledger, approved, mapPaced);
    });
  }

  private async publish<Result>(
    eventId: string,
    outlet: Outlet | null,
    read: (view: View) => Promise<Result>,
  ): Promise<Result> {
    const stored = await this.ledgers.forceFetch(eventId);
    for (;;) {
      // The ledger first: sessions that were read before its last round could undo that round.
      const last = await this.db.publication.findFirst({
        where: { eventId },
        select: { number: true },
        orderBy: { number: 'desc' },
      });
      const known = last?.number ?? 0;
      const now = await this.digests.of(eventId, countedSessions({ eventId }));
      const sessions = candidatesOf(now.sessions);
      const done = await stored.inTurn(async () => {
        if (stored.rounds.length < known) await stored.catchUp();
        let overtaken = stored.rounds.length > known;
        const round = outlet && !overtaken && (await nextRound(stored.ledger, sessions, outlet, mapPaced));
        if (round) overtaken = !(await stored.publish(round));
        // The wall is content with what another has just published.
        return overtaken && outlet !== 'wall' ? null : { result: await read({ stored, now, sessions }) };
      });
      if (done) return done.result;
    }
  }
}

function checkNothingWaits(ledger: Ledger, sessions: readonly Candidate[]): void {
  const { waiting } = coverageOf(ledger, sessions);
  const corrections = waitingCorrections(ledger, sessions).length;
  if (waiting + corrections === 0) return;
  throw conflict(
    'The anonymous report has to wait: beside the one that is signed, a new one would single out a company. Sign it when more companies have approved new sessions. To sign the same figures again with a note of what they lack, revoke the signed one first.',
    [
      ...(waiting > 0 ? [`New sessions that wait: ${waiting}. ${WAITING_STATEMENT}`] : []),
      ...(corrections > 0
        ? [`Corrected or annulled sessions that wait: ${corrections}. ${CHANGED_STATEMENT}`]
        : []),
    ],
  );
}
