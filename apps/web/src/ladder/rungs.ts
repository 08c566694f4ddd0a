import type { Role } from '#catalog';
import type { TraceEvent } from '#endpoints';
import { signalName } from '#msd';
import { isTrouble, sipLabel } from './sip-words';

/** A line of the ladder: a message from one side to the other, or a note at one side. */
export interface Rung {
  at: number;
  label: string;
  side: Role;
  kind: 'signalling' | 'sip' | 'modem' | 'speech' | 'note';
  trouble?: boolean;
  repeats: number;
}

export interface TimerBar {
  name: string;
  side: Role;
  from: number;
  /** Absent if it outlived the call. */
  to?: number;
  expired: boolean;
}

const SIGNALLING = { DIAL: 'Dial', RINGING: 'Ringing', ANSWER: 'Answer', RELEASE: 'Release' };

function rungOf(event: TraceEvent): Omit<Rung, 'at' | 'repeats'> | undefined {
  const note = (side: Role, label: string, trouble = false) =>
    ({ side, label, trouble, kind: 'note' }) as const;
  switch (event.type) {
    case 'DIAL':
    case 'RINGING':
    case 'ANSWER':
    case 'RELEASE':
      return { kind: 'signalling', side: event.side, label: SIGNALLING[event.type] };
    case 'CLEAR': {
      const cause = event.cause === 'normal' ? '' : ` (${event.cause})`;
      if (event.side === 'network') return note('IVS', `Network clears${cause}`, true);
      return { kind: 'signalling', side: event.side, label: `Clear${cause}` };
    }
    case 'PUSH':
    case 'START':
    case 'NACK':
    case 'ACK':
    case 'NEC':
    case 'HLACK':
    case 'SYNC':
    case 'MSD':
      return { kind: 'modem', side: event.direction === 'uplink' ? 'IVS' : 'PSAP', label: signalName(event) };
    case 'CRC_FAILED':
      return note('PSAP', signalName(event), true);
    case 'SIP':
      return { kind: 'sip', side: event.side, label: sipLabel(event), trouble: isTrouble(event) };
    case 'SPEECH':
      if (event.where === 'IVS' || event.where === 'PSAP') return note(event.where, 'Speech heard');
      return { kind: 'speech', side: event.where === 'uplink' ? 'IVS' : 'PSAP', label: 'Speech' };
    case 'MSD_SHOWN':
      return note('PSAP', event.error ? 'MSD unreadable' : 'MSD on screen', Boolean(event.error));
    case 'ROUTED':
      return note('PSAP', 'Queued');
    case 'OPERATOR':
      return note('PSAP', 'Operator picks up');
    case 'TIMER':
      return event.state === 'expired' ? note(event.side, `${event.name} expires`, true) : undefined;
    case 'AUDIO_PAUSED':
      return note('IVS', 'Recording pauses');
    default:
      return undefined;
  }
}

/** In time order. A side's repeats of a message are one rung, until it has something else to say. */
export function rungsOf(events: readonly TraceEvent[]): Rung[] {
  const rungs: Rung[] = [];
  const lastFrom = new Map<string, Rung>();
  // An MSD's event spans its transmission, and is news only at its end.
  const timed = events.map((event) => ({ event, at: event.type === 'MSD' ? event.end : event.at }));
  const overSip = events.some(({ type }) => type === 'SIP');
  for (const { event, at } of timed.sort((a, b) => a.at - b.at)) {
    const rung = rungOf(event);
    // The SIP messages are the signalling.
    if (!rung || (overSip && rung.kind === 'signalling')) continue;
    const lane = `${rung.side} ${rung.kind === 'note'}`;
    const last = lastFrom.get(lane);
    if (last?.label === rung.label && rung.kind !== 'signalling' && rung.kind !== 'sip') last.repeats++;
    else lastFrom.set(lane, rungs[rungs.push({ ...rung, at, repeats: 1 }) - 1]);
  }
  return rungs;
}

export function timersOf(events: readonly TraceEvent[]): TimerBar[] {
  const bars: TimerBar[] = [];
  for (const event of events) {
    if (event.type !== 'TIMER') continue;
    const { name, side, at, state } = event;
    const running = bars.findLast((bar) => bar.name === name && bar.side === side && bar.to === undefined);
    if (running) Object.assign(running, { to: at, expired: state === 'expired' });
    if (state === 'started') bars.push({ name, side, from: at, expired: false });
  }
  return bars;
}
