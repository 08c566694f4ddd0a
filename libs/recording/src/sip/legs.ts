// A border controller or a telephone exchange passes a call on under a Call-ID of its own.
import { header, parseNameAddress } from '#sip-message';
import { userOf } from '#sip';
import { describeEnd, hostOf } from '../capture/addresses';
import type { Copy, Dialog } from './dialog';

const PASSED_ON_WITHIN_SECONDS = 2;
const MOST_CALLS_BETWEEN = 50;

interface Leg {
  number: number;
  sent: Copy;
  arrived: Copy;
  caller: string;
  /** When its INVITE got a final response. */
  settled: number;
}

function legOf(dialog: Dialog | undefined, index: number): Leg[] {
  const invite = dialog?.attempts.at(-1);
  if (!invite) return [];
  const { arrived, copies, final } = invite;
  const caller = userOf(parseNameAddress(header(arrived.message, 'from') ?? '').uri);
  return [{ number: index + 1, sent: copies[0], arrived, caller, settled: final?.at ?? Infinity }];
}

function continues({ sent, caller }: Leg, first: Leg): boolean {
  const { from, to, time, data } = first.arrived;
  const leavesThere = sent.from === to || (hostOf(sent.from) === hostOf(to) && hostOf(from) !== hostOf(to));
  if (
    !leavesThere ||
    sent.time < time ||
    sent.time > Math.min(first.settled, time + PASSED_ON_WITHIN_SECONDS)
  )
    return false;
  const hex = sent.data.msd?.hex;
  return hex && data.msd ? data.msd.hex.startsWith(hex) : caller !== '' && caller === first.caller;
}

/** A notice for each call that looks like the second leg of an earlier one. @param calls In order of their numbers. */
export function secondLegs(calls: readonly (Dialog | undefined)[]): string[] {
  const legs = calls.flatMap(legOf);
  return legs.flatMap((leg, n) => {
    const first = legs
      .slice(Math.max(0, n - MOST_CALLS_BETWEEN), n)
      .findLast((other) => continues(leg, other));
    if (!first) return [];
    const [before, after] = [first.arrived.data.msd, leg.sent.data.msd];
    const loss =
      !before || before.hex === after?.hex ? '' : after ? ', with its MSD cut short' : ', without its MSD';
    return `Call ${leg.number} looks like call ${first.number}, passed on by ${describeEnd(first.arrived.to)} under another Call-ID${loss}.`;
  });
}
