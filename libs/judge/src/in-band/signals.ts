// The modem's signals on a call, without what the monitors misread.
import { type CallView, DETECTION_LAG, type EventOf } from '../call-view';

/** Whatever an IVS sends lasts longer: it takes three messages to stop it. */
const SHORTEST_TRANSMISSION = 1.15;
/** Two messages, as one may be lost. */
const NEIGHBOURING = 0.9;
/** An IVS locks on to a new series after so many (TS 26.267 5.2.5). Fewer may be misread acknowledgements. */
export const STARTS_OF_A_REQUEST = 3;
/** Our IVS notes its MSD at the end of the frame in which the signal begins. */
const SOURCE_LAG = 0.1;

/** Now and then the monitor takes an echo of the downlink for a sync frame, and soon loses it. */
function isFalseSync(view: CallView, at: number): boolean {
  const cutOff = (view.call.endedAt ?? Infinity) - at < 2 * SHORTEST_TRANSMISSION;
  return (
    !cutOff &&
    view.all('TRANSMISSION', at).some((event) => event.at === at && event.end - at < SHORTEST_TRANSMISSION)
  );
}

export const syncsOf = (view: CallView, from?: number): EventOf<'SYNC'>[] =>
  view.all('SYNC', from).filter(({ at }) => !isFalseSync(view, at));

export const transmissionsOf = (view: CallView): EventOf<'TRANSMISSION'>[] =>
  view.all('TRANSMISSION').filter(({ at }) => !isFalseSync(view, at));

/** When the MSD got through, by our PSAP's screen or else by the line. */
export const deliveredAt = (view: CallView): number | undefined =>
  view.simulated('PSAP') ? view.first('MSD_SHOWN')?.at : view.first('MSD')?.end;

function acksOnward(view: CallView): EventOf<'ACK' | 'HLACK'>[] {
  const from = syncsOf(view).at(0)?.at ?? deliveredAt(view) ?? view.first('MSD_SOURCE')?.at ?? Infinity;
  const acks = [...view.all('ACK', from), ...view.all('HLACK', from)].sort((a, b) => a.at - b.at);
  // A faint one on its own may be a NACK that was misread.
  return acks.filter(
    (ack) => !ack.faint || acks.some((other) => other !== ack && Math.abs(other.at - ack.at) < NEIGHBOURING),
  );
}

/** When a real PSAP has asked again, perhaps while a person was still on an earlier step. */
export function nextRequest(view: CallView): number {
  const acknowledgedAt = acksOnward(view).at(0)?.at ?? Infinity;
  const requested = view.all('START', acknowledgedAt).at(STARTS_OF_A_REQUEST - 1);
  // Our IVS answers the very first START if that keeps the timing of the acknowledgements.
  const obeyed = view.first('MSD_SOURCE', acknowledgedAt);
  return Math.min(requested?.at ?? Infinity, (obeyed?.at ?? Infinity) - SOURCE_LAG);
}

/** The acknowledgements of this transfer: those of the one before may still be going out at the request. */
export function acksOf(view: CallView): EventOf<'ACK' | 'HLACK'>[] {
  const until = nextRequest(view);
  return acksOnward(view).filter(({ at }) => at < until);
}

/** Our monitor can lose a sync frame that a real PSAP's receiver finds. */
export function monitorExcuse(view: CallView): string | undefined {
  const missed = !view.simulated('PSAP') && syncsOf(view).length === 0 && acksOf(view).length > 0;
  return missed ? 'the PSAP acknowledged a transfer that the monitor missed' : undefined;
}

/** When the PSAP must have got the MSD or given up. */
export function transferDeadline(view: CallView): number {
  const { T4, T7, T8 } = view.timers;
  const start = view.first('START');
  // Before START there may be the wait for an initiation signal, and then the disabling tone.
  if (!start) return view.since + T4 + 4 + DETECTION_LAG + view.patienceWith('PSAP');
  // T8 is unconfirmed, so a real PSAP has for as long as an IVS sends.
  return start.at + DETECTION_LAG + (view.simulated('PSAP') ? T8 : Math.max(T8, T7 + 2));
}
