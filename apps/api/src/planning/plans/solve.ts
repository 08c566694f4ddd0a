import { groupBy } from '#totals';
import { randomUUID } from 'node:crypto';
import { schedule, type ScheduleOptions } from '#schedule';
import { type Change, DraftedSchedule, samePlace } from './drafted-schedule';
import { bedNumber, pairOf, requestAround } from './request';
import { pairKey, type Scope, type Terms } from './scope';
import type { Entry } from './timetable';

export interface Solution {
  changes: Change[];
  upperBound: number;
  optimal: boolean;
}

/** The pins of the last draft that nothing fixed has since got in the way of. */
function pinsThatHold(scope: Scope, earlier: readonly Change[]): Change[] {
  const pinned = new DraftedSchedule(
    scope,
    earlier.filter(({ to }) => to?.pinned),
  );
  const others = pinned.sessions.filter((session) => !scope.whyFixed(session));
  const alone = new DraftedSchedule(scope, [
    ...pinned.changes,
    ...others.map((session) => ({ ...session, to: null })),
  ]);
  return pinned.changes.filter(
    (pin) => pin.to && alone.fit({ ...pin, ...pin.to }, pin.to.testBed ?? undefined).conflicts.length === 0,
  );
}

/** Plans what is not fixed, staying close to the published schedule. Progress counts the pairs that have met too. */
export async function solve(
  scope: Scope,
  { priority, timeLimitSeconds }: Terms,
  earlier: readonly Change[],
  { signal, onProgress }: ScheduleOptions,
): Promise<Solution> {
  const changes = pinsThatHold(scope, earlier);
  const { sessions } = new DraftedSchedule(scope, changes);
  const fixed = sessions.filter((session) => scope.whyFixed(session));
  const movable = sessions.filter((session) => !scope.whyFixed(session));
  const missed = fixed.filter((session) => scope.timetable.isPair(session) && scope.isMissed(session));
  const met = new Set(fixed.filter((session) => scope.coversPair(session)).map(pairKey)).size;

  const previous = [
    ...missed.map((session) => ({ ...pairOf(session), slot: session.slotId, missed: true })),
    ...movable.map((session) => ({
      ...pairOf(session),
      slot: session.slotId,
      bed: bedNumber(scope, session),
    })),
  ];
  const plan = await schedule(
    { ...requestAround(scope, fixed), priority, previous: previous.length > 0 ? previous : undefined },
    {
      timeLimitSeconds,
      signal,
      onProgress: (step) =>
        onProgress?.({ ...step, pairs: met + step.pairs, upperBound: met + step.upperBound }),
    },
  );

  const byPair = groupBy(movable, pairKey);
  const left = new Set<Entry>(movable);
  for (const { ivs, psap, slot: slotId, bed } of plan.sessions) {
    const deviceIds = [ivs, psap];
    const to = { slotId, testBed: scope.timetable.event.testBeds.at(bed - 1) ?? null, pinned: false };
    const ofPair = byPair.get(pairKey({ deviceIds }));
    const session = ofPair?.find((of) => of.slotId === slotId) ?? ofPair?.at(0);
    if (session) left.delete(session);
    if (!session || !samePlace(session, to))
      changes.push({ id: session?.id ?? randomUUID(), deviceIds, sequence: session?.sequence ?? null, to });
  }
  for (const { id, deviceIds, sequence } of left) changes.push({ id, deviceIds, sequence, to: null });
  return { changes, upperBound: met + plan.upperBound, optimal: plan.optimal };
}
