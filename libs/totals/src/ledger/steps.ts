import { isDeepStrictEqual } from 'node:util';
import { Shares } from '../anonymity';
import type { Figure } from './figure';
import type { SessionRecord } from './session-record';

/** A session enters, is corrected, or leaves. */
export interface Change {
  id: string;
  /** Nothing of it has been published before. */
  first: boolean;
  before?: SessionRecord;
  after?: SessionRecord;
}

/** The changes of each round. "Round n" is the state after the first n of them. */
export type History = readonly (readonly Change[])[];

/** The cuts of more steps than this are too many to try. */
const MAX_LINKED_STEPS = 12;

export function changesBetween(history: History, from: number, to: number): readonly Change[] {
  if (to === from + 1) return history[from];
  const net = new Map<string, Change>();
  for (const round of history.slice(from, to))
    for (const change of round) {
      const earlier = net.get(change.id);
      net.set(change.id, earlier ? { ...earlier, after: change.after } : change);
    }
  return [...net.values()];
}

export function alters(figure: Figure, { before, after }: Change): boolean {
  if (!before || !after) return before !== after;
  return before.lost === true || !isDeepStrictEqual(figure.partOf(before), figure.partOf(after));
}

export const corrects = (figure: Figure, change: Change): boolean => !change.first && alters(figure, change);

export function newcomers(changes: readonly Change[]): SessionRecord[] {
  const records: SessionRecord[] = [];
  for (const { first, after } of changes) if (first && after) records.push(after);
  return records;
}

export function hides(figure: Figure, records: Iterable<SessionRecord>): boolean {
  const shares = new Shares();
  for (const record of records) shares.addCompanies(record.companies, figure.weightOf(record));
  return shares.hideEveryCompany();
}

/**
 * Whether a figure that has stood at the rounds `stops` may take the last of those steps.
 *
 * Whatever a reader makes by adding and subtracting publications is a weighted sum of steps. Steps that only add
 * sessions share none, so it is enough that each hides every company. A correction gives no cover, since it may
 * change next to nothing, and it ties its step to the one that published what it takes back.
 */
export function lastStepHides(
  figure: Figure,
  history: History,
  stops: readonly number[],
  maxLinked = MAX_LINKED_STEPS,
): boolean {
  const step = changesBetween(history, stops.at(-2) ?? 0, stops.at(-1)!);
  if (!hides(figure, newcomers(step))) return false;
  if (!step.some((change) => corrects(figure, change))) return true;
  return everyCutHides(figure, staysOf(figure, history, stops), stops.length - 1, maxLinked);
}

/** A session's part in a figure, from the step that published it to the step that took it back. */
interface Stay {
  record: SessionRecord;
  enters: number;
  leaves?: number;
}

function staysOf(figure: Figure, history: History, stops: readonly number[]): Stay[] {
  const stays: Stay[] = [];
  const open = new Map<string, Stay>();
  stops.forEach((to, step) => {
    for (const change of changesBetween(history, stops[step - 1] ?? 0, to)) {
      if (!alters(figure, change)) continue;
      const ended = open.get(change.id);
      if (ended) ended.leaves = step;
      open.delete(change.id);
      if (!change.after || figure.weightOf(change.after) === 0) continue;
      const stay = { record: change.after, enters: step };
      stays.push(stay);
      open.set(change.id, stay);
    }
  });
  return stays;
}

/**
 * The sum of a set of steps holds the parts that enter or leave in it, but not both: a cut of the graph whose nodes
 * are steps and whose edges are stays. Any weighted sum is a mixture of such cuts, so they are all that must hide.
 * Those without the `last` step did so before.
 */
function everyCutHides(figure: Figure, stays: readonly Stay[], last: number, maxLinked: number): boolean {
  const links = stays.flatMap(({ enters, leaves }) => (leaves === undefined ? [] : [[enters, leaves]]));
  const linked = new Set([last]);
  for (const step of linked)
    for (const ends of links) if (ends.includes(step)) for (const end of ends) linked.add(end);
  if (linked.size > maxLinked) return false;

  const bits = new Map<number | undefined, number>([...linked].map((step, place) => [step, 1 << place]));
  const edges = stays.filter(({ enters }) => linked.has(enters));
  for (let set = 1; set < 1 << linked.size; set += 2) {
    const inSet = (step?: number): boolean => (set & (bits.get(step) ?? 0)) !== 0;
    const cut = edges.filter(({ enters, leaves }) => inSet(enters) !== inSet(leaves));
    if (
      !hides(
        figure,
        cut.map(({ record }) => record),
      )
    )
      return false;
  }
  return true;
}
