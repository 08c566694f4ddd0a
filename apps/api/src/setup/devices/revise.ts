import { isDeepStrictEqual } from 'node:util';
import type { IfsAnswers } from '#catalog';
import type { Member } from '../../platform/http/actor';
import { audit } from '../../access/audit/audit';
import type { Tx } from '../../platform/database/database';
import { describeTime } from '../../platform/time';
import type { DeviceRevision, Event } from '../../generated/client';
import { checkQuota } from '../../platform/http/quota';
import { conflict } from '../../platform/http/refusal';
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

/** Adds a revision if anything differs from the current one, and says whether it did. The caller holds the event's lock. */
export async function revise(
  tx: Tx,
  member: Member,
  current: DeviceRevision,
  change: { hardware?: string; software?: string; ifs?: IfsAnswers },
): Promise<boolean> {
  const { deviceId } = current;
  const before = { hardware: current.hardware, software: current.software, ifs: ifsOf(current) ?? undefined };
  const after = {
    hardware: change.hardware ?? before.hardware,
    software: change.software ?? before.software,
    ifs: change.ifs ?? before.ifs,
  };
  if (isDeepStrictEqual(before, after)) return false;
  checkQuota('revisions of a device', current.number);
  const number = current.number + 1;
  await tx.deviceRevision.create({ data: { deviceId, number, ...after } });
  await audit(tx, member, 'device.revised', {
    deviceId,
    number,
    hardware: after.hardware,
    software: after.software,
  });
  return true;
}
