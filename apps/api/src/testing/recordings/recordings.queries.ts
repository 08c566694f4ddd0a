import type { Tx } from '../../platform/database/database';

/** Drops the recordings whose job has ended, however it did, and those that never got one. */
export async function dropUnneededParts(tx: Tx, jobKind: string): Promise<void> {
  await tx.$executeRaw`
    DELETE FROM "RecordingPart" part WHERE coalesce(
      (SELECT "finishedAt" IS NOT NULL FROM "Job" WHERE kind = ${jobKind} AND input->>'recordingId' = part."recordingId"::text),
      at < now() - interval '1 hour')`;
}
