import { groupBy } from '#totals';
import { fit } from '../bookings/placement';
import { pairKey, type Scope } from './scope';
import type { Entry, Timetable } from './timetable';

export type Place = Pick<Entry, 'slotId' | 'testBed' | 'pinned'>;

/** What a draft does to one session. Sessions that it leaves alone have no change, and follow the schedule. */
export interface Change {
  id: string;
  deviceIds: string[];
  /** The published session's, when the change was made. Null if the draft adds it. */
  sequence: number | null;
  /** Null if the draft drops it. */
  to: Place | null;
}

export const samePlace = (a: Place, b: Place): boolean => a.slotId === b.slotId && a.testBed === b.testBed;

export const NEW_SESSION = {
  kind: 'scheduled',
  filler: false,
  started: false,
  annulled: false,
  sequence: 0,
} as const;

/** The schedule as a draft would leave it, without the fillers that it may replace. */
export class DraftedSchedule {
  readonly timetable: Timetable;
  readonly published: Map<string, Entry>;
  readonly sessions: Entry[];
  /** Those that still apply. */
  readonly changes: Change[] = [];
  /** Why the others do not. */
  readonly lapsed: string[] = [];
  private readonly bySlot: Map<string, Entry[]>;
  private readonly byPair: Map<string, Entry[]>;

  constructor(
    readonly scope: Scope,
    changes: readonly Change[],
  ) {
    this.timetable = scope.timetable;
    this.published = new Map(
      this.timetable.sessions.filter((of) => !scope.isSpare(of)).map((of) => [of.id, of]),
    );
    const after = new Map(this.published);
    for (const change of changes) {
      const { id, deviceIds, to } = change;
      const lapse = this.whyLapsed(change);
      if (lapse) this.lapsed.push(lapse);
      else {
        this.changes.push(change);
        if (to) after.set(id, { ...(after.get(id) ?? NEW_SESSION), id, deviceIds, ...to });
        else after.delete(id);
      }
    }
    this.sessions = [...after.values()];
    this.bySlot = groupBy(this.sessions, ({ slotId }) => slotId);
    this.byPair = groupBy(
      this.sessions.filter((session) => scope.coversPair(session)),
      pairKey,
    );
  }

  get pairs(): number {
    return this.byPair.size;
  }

  inSlot(slotId: string): readonly Entry[] {
    return this.bySlot.get(slotId) ?? [];
  }

  /** Where a session would go among the others, and what is in its way. */
  fit(
    session: Pick<Entry, 'id' | 'deviceIds' | 'slotId' | 'testBed'>,
    testBed?: string,
  ): ReturnType<typeof fit> {
    const { timetable } = this;
    const { id, deviceIds, slotId } = session;
    const others = this.inSlot(slotId).filter((other) => other.id !== id);
    const placed = fit(timetable.pairing(deviceIds), timetable.slot(slotId), others, {
      testBed,
      moving: session,
    });
    if (!this.scope.isOpen(slotId)) placed.conflicts.push(this.closed(slotId));
    const twin = this.byPair.get(pairKey(session))?.find((other) => other.id !== id);
    // A rerun that an organiser booked is in the schedule already, and may move.
    if (twin && !this.published.has(id))
      placed.conflicts.push(`These devices already have a session on ${timetable.when(twin.slotId)}.`);
    return placed;
  }

  private closed(slotId: string): string {
    const begun = this.timetable.slot(slotId).startsAt <= this.timetable.now;
    return `The slot of ${this.timetable.when(slotId)} ${begun ? 'has begun' : "is before the draft's first"}.`;
  }

  private whyLapsed(change: Change): string | undefined {
    const { timetable, scope } = this;
    const { id, to, sequence } = change;
    if (to && !timetable.hasSlot(to.slotId)) return "The event's hours have changed.";
    if (to && !scope.isOpen(to.slotId)) return this.closed(to.slotId);
    if (sequence === null) return undefined;
    const session = this.published.get(id);
    if (!session) return `${timetable.names(change)}: the session was cancelled.`;
    if (session.started) return `${timetable.names(change)}: the session now holds results.`;
    if (session.sequence !== sequence) return `${timetable.names(change)}: the session was changed by hand.`;
    return scope.isOpen(session.slotId) ? undefined : this.closed(session.slotId);
  }
}
