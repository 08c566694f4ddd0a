import { BUILTIN_PROFILE, type CodingProfile } from '#modem';
import type { Tx } from '../../platform/database/database';

export async function profileOf(tx: Tx, eventId: string): Promise<CodingProfile> {
  const stored = await tx.eventProfile.findUnique({ where: { eventId } });
  return (stored?.profile as CodingProfile | undefined) ?? BUILTIN_PROFILE;
}
