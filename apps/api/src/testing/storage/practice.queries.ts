import type { Tx } from '../../platform/database/database';

export async function deleteParts(tx: Tx, sessionId: string): Promise<void> {
  await tx.$executeRaw`
    DELETE FROM "AttachmentPart" USING "Attachment" a WHERE a.id = "attachmentId" AND a."sessionId" = ${sessionId}::uuid`;
}
