import { isDeepStrictEqual } from 'node:util';
import type { IfsAnswers } from '#catalog';
import type { Member } from '../access/actor';
import { audit } from '../audit/audit';
import type { Tx } from '../database/database';
import { describeTime } from '../events/slots';
import type { DeviceRevision, Event } from '../generated/client';
import { checkQuota } from '../http/quota';
import { conflict } from '../http/refusal';
import { markRegated } from '../sessions/regate';
import { ifsOf } from './device-view';

/** Organisers act for latecomers. */
export function checkDeadline(
  member: Member,
  event: Event,
  deadline: 'registrationDeadline' | 'ifsDeadline',
): void {
  const closed = event[deadline];
  if (member.role === 'organiser' || !closed || closed > new Date()) return;
  const what = deadline === 'ifsDeadline' ? 'IFS submission' : 'Registration';
  throw conflict(
    `${what} closed on ${describeTime(closed, event.timeZone)}. An organiser can still do this for you.`,
  );
}

/** Adds a revision if anything differs from the current one. The caller holds the event's lock. */
export async function revise(
  tx: Tx,
  member: Member,
  current: DeviceRevision,
  change: { hardware?: string; software?: string; ifs?: IfsAnswers },
): Promise<void> {
  const { deviceId } = current;
  const before = { hardware: current.hardware, software: current.software, ifs: ifsOf(current) ?? undefined };
  const after = {
    hardware: change.hardware ?? before.hardware,
    software: change.software ?? before.software,
    ifs: change.ifs ?? before.ifs,
  };
  if (isDeepStrictEqual(before, after)) return;
  checkQuota('revisions of a device', current.number);
  const number = current.number + 1;
  await tx.deviceRevision.create({ data: { deviceId, number, ...after } });
  await markRegated(tx, { devices: { some: { deviceId } } });
  await audit(tx, member, 'device.revised', {
    deviceId,
    number,
    hardware: after.hardware,
    software: after.software,
  });
}
