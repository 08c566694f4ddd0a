import { InputError } from '#errors';
import type { TestCalls } from './test-calls';

export const DEFAULT_CALLS = 10;
export const MAX_WINDOW_SECONDS = 3600;
/** A far IVS that decides on another round just inside the window needs this long to dial. */
const DIALLING_SECONDS = 5;
/** No round with an MSD is much shorter. */
const BRISK_ROUND_SECONDS = 8;

export interface SeriesLength {
  /** Rounds of a series. */
  calls?: number;
  /** In place of `calls`: new rounds begin for so long after the first call was dialled. Up to `MAX_WINDOW_SECONDS`. */
  windowSeconds?: number;
}

/** How many rounds to reckon with. */
export const roundsOf = ({ calls = DEFAULT_CALLS, windowSeconds }: SeriesLength): number =>
  windowSeconds === undefined ? calls : Math.ceil(windowSeconds / BRISK_ROUND_SECONDS);

export function checkWindow(seconds: number | undefined): number | undefined {
  if (seconds === undefined || (Number.isInteger(seconds) && seconds >= 1 && seconds <= MAX_WINDOW_SECONDS))
    return seconds;
  throw new InputError(`The time window must be a whole number of seconds from 1 to ${MAX_WINDOW_SECONDS}.`);
}

/**
 * Whether another round follows the one that has just ended. `firstCall` is the test's first in the trace.
 * Undefined while that is up to a real IVS, which need not call again before the window closes.
 */
export function goesOn(
  { calls = DEFAULT_CALLS, windowSeconds }: SeriesLength,
  round: number,
  { network: { trace, clock }, focus, test }: TestCalls,
  firstCall: number,
): boolean | undefined {
  if (windowSeconds === undefined) return round < calls;
  const end = (trace.calls.at(firstCall)?.startedAt ?? 0) + windowSeconds;
  const loop = test.steps.slice((test.steps.find(({ repeatFrom }) => repeatFrom)?.repeatFrom ?? 1) - 1);
  if (trace.simulated.includes('IVS') || !loop.some(({ action }) => action?.do === 'trigger'))
    return clock.now < end;
  const latest = end + trace.timers.T1 + DIALLING_SECONDS;
  const next = trace.calls.at(focus.firstCall);
  if (next) return next.startedAt <= latest;
  return clock.now > latest ? false : undefined;
}
