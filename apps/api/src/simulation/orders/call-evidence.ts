import type { SimulatedCall } from '#simulation';
import type { Author } from '../../platform/http/actor';
import type { Tx } from '../../platform/database/database';
import { signedBy } from '../../testing/evidence/about';
import { fileColumns } from '../../testing/evidence/attachments.service';
import type { Run } from '../../generated/client';

export const SIMULATOR: Author = { userId: null, name: 'Simulator', companyId: null };

/** Stores a call's trace and recording as the run's evidence, and gives the trace's attachment id. */
export async function storeCallEvidence(
  tx: Tx,
  run: Run,
  { trace, wav }: Pick<SimulatedCall, 'trace' | 'wav'>,
): Promise<string> {
  const { id: runId, sessionId, technology, testId, attempt } = run;
  const place = { runId, sessionId, technology, testId, ...signedBy(SIMULATOR) };
  const name = `${testId}-${technology}-attempt-${attempt}-call-${trace.id}`;
  const select = { id: true };
  const stored = await tx.attachment.create({
    data: {
      ...place,
      kind: 'trace',
      name: `${name}.json`,
      ...fileColumns(Buffer.from(JSON.stringify(trace))),
    },
    select,
  });
  if (wav) {
    await tx.attachment.create({
      data: {
        ...place,
        kind: 'recording',
        name: `${name}.wav`,
        ...fileColumns(wav as Uint8Array<ArrayBuffer>),
      },
      select,
    });
  }
  return stored.id;
}
