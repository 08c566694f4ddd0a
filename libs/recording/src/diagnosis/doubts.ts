// Why a signal that is not in the recording may still have been sent. No device is blamed for that.
import type { Circumstances } from './circumstances';
import type { Awaited, Finding } from './findings';
import { seconds, type Signals } from './signals';

/** A slow round trip, and the two messages that it takes to be sure of an answer. */
const ANSWER_SECONDS = 1.6;
/** As long as a side waits for the other (T4, T5 and T6 of EN 16062). */
const PATIENCE_SECONDS = 5;
/** The muted gaps of an MSD signal are shorter than this. */
const STILL_SENDING_SECONDS = 0.5;
/** With less than this share of its audio missing, an MSD or a series of messages still gets through. */
const HARMLESS_LOSS = 0.02;
/** The two streams of a capture never begin and end at quite the same time. */
const LEAST_GAP_SECONDS = 0.05;

export interface Doubt {
  /** In place of the finding's conclusion. */
  text: string;
  /** What is wrong with the recording, and what to do about it. */
  notice?: string;
  /** The finding's outcome would mislead. */
  voidsOutcome: boolean;
}

type Check = (transfer: Case) => Doubt | undefined;

interface Case extends Circumstances {
  signals: Signals;
  outcome: Finding['outcome'];
  awaited: Awaited;
}

const MIX_NOTICE = 'Record each direction in its own channel.';

const cannotShow = ({ name }: Awaited): string => `so it cannot show whether ${name} came.`;

const isMsdLost = ({ outcome }: Case): boolean =>
  ['cut-short', 'crc-failed', 'profile-mismatch'].includes(outcome);

const directionAbsent: Check = ({ mono, awaited }) => {
  const absent = `The recording has nothing of the ${awaited.direction}`;
  const why = mono ? ' Its one channel may also be a mix in which the other side drowns it.' : '';
  return {
    text: `${absent}, ${cannotShow(awaited)}${why}`,
    notice: `${absent}. ${mono ? MIX_NOTICE : 'Record both directions.'}`,
    voidsOutcome: false,
  };
};

const gaps: Check = (transfer) => {
  const { signals, sources, awaited, end } = transfer;
  const { direction, since } = awaited;
  const last = isMsdLost(transfer) ? signals.sentUntil : signals.end;
  const until = Math.min(end, Math.max(since, last) + ANSWER_SECONDS);
  const missing = (sources[direction]?.missingIn({ at: since, end }) ?? []).filter(({ at }) => at < until);
  const total = missing.reduce((sum, gap) => sum + gap.end - gap.at, 0);
  if (total < Math.max(LEAST_GAP_SECONDS, HARMLESS_LOSS * (until - since))) return undefined;
  const span = `between ${seconds(missing[0].at)} and ${seconds(missing[missing.length - 1].end)}`;
  const lack = `The recording lacks ${seconds(total)} of the ${direction} ${span}`;
  return { text: `${lack}, ${cannotShow(awaited)}`, notice: `${lack}.`, voidsOutcome: true };
};

const endsEarly: Check = (transfer) => {
  const { signals, end, outcome, awaited, clearedBy } = transfer;
  const cutOff = isMsdLost(transfer)
    ? end - signals.sentUntil < STILL_SENDING_SECONDS
    : end - signals.end < ANSWER_SECONDS;
  if (!cutOff || end - awaited.since >= PATIENCE_SECONDS) return undefined;
  // On a poor line the first version of a good MSD often fails. Repeated failures stand, whatever came later.
  const keptFailing = isMsdLost(transfer) && signals.count('CRC_FAILED') > 1;
  if (outcome === 'uplink-missing' || (outcome === 'profile-mismatch' && keptFailing)) return undefined;
  if (clearedBy)
    return {
      text: `The ${clearedBy} cleared the call before ${awaited.name} could come.`,
      voidsOutcome: !keptFailing,
    };
  return {
    text: `The recording ends before ${awaited.name} could come.`,
    notice: `The recording ends at ${seconds(end)}, before the transfer does, so it has only part of the blocked time.`,
    voidsOutcome: !keptFailing,
  };
};

const mix: Check = (transfer) => {
  const { sources, signals, outcome, awaited } = transfer;
  if (sources.uplink !== sources.downlink || outcome === 'acknowledged') return undefined;
  // A PSAP that is heard to go on asking has not acknowledged.
  const asksOn = signals.all('NACK', 'START').some(({ at }) => at > awaited.since + ANSWER_SECONDS);
  if (outcome === 'not-acknowledged' && asksOn) return undefined;
  return {
    text: `The recording is a mix of both directions, in which one side's signal can spoil the other's, ${cannotShow(awaited)}`,
    notice: `The recording is a mix of both directions. ${MIX_NOTICE}`,
    voidsOutcome: isMsdLost(transfer) || outcome === 'not-acknowledged',
  };
};

/** It looks the same as a device that sends nothing at all, so the outcome stands. */
const blankChannel: Check = ({ sources, outcome, awaited }) => {
  const track = sources[awaited.direction];
  if (!track?.blank || outcome === 'acknowledged') return undefined;
  const none = outcome === 'not-acknowledged' ? 'no acknowledgement' : 'nothing';
  const blank = `There is only digital silence in ${track.name}`;
  return {
    text: `${blank}: either the ${awaited.direction} was not recorded, or ${none} came on it.`,
    notice: `${blank}. Check that the ${awaited.direction} is recorded.`,
    voidsOutcome: false,
  };
};

export function doubtsAbout(
  { outcome, awaited }: Finding,
  signals: Signals,
  circumstances: Circumstances,
): Doubt[] {
  if (!awaited) return [];
  const transfer = { ...circumstances, signals, outcome, awaited };
  const checks = circumstances.sources[awaited.direction]
    ? [mix, gaps, blankChannel, endsEarly]
    : [directionAbsent];
  return checks.flatMap((check) => check(transfer) ?? []);
}
