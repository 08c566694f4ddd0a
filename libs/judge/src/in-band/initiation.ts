import { type CallView, DETECTION_LAG } from '../call-view';
import {
  count,
  excused,
  fail,
  type Judgement,
  needsPerson,
  pass,
  PENDING,
  seconds,
  unobservable,
} from '../judgement';
import { acksOf, STARTS_OF_A_REQUEST, syncsOf, transferDeadline, transmissionsOf } from './signals';

/** An IVS may finish the message that it is sending, which lasts 0.4 s. */
const MESSAGE_IN_PROGRESS = 0.45;
/** From the first acknowledgement until an IVS has read two, and stops. */
const ACKS_READ = 0.76;

/** The way to the IVS and back, by how soon it stopped on the acknowledgement. An echo can hide that. */
function measuredRoundTrip(view: CallView): number | undefined {
  const [ack, signal] = [acksOf(view).at(0), transmissionsOf(view).at(-1)];
  if (!ack || !signal || signal.end <= ack.at) return undefined;
  const wayBack = Math.max(0, signal.end - ack.at - ACKS_READ);
  return wayBack <= view.longestRoundTrip ? wayBack : undefined;
}

/** T3 ends the signal anyway, so it must be shown to end when START arrives. */
export function initiationStopped(view: CallView): Judgement {
  const expected = 'the initiation signal ends once START has reached the IVS';
  if (view.call.service === 'voice') return needsPerson(expected, 'a telephone made the call');
  const start = view.first('START');
  if (!start) return view.missing(transferDeadline(view), expected, 'no START');
  const [sync, ack] = [syncsOf(view).at(0), acksOf(view).at(0)];
  const locked = view.all('START').filter(({ faint }) => !faint)[STARTS_OF_A_REQUEST - 1]?.end ?? Infinity;
  // A push after the acknowledgement asks for another transfer.
  const pushes = view.all('PUSH').filter(({ at }) => at < (ack?.at ?? Infinity));
  const end = pushes.at(-1)?.end ?? start.at;
  const passed = pass(expected, `${count(pushes.length, 'initiation message')} in all`, end);
  const isLate = (wayBack: number): boolean => end > locked + wayBack + MESSAGE_IN_PROGRESS;

  if (view.first('MSD') && !isLate(0)) return passed;
  // The end of the transfer shows the round trip.
  const settled = ack ? ack.at + DETECTION_LAG + 1 : transferDeadline(view);
  if (!sync && !ack && view.endedBefore(Math.min(settled, start.at + 3)))
    return view.missing(settled, expected, 'no sign that it heard START');
  if (!view.isPast(settled)) return PENDING;
  if (pushes.length === 0 || !isLate(0)) return passed;
  const measured = measuredRoundTrip(view);
  // Neither way can take longer than the first push did.
  const wayBack = Math.min(measured ?? view.longestRoundTrip, 2 * (pushes[0].at - view.answeredAt));
  if (measured === undefined && !isLate(wayBack))
    return unobservable(
      expected,
      'it ended in time only if the line is slow, which this call does not show',
      end,
    );
  if (!isLate(wayBack)) return passed;
  const seen = `it went on for ${seconds(end - locked - wayBack)} after three STARTs had reached it`;
  const obeyedAtLast = sync && sync.at > end - MESSAGE_IN_PROGRESS && !view.simulated('IVS');
  return excused(fail(expected, seen, end), obeyedAtLast ? 'a fault unless the line lost them' : undefined);
}
