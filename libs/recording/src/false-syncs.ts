import type { Signal } from './track';

/** A sync frame alone lasts 0.26 s. */
const BARE_SYNC_SECONDS = 0.3;
const SAME_PREAMBLE_SECONDS = 0.002;
/** An IVS cannot push and send at once, so no push message begins this soon around a sync frame. */
const PUSH_WITHIN = { before: 0.1, after: 0.5 };

/**
 * Where both directions share a track, one side's preamble over the other's signal can pass for the start of
 * an MSD. This drops such transmissions, which would otherwise be blamed on the IVS or on the coding profile.
 */
export function withoutFalseSyncs(signals: readonly Signal[]): Signal[] {
  const isFalse = ({ at, end }: Signal, near: readonly Signal[]): boolean =>
    !near.some((other) => other.type === 'MSD' && other.at === at) &&
    (end - at <= BARE_SYNC_SECONDS ||
      near.some((other) =>
        other.type === 'PUSH'
          ? other.at > at - PUSH_WITHIN.before && other.at < at + PUSH_WITHIN.after
          : other.direction === 'downlink' && Math.abs(other.at - at) <= SAME_PREAMBLE_SECONDS,
      ));
  // Signals are in order of time, and only a few begin within a second.
  const spans = signals.filter(
    (signal, index) =>
      signal.type === 'TRANSMISSION' && isFalse(signal, signals.slice(Math.max(0, index - 10), index + 10)),
  );
  let next = 0;
  return signals.filter(({ type, at }) => {
    while (next < spans.length && spans[next].end <= at) next++;
    const span = spans.at(next);
    if (!span) return true;
    return type === 'CRC_FAILED'
      ? at < span.at
      : !(at === span.at && (type === 'SYNC' || type === 'TRANSMISSION'));
  });
}
