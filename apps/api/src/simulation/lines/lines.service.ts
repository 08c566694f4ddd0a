import { Injectable } from '@nestjs/common';
import type { SessionLine } from '#contract';
import { InputError } from '#errors';
import { normaliseAllowed } from '#sip';
import { audit } from '../../access/audit/audit';
import { lockEvent } from '../../platform/database/common.queries';
import { Database } from '../../platform/database/database';
import type { In, Out } from '../../platform/http/route';
import { allowedTargets, dialsTestPsap, directNumber, endsOf, lineStatus, whyNotDialled } from './directory';
import { LINE_JOB } from './line-order';

function checkedTargets(entries: readonly string[]): string[] {
  const problems: string[] = [];
  const targets = entries.flatMap((entry) => {
    try {
      return normaliseAllowed(entry);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      problems.push(error.message);
      return [];
    }
  });
  if (problems.length > 0) throw new InputError('The list was not changed.', problems);
  return [...new Set(targets)];
}

@Injectable()
export class LinesService {
  constructor(private readonly db: Database) {}

  async ofEvent({ eventId }: { eventId: string }): Out<'getEventLine'> {
    return { status: await lineStatus(this.db), allowed: await allowedTargets(this.db, eventId) };
  }

  async allow({ member, eventId, body }: In<'setAllowedTargets'>): Out<'setAllowedTargets'> {
    const allowed = checkedTargets(body.allowed);
    await this.db.$transaction(async (tx) => {
      await lockEvent(tx, eventId);
      await tx.allowedTarget.deleteMany({ where: { eventId } });
      await tx.allowedTarget.createMany({ data: allowed.map((target) => ({ eventId, target })) });
      await audit(tx, member, 'line.allowed', { allowed });
    });
    return this.ofEvent({ eventId });
  }

  async ofSession({ sessionId }: In<'getSessionLine'>): Out<'getSessionLine'> {
    const { db } = this;
    const session = await db.session.findUniqueOrThrow({
      where: { id: sessionId },
      include: { devices: { include: { device: true } } },
    });
    const { status, allowed } = await this.ofEvent(session);
    // A device's numbers are shown only to those it has agreed to meet.
    const ends =
      session.status === 'confirmed' ? endsOf(session.devices.map(({ device }) => device)) : undefined;
    if (!ends) return { status, simulator: null, tests: [] };

    const jobs = await db.job.findMany({ where: { sessionId, kind: LINE_JOB, state: 'running' } });
    const tests = await db.lineActivity.findMany({
      where: { jobId: { in: jobs.map(({ id }) => id) } },
      orderBy: { testId: 'asc' },
    });
    return {
      status,
      simulator: {
        ...ends,
        directUri: status && `sip:${await directNumber(db, sessionId)}@${status.address}`,
        mayDial: ends.dials !== null && !whyNotDialled(ends.dials, allowed, status?.hasTrunk ?? false),
        testPsap: await dialsTestPsap(db, ends),
      },
      tests: tests as SessionLine['tests'],
    };
  }
}
