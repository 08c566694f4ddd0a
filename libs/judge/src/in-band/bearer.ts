import { toMilliseconds } from '#endpoints';
import type { Bearer } from '../bearer';
import type { CallView } from '../call-view';
import { bitOrderExcuse, tablesExcuse } from './coding-profile';
import { acksOf, deliveredAt, syncsOf, transferDeadline } from './signals';
import { acknowledged, msdReceived } from './transfer';

/** Five acknowledgements, the fewest that TS 26.267 7.1 allows. */
const LEAST_ACK_SECONDS = 2;

function unmuteDeadline(view: CallView): number {
  const { T4, T5, T6, T7, T8 } = view.timers;
  const ack = acksOf(view).at(0);
  if (ack) return ack.at + T6 + 5;
  const muted = view.first('START') || syncsOf(view).at(0) ? T5 + Math.max(T7, T8) : Math.max(T4, T5, T8);
  return Math.max(view.since + muted, view.first('OPERATOR')?.at ?? 0) + 5;
}

function acknowledging(view: CallView): ReturnType<Bearer['acknowledging']> {
  const acks = acksOf(view);
  const seconds = acks.length > 0 ? toMilliseconds(acks[acks.length - 1].end - acks[0].at) : 0;
  return { seconds, spare: Math.max(0, seconds - LEAST_ACK_SECONDS) };
}

/** The MSD as modem signals in the voice channel. */
export const inBand: Bearer = {
  msdReceived,
  acknowledged,
  deliveredAt,
  carried: (view) => view.all('MSD', 0),
  transferDeadline,
  transferExcuse: tablesExcuse,
  decodingExcuse: bitOrderExcuse,
  speechFrom: (view) =>
    deliveredAt(view) ?? acksOf(view).at(0)?.at ?? view.all('START').at(-1)?.end ?? view.since,
  unmuteDeadline,
  freedAt: (view) => acksOf(view).at(-1)?.end,
  acknowledging,
};
