import type { Figure } from './figure';
import { type Origin, ORIGINS, type SessionRecord } from './session-record';
import type { Change, History } from './steps';

/** One entry of the ledger, as it is stored. */
export interface Round {
  /** Sessions that are new, and new versions of others. */
  entered: SessionRecord[];
  /** The ids of sessions that count no longer. */
  left: string[];
  /** By name, the figures that move, each with the round at which it stands from now on. */
  stops: Record<string, number>;
}

/**
 * All that has been made public of an event. Sessions enter in rounds, and each figure is the sum over the sessions
 * of some round, which need not be the last.
 */
export class Ledger {
  private readonly changes: Change[][] = [];
  private readonly stops = new Map<string, number[]>();
  /** The last round's sessions, by id. */
  readonly sessions = new Map<string, SessionRecord>();
  /** The version with which each session first entered. */
  readonly firstVersions = new Map<string, number>();
  readonly testIds: Record<Origin, Set<string>> = { real: new Set(), simulated: new Set() };

  constructor(rounds: Iterable<Round> = []) {
    for (const round of rounds) this.add(round);
  }

  get history(): History {
    return this.changes;
  }

  /** The rounds at which a figure has stood, in order. */
  stopsOf({ name }: Figure): readonly number[] {
    return this.stops.get(name) ?? [];
  }

  changesOf({ entered, left }: Omit<Round, 'stops'>): Change[] {
    const change = (id: string, after?: SessionRecord): Change => ({
      id,
      first: !this.firstVersions.has(id),
      before: this.sessions.get(id),
      after,
    });
    return [...entered.map((record) => change(record.id, record)), ...left.map((id) => change(id))];
  }

  add(round: Round): void {
    this.changes.push(this.changesOf(round));
    for (const record of round.entered) {
      this.sessions.set(record.id, record);
      if (!this.firstVersions.has(record.id)) this.firstVersions.set(record.id, record.version);
      for (const origin of ORIGINS) for (const id in record.tests[origin]) this.testIds[origin].add(id);
    }
    for (const id of round.left) this.sessions.delete(id);
    for (const [name, stop] of Object.entries(round.stops))
      this.stops.set(name, [...(this.stops.get(name) ?? []), stop]);
  }
}
