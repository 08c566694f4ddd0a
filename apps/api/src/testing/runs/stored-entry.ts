import type { RunEntry } from '#test-run';
import type { EntrySource } from '../../generated/client';

/** How release 0.1.0, which had no flag, said that only the line was observed. */
const UNFLAGGED = /\(on the line; the (IVS|PSAP|IVS and PSAP) itself is not observed\)/;

export interface StoredEntry {
  entry: unknown;
  source: EntrySource;
}

/** A row's entry, with `lineOnly` on what a simulator took from the line alone, and never on a person's answer. */
export function entryOf(row: StoredEntry): RunEntry {
  const entry = row.entry as RunEntry;
  if (entry.type !== 'step' || !entry.evidence) return entry;
  const { lineOnly, ...evidence } = entry.evidence;
  if (row.source === 'person') return { ...entry, evidence };
  const unflagged = lineOnly === undefined && entry.result !== 'fail' && UNFLAGGED.test(evidence.seen);
  return unflagged ? { ...entry, evidence: { ...evidence, lineOnly: true } } : entry;
}
