import { type Direction, toMilliseconds } from '#endpoints';
import type { Circumstances } from './diagnosis/circumstances';
import { diagnose } from './diagnosis/diagnose';
import type { Sides } from './directions';
import type { Signal } from './track';
import type { Transfer } from './types';

/** Longer than a side waits for the other (T4, T5 and T6 of EN 16062). */
const PAUSE_SECONDS = 6;

/** A transfer ends with a pause, with a request after an acknowledgement, or with a new MSD that nobody asked for. */
function split(signals: readonly Signal[]): { signals: Signal[]; end: number }[] {
  const parts: { signals: Signal[]; end: number }[] = [];
  let acknowledged = false;
  let delivered = false;
  for (const signal of signals) {
    const { type, at, end } = signal;
    let part = parts.at(-1);
    const opens = ['PUSH', 'NEC', 'START', 'SYNC'].includes(type);
    if (!part || at - part.end > PAUSE_SECONDS || (opens && acknowledged) || (type === 'SYNC' && delivered)) {
      parts.push((part = { signals: [], end }));
      acknowledged = delivered = false;
    }
    part.signals.push(signal);
    part.end = Math.max(part.end, end);
    acknowledged ||= type === 'ACK' || type === 'HLACK';
    if (type === 'MSD' || type === 'START') delivered = type === 'MSD';
  }
  return parts;
}

/** Each transfer of a call, with the notices about what the recording lacks of it. */
export function transfersOf(
  sides: Sides,
  call: Omit<Circumstances, keyof Sides>,
): { transfer: Transfer; notices: string[] }[] {
  const profileFits = call.profileFits || sides.signals.some(({ type }) => type === 'MSD');
  const circumstances = { ...sides, ...call, profileFits };
  const parts = split(sides.signals);
  return parts.map(({ signals, end }, index) => {
    const [{ at }] = signals;
    const until = parts[index + 1]?.signals[0].at ?? Infinity;
    // Each side may speak as soon as its own signal has stopped.
    const spokeAt = (side: Direction): number => {
      const from = signals.reduce(
        (last, signal) => (signal.direction === side ? Math.max(last, signal.end) : last),
        at,
      );
      const stretch = sides.speech.find(({ direction, end }) => direction === side && end > from);
      return Math.max(from, stretch?.at ?? Infinity);
    };
    const voiceAt = Math.max(spokeAt('uplink'), spokeAt('downlink'));
    const { notices, ...diagnosed } = diagnose(signals, end, circumstances);
    const transfer = {
      at,
      end,
      ...diagnosed,
      blockedSeconds: toMilliseconds(end - at),
      voiceAt: voiceAt < until ? voiceAt : null,
    };
    return { transfer, notices };
  });
}
