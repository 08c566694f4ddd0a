import type { DraftSession, DraftView } from '#contract';
import type { Tx } from '../../platform/database/database';
import type { Draft as DraftRow } from '../../generated/client';
import { conflict } from '../../platform/http/refusal';
import { type Fillers, fillersOf } from './fillers';
import { type Change, NEW_SESSION, DraftedSchedule, samePlace } from './drafted-schedule';
import { Scope, type Terms } from './scope';
import { type Entry, Timetable, whyLeftOut } from './timetable';

const MAX_REASONS = 20;

/** One line of a draft, before its devices and slots are looked up. */
export interface Line extends Omit<Entry, 'id'>, Pick<DraftSession, 'id' | 'change' | 'fixed'> {
  from?: Entry;
}

export const changesOf = (row: DraftRow): Change[] => row.changes as unknown as Change[];

function abridged(reasons: readonly string[]): string[] {
  const distinct = [...new Set(reasons)];
  const more = distinct.length - MAX_REASONS;
  return more > 1 ? [...distinct.slice(0, MAX_REASONS), `And ${more} more.`] : distinct;
}

function count(lines: readonly Line[]): DraftView['changes'] {
  const counts = { kept: 0, moved: 0, added: 0, dropped: 0 };
  for (const { change } of lines) counts[change]++;
  return counts;
}

/** A stored draft, laid over the event as it is now. */
export class Draft {
  readonly terms: Terms;
  readonly drafted: DraftedSchedule;
  readonly fillers: Fillers;

  constructor(
    readonly row: DraftRow,
    readonly timetable: Timetable,
  ) {
    this.terms = row.settings as unknown as Terms;
    this.drafted = new DraftedSchedule(new Scope(timetable, this.terms), changesOf(row));
    this.fillers = fillersOf(this.drafted, this.terms.simulators);
  }

  static async find(tx: Tx, eventId: string): Promise<Draft | null> {
    const row = await tx.draft.findUnique({ where: { eventId } });
    return row && new Draft(row, await Timetable.load(tx, eventId));
  }

  static async load(tx: Tx, eventId: string): Promise<Draft> {
    const draft = await Draft.find(tx, eventId);
    if (!draft) throw conflict('There is no draft: it was published or discarded, or none was made.');
    return draft;
  }

  lines(): Line[] {
    const { sessions, published, changes, scope } = this.drafted;
    const { kept, added, dropped } = this.fillers;
    const gone = changes.flatMap(({ id, to }) => (to ? [] : (published.get(id) ?? [])));
    const filler = { ...NEW_SESSION, id: null, filler: true, pinned: false, testBed: null, fixed: null };
    return [
      ...sessions.map((session): Line => {
        const from = published.get(session.id);
        if (!from) return { ...session, change: 'added', fixed: null };
        return samePlace(from, session)
          ? { ...session, change: 'kept', fixed: scope.whyFixed(from) }
          : { ...session, change: 'moved', fixed: null, from };
      }),
      ...kept.map((session): Line => ({ ...session, change: 'kept', fixed: null })),
      ...added.map((session): Line => ({ ...filler, ...session, change: 'added' })),
      ...[...gone, ...dropped].map((session): Line => ({ ...session, change: 'dropped', fixed: null })),
    ];
  }

  /** Why it cannot be published. */
  outgrown(): string[] {
    const { drafted, timetable } = this;
    const known = new Set(this.row.deviceIds);
    const joined = timetable.entrants
      .filter(({ id }) => !known.has(id))
      .map(({ name }) => `${name} has joined.`);
    // A lapsed change leaves its session in the way of others, which says nothing new.
    if (drafted.lapsed.length > 0) return abridged([...drafted.lapsed, ...joined]);
    const clashes = drafted.sessions
      .filter((session) => !this.isFixed(session))
      .flatMap((of) => this.troubles(of));
    return abridged([...joined, ...clashes]);
  }

  counts(): Pick<DraftView, 'changes' | 'fillers'> {
    const lines = this.lines();
    return {
      changes: count(lines.filter(({ filler }) => !filler)),
      fillers: count(lines.filter(({ filler }) => filler)),
    };
  }

  view(): Omit<DraftView, 'createdAt'> & { createdAt: Date } {
    const { row, terms, drafted } = this;
    const outgrown = this.outgrown();
    return {
      ...row,
      ...terms,
      ...this.counts(),
      pairs: drafted.pairs,
      optimal: row.optimal && !row.edited && outgrown.length === 0,
      outgrown,
      warnings: this.warnings(),
    };
  }

  private warnings(): string[] {
    const { drafted, timetable } = this;
    const stuck = drafted.sessions
      .filter((session) => this.isFixed(session) && !session.started && drafted.scope.isOpen(session.slotId))
      .flatMap((session) => this.troubles(session))
      .map((trouble) => `${trouble} A plan leaves this session alone: move or cancel it by hand.`);
    const leftOut = timetable.devices.flatMap((device) =>
      device.companyId && !device.withdrawn ? (whyLeftOut(device) ?? []) : [],
    );
    return abridged([...stuck, ...leftOut]);
  }

  private isFixed({ id }: Entry): boolean {
    const published = this.drafted.published.get(id);
    return !!published && this.drafted.scope.whyFixed(published) !== null;
  }

  private troubles(session: Entry): string[] {
    const { conflicts, testBed } = this.drafted.fit(session, session.testBed ?? undefined);
    if (testBed !== session.testBed) conflicts.push('It has no test bed.');
    return conflicts.map((text) => `${this.timetable.names(session)}: ${text}`);
  }
}
