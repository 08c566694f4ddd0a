import { type CallView, DETECTION_LAG } from '../call-view';
import { count, excused, fail, type Judgement, pass, seconds, unobservable, withFinding } from '../judgement';
import {
  acksOf,
  deliveredAt,
  monitorExcuse,
  nextRequest,
  syncsOf,
  transferDeadline,
  transmissionsOf,
} from './signals';

/** Five LL-ACKs take 2 s, and the application may take a while over its own. */
const ACK_WITHIN = 3;
const STOP_WITHIN = 3;
/** TS 26.267 7.1 has a PSAP send so many, for an IVS may miss some. */
const ENOUGH_ACKS = 5;
/** In dB against the modem. */
const DROWNING = -10;
/** A signal that ends this close to the end of the call may have been cut off with it. */
const CUT_OFF = 0.2;

/** How far a failed transfer got. */
function progress(view: CallView): string {
  const starts = `START heard ${view.all('START').length} times`;
  if (!syncsOf(view).at(0))
    return view.first('START') ? `${starts}, no uplink sync` : 'no START and no uplink sync';
  if (!view.first('MSD'))
    return `uplink sync, then ${count(view.all('CRC_FAILED').length, 'failed CRC')} and no good one`;
  return `a good MSD on the line, but ${view.simulated('PSAP') ? 'none on the screen' : 'no acknowledgement'}`;
}

/** A real IVS's MSD may be lost in an echo or a noise that fills the pauses of its initiation signal. */
function noiseExcuse(view: CallView): string | undefined {
  const pauses = (view.call.pauses ?? []).filter(({ direction }) => direction === 'uplink');
  const filled = pauses.filter(({ level }) => level > DROWNING);
  return !view.simulated('IVS') && filled.length > 0 ? 'the uplink has a loud echo or noise' : undefined;
}

export function msdReceived(view: CallView): Judgement {
  const expected = 'an MSD with a good CRC at the PSAP';
  // A real PSAP's reception shows only in its acknowledgement.
  const at = view.simulated('PSAP') ? deliveredAt(view) : acksOf(view)[0]?.at;
  if (at === undefined) {
    const missedByUs = view.simulated('PSAP') && view.hasRealSide && view.first('MSD');
    const judgement = view.missing(transferDeadline(view), expected, progress(view));
    return excused(judgement, missedByUs ? 'our own PSAP had given up, or lost it' : noiseExcuse(view));
  }
  const since = view.since > view.answeredAt ? 'request' : 'answer';
  return (at <= transferDeadline(view) ? pass : fail)(
    expected,
    `${view.simulated('PSAP') ? 'received' : 'acknowledged'} ${seconds(at - view.since)} after the ${since}`,
    at,
  );
}

export function acknowledged(view: CallView, applicationLayer = false): Judgement {
  const expected = applicationLayer ? 'an HL-ACK' : 'an LL-ACK or an HL-ACK';
  const ack = acksOf(view).find(({ type }) => type === 'HLACK' || !applicationLayer);
  if (ack && ack.at <= ackDeadline(view)) {
    const wait = ack.at - acksOf(view)[0].at;
    return withFinding(
      pass(expected, ack.type === 'HLACK' ? `HL-ACK ${ack.value}` : 'LL-ACK', ack.at),
      wait > view.timers.T6
        ? `the HL-ACK came ${seconds(wait)} after the LL-ACK, and T6 is ${view.timers.T6} s`
        : undefined,
    );
  }
  const linkAcks = acksOf(view).filter(({ type }) => type === 'ACK');
  const seen = `${count(view.all('NACK').length, 'NACK')}, ${count(linkAcks.length, 'LL-ACK')} and no HL-ACK`;
  return view.missing(ackDeadline(view), expected, seen);
}

export function ackDeadline(view: CallView): number {
  const first = acksOf(view).at(0);
  if (first) return first.end + ACK_WITHIN + view.timers.T6 + view.patienceWith('PSAP');
  // A real PSAP hears the MSD through more of the network than we do, and may need more versions of it.
  const delivered = view.simulated('PSAP') ? deliveredAt(view) : undefined;
  return delivered === undefined ? transferDeadline(view) : delivered + ACK_WITHIN + DETECTION_LAG;
}

export function msdStopped(view: CallView): Judgement {
  const expected = 'the MSD signal ends on the acknowledgement';
  const acks = acksOf(view);
  const [ack, lastAck] = [acks.at(0), acks.at(-1)];
  if (!ack || !lastAck) return view.missing(ackDeadline(view), expected, 'no acknowledgement');
  const missed = monitorExcuse(view);
  if (missed) return unobservable(expected, missed, ack.at);
  const soon = ack.at + STOP_WITHIN;
  // A real IVS may have heard only the last of them.
  const limit = view.simulated('IVS') ? soon : Math.max(soon, lastAck.end + view.longestRoundTrip);
  const tooFew = view.hasRealSide && acks.length < ENOUGH_ACKS;
  const excuse = tooFew ? `it may have missed the ${count(acks.length, 'acknowledgement')}` : undefined;
  const ofThisTransfer = ({ at }: { at: number }): boolean => at < nextRequest(view);
  const last = transmissionsOf(view).findLast(ofThisTransfer);
  if (!last || syncsOf(view, last.end - 0.01).some(ofThisTransfer))
    return excused(view.missing(limit + DETECTION_LAG + 1, expected, 'the IVS was still sending'), excuse);
  const seen = `it ended ${seconds(Math.max(0, last.end - ack.at))} after the first acknowledgement`;
  if (last.end > limit) return excused(fail(expected, seen, last.end), excuse);
  const clear = view.first('CLEAR');
  if (clear && clear.side !== 'IVS' && clear.at < last.end + CUT_OFF)
    return unobservable(expected, `the ${clear.side} ended the call while the IVS was sending`, clear.at);
  return last.end > soon
    ? view.breaksOurRule('IVS', `we allow ${STOP_WITHIN} s`, expected, seen, last.end)
    : pass(expected, seen, last.end);
}

export function transferTime(view: CallView): Judgement {
  const expected = 'a transfer that ends in an acknowledgement, so that it can be timed';
  const ack = acksOf(view).at(0);
  if (!ack) return view.missing(ackDeadline(view), expected, 'no acknowledgement');
  return pass(expected, `${seconds(ack.at - view.since)} from the answer to the acknowledgement`, ack.at);
}
