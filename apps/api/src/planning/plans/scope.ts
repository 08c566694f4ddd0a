import type { DraftSession, PlanSettings } from '#contract';
import type { Slot } from '../../generated/client';
import { conflict } from '../../platform/http/refusal';
import type { Entry, Timetable } from './timetable';

/** The settings as a draft keeps them. The time stands for the first slot, which a change of hours may remove. */
export interface Terms extends PlanSettings {
  fromSlotId: string;
  fromTime: number;
  /** The organiser chose to replan the slot under way. */
  underWay: boolean;
}

export function termsFor(slots: readonly Slot[], settings: PlanSettings, now = new Date()): Terms {
  const { fromSlotId } = settings;
  const from = slots.find((slot) => (fromSlotId ? slot.id === fromSlotId : slot.startsAt > now));
  if (!from) throw conflict(fromSlotId ? "That slot is not one of the event's." : 'No slot is left to plan.');
  if (from.endsAt <= now) throw conflict('That slot is over. Plan from a later one.');
  return { ...settings, fromSlotId: from.id, fromTime: +from.startsAt, underWay: from.startsAt <= now };
}

export const pairKey = ({ deviceIds }: Pick<Entry, 'deviceIds'>): string => deviceIds.join();

/** What a plan may touch. */
export class Scope {
  readonly openSlots: Slot[];
  private readonly open: Set<string>;

  constructor(
    readonly timetable: Timetable,
    readonly terms: Pick<Terms, 'fromTime' | 'underWay' | 'replanMissed'>,
  ) {
    const { slots, now } = timetable;
    this.openSlots = slots.filter(
      ({ startsAt, endsAt }) =>
        +startsAt >= terms.fromTime &&
        (terms.underWay && +startsAt === terms.fromTime ? endsAt : startsAt) > now,
    );
    this.open = new Set(this.openSlots.map(({ id }) => id));
  }

  isOpen(slotId: string): boolean {
    return this.open.has(slotId);
  }

  whyFixed(session: Entry): DraftSession['fixed'] {
    if (!this.isOpen(session.slotId)) return 'past';
    if (session.started) return 'results';
    if (session.kind === 'paired') return 'paired';
    if (session.pinned) return 'pinned';
    return session.filler || this.timetable.isPair(session) ? null : 'booked';
  }

  /** A filler that the plan may replace. */
  isSpare(session: Entry): boolean {
    return session.filler && !this.whyFixed(session);
  }

  /** It is too late to move it, and it did not take place or cannot. */
  isMissed({ started, slotId, deviceIds }: Entry): boolean {
    const { timetable } = this;
    if (started || this.isOpen(slotId) || !this.terms.replanMissed) return false;
    return (
      timetable.slot(slotId).endsAt <= timetable.now ||
      deviceIds.some((id) => timetable.device(id).unavailableSlotIds.includes(slotId))
    );
  }

  /** Its pair needs no other session. */
  coversPair(session: Entry): boolean {
    return this.timetable.isPair(session) && !session.annulled && !this.isMissed(session);
  }
}
