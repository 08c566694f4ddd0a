import type { Signal } from '../track';
import type { TransferOutcome } from '../types';
import type { Circumstances } from './circumstances';
import { doubtsAbout } from './doubts';
import { findingOf, profileDoubt } from './findings';
import { Signals, times } from './signals';

/** A transfer that lasts until this close to the end may have gone on. */
const AT_THE_END = 0.5;

/** What is left of an outcome that the recording cannot bear out. */
function reduced(outcome: TransferOutcome): TransferOutcome {
  if (outcome === 'acknowledged' || outcome === 'uplink-missing') return outcome;
  return outcome === 'not-acknowledged' ? 'decoded' : 'incomplete';
}

/** Says how far a transfer got, from its signals alone. */
export function diagnose(
  list: readonly Signal[],
  end: number,
  circumstances: Circumstances,
): { outcome: TransferOutcome; diagnosis: string; notices: string[] } {
  const signals = new Signals(list, end);
  const finding = findingOf(signals, circumstances);
  const doubts = doubtsAbout(finding, signals, circumstances);
  const { sources, mixed, clearedBy } = circumstances;
  const syncs = signals.count('SYNC');
  // After a gap, or under the other side's signal, part of an MSD can pass for its start.
  const syncsAreSure =
    !(mixed && sources.downlink) &&
    sources.uplink?.missingIn({ at: list[0].at, end: signals.sentUntil }).length === 0;
  const unfinished = finding.conclusion && doubts.length === 0 && circumstances.end - end < AT_THE_END;
  const sentences = [
    finding.heard,
    ...(doubts.length > 0 ? doubts.map(({ text }) => text) : [finding.conclusion]),
    doubts.length > 0 && finding.outcome === 'profile-mismatch' && `Also, ${profileDoubt(circumstances)}.`,
    syncs > 1 && syncsAreSure && `The IVS started its transmission ${times(syncs)}.`,
    unfinished && (clearedBy ? `The ${clearedBy} cleared the call here.` : 'The recording ends here.'),
  ];
  return {
    outcome: doubts.some(({ voidsOutcome }) => voidsOutcome) ? reduced(finding.outcome) : finding.outcome,
    diagnosis: sentences.filter(Boolean).join(' '),
    notices: doubts.flatMap(({ notice }) => notice ?? []),
  };
}
