import type { SimulatedCall } from '#simulation';
import type { Tx } from '../../platform/database/database';
import { signedBy } from '../../testing/evidence/about';
import { SIMULATOR } from '../../testing/runs/run-log';
import { storeFile } from '../../testing/storage/file-parts';
import type { Run } from '../../generated/client';

export { SIMULATOR };

/**
 * Stores a call's trace, recording and, over IMS, packet capture as the run's evidence, and gives the trace's attachment id.
 * @param chargedTo The company that started the simulator. What was observed is stored even beyond its quota.
 */
export async function storeCallEvidence(
  tx: Tx,
  run: Run,
  { trace, wav, pcap }: Pick<SimulatedCall, 'trace' | 'wav' | 'pcap'>,
  chargedTo: string | null,
): Promise<string> {
  const { id: runId, sessionId, technology, testId, attempt } = run;
  const place = { runId, sessionId, technology, testId, chargedTo, ...signedBy(SIMULATOR) };
  const name = `${testId}-${technology}-attempt-${attempt}-call-${trace.id}`;
  const text = Buffer.from(JSON.stringify(trace));
  const traceId = await storeFile(tx, { ...place, kind: 'trace', name: `${name}.json` }, text, 'brotli');
  if (wav) await storeFile(tx, { ...place, kind: 'recording', name: `${name}.wav` }, wav, 'stereo');
  // Programs take an in-band call's one recording for its WAV.
  if (pcap && trace.bearer)
    await storeFile(tx, { ...place, kind: 'recording', name: `${name}.pcap` }, pcap, 'brotli');
  return traceId;
}
