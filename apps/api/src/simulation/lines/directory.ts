import { randomInt } from 'node:crypto';
import type { Role } from '#catalog';
import type { EventLine } from '#contract';
import { InputError } from '#errors';
import { isAllowed, parseTarget, userOf } from '#sip';
import type { Tx } from '../../platform/database/database';
import type { Device } from '../../generated/client';

/** A line's process reports every 5 s. */
const SILENCE_MS = 20_000;

/** The two ends of a session in which simulators face a real device. */
export interface Ends {
  /** The side that we play. */
  role: Role;
  longNumber: string | null;
  /** The numbers that the real devices call from. */
  callers: string[];
  /** Where the real device is called. */
  dials: string | null;
  realId: string;
  realName: string;
}

/** Undefined unless one side is all simulated and the other has a real device. */
export function endsOf(devices: readonly Device[]): Ends | undefined {
  const real = devices.filter(({ simulated }) => !simulated);
  const ours = devices.find(({ role }) => real.every((other) => other.role !== role));
  if (!ours || real.length === 0) return undefined;
  return {
    role: ours.role,
    longNumber: ours.longNumber,
    callers: real
      .flatMap(({ longNumber, sipAddress }) => [longNumber ?? '', userOf(sipAddress ?? '')])
      .filter(Boolean),
    dials: real[0].sipAddress ?? real[0].longNumber,
    realId: real[0].id,
    realName: real[0].name,
  };
}

export function lineStatus(tx: Tx): Promise<EventLine['status']> {
  return tx.lineHost.findFirst({
    where: { seenAt: { gt: new Date(Date.now() - SILENCE_MS) } },
    orderBy: { seenAt: 'desc' },
  });
}

export async function allowedTargets(tx: Tx, eventId: string): Promise<string[]> {
  const rows = await tx.allowedTarget.findMany({ where: { eventId }, orderBy: { target: 'asc' } });
  return rows.map(({ target }) => target);
}

/** Whether the organiser has marked the very address that the simulated IVS dials. */
export async function dialsTestPsap(tx: Tx, { role, realId, dials }: Ends): Promise<boolean> {
  if (role !== 'IVS' || !dials) return false;
  return (await tx.testPsap.count({ where: { deviceId: realId, address: dials } })) > 0;
}

/** Why the simulator would not call this; undefined if it would. The line checks again as it dials. */
export function whyNotDialled(
  target: string,
  allowed: readonly string[],
  hasTrunk: boolean,
): string | undefined {
  try {
    const parsed = parseTarget(target);
    if (!isAllowed(allowed, parsed)) return `The organiser has not allowed simulators to dial ${target}.`;
    return parsed.server || hasTrunk
      ? undefined
      : `${target} is a telephone number, and the line has no trunk.`;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

/** Fifteen digits, too many to guess, that neither begin nor end like an emergency number. */
export async function directNumber(tx: Tx, sessionId: string): Promise<string> {
  const number = `7${String(randomInt(1e13)).padStart(13, '0')}7`;
  await tx.directNumber.createMany({ data: { sessionId, number }, skipDuplicates: true });
  return (await tx.directNumber.findUniqueOrThrow({ where: { sessionId } })).number;
}
