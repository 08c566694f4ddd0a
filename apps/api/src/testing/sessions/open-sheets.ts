import { Injectable } from '@nestjs/common';
import type { IfsChange } from '#contract';
import { sessionsWithResultsFor } from '../../access/policy/visibility';
import { Prisma } from '../../generated/client';
import type { Tx } from '../../platform/database/database';
import { DomainEvents } from '../../platform/domain-events';
import { DeviceChanged, IfsReplaced } from '../../setup/devices/device-events';
import { testDifference } from '../../setup/devices/test-difference';
import { ScopeChanged } from '../../setup/events/scope-changed';
import { gateSheets, type SessionWithSheets, SHEET_SOURCES, withSheets } from './sheets';

const NOT_YET_APPROVED: Prisma.SessionWhereInput = {
  status: 'confirmed',
  frozen: { equals: Prisma.DbNull },
};

/** The sheets of a session follow its devices and its event until someone approves them. */
@Injectable()
export class OpenSheets {
  constructor(events: DomainEvents) {
    events.on(ScopeChanged, (tx, { eventId }) => markChanged(tx, { eventId }));
    events.on(DeviceChanged, (tx, { deviceId }) => markChanged(tx, { devices: { some: { deviceId } } }));
    events.on(IfsReplaced, testsOpenedAndClosed);
  }
}

/** So that an approval of what someone read before is refused. */
async function markChanged(tx: Tx, sessions: Prisma.SessionWhereInput): Promise<void> {
  await tx.session.updateMany({
    where: { AND: [NOT_YET_APPROVED, sessions] },
    data: { version: { increment: 1 } },
  });
}

/** The tests that apply and have yet to run on some sheet. */
function testsToRun(session: SessionWithSheets): string[] {
  const waiting = gateSheets(session).flatMap(({ tests }) =>
    tests.filter((test) => test.applicable && !test.run),
  );
  return [...new Set(waiting.map((test) => test.testId))];
}

function beforeNewestRevision(session: SessionWithSheets, deviceId: string): SessionWithSheets {
  const devices = session.devices.map((of) =>
    of.deviceId === deviceId
      ? { ...of, device: { ...of.device, revisions: of.device.revisions.slice(1) } }
      : of,
  );
  return { ...session, devices };
}

async function testsOpenedAndClosed(
  tx: Tx,
  { member, deviceId }: IfsReplaced,
): Promise<IfsChange['sessions']> {
  const rows = await tx.session.findMany({
    where: { AND: [sessionsWithResultsFor(member), NOT_YET_APPROVED, { devices: { some: { deviceId } } }] },
    include: SHEET_SOURCES,
  });
  const sessions: SessionWithSheets[] = [];
  for (const row of rows) sessions.push(await withSheets(tx, row));
  return sessions
    .map((session) => ({
      sessionId: session.id,
      ...testDifference(testsToRun(beforeNewestRevision(session, deviceId)), testsToRun(session)),
    }))
    .filter(({ opened, closed }) => opened.length + closed.length > 0);
}
