import type { Role } from '#catalog';
import type { CallTrace, Trace } from '#endpoints';
import type { StepEvidence } from '#test-run';

/** `unobservable`: the trace cannot tell, and a person must. It is never a failure. */
export type Decision = { outcome: 'pass' | 'fail' | 'unobservable'; evidence: StepEvidence };

/** `pending`: ask again when the trace is longer. */
export type Judgement = Decision | { outcome: 'pending' };

/** The part of the trace that a step is about. */
export interface Focus {
  /** An index into `trace.calls`: earlier calls belong to earlier steps. */
  firstCall: number;
  /** The side whose calls count; both by default. A new eCall is no call-back. */
  from?: Role;
  /** How many calls are due at once. */
  lines: number;
  /** On the run's clock: the latest trigger, call-back or request for an MSD. */
  since: number;
  /** Nobody is there to ask, so the line is taken to show what a real device plays and displays. */
  unattended?: boolean;
}

/** The calls in focus, answered or not. */
export const attempts = (trace: Trace, { firstCall, from }: Focus): CallTrace[] =>
  trace.calls.slice(firstCall).filter((call) => call.from === (from ?? call.from));

/** The calls that a step is about: the first to be answered, as many as are due. */
export const currentCalls = (trace: Trace, focus: Focus): CallTrace[] =>
  attempts(trace, focus)
    .filter(({ answeredAt }) => answeredAt !== null)
    .slice(0, focus.lines);

export const PENDING: Judgement = { outcome: 'pending' };

const decide =
  (outcome: Decision['outcome']) =>
  (expected: string, seen: string, at?: number): Decision => ({
    outcome,
    evidence: { expected, seen, ...(at !== undefined && { at: Math.round(at * 100) / 100 }) },
  });

export const pass = decide('pass');
export const fail = decide('fail');
export const unobservable = decide('unobservable');

/** The line looks right, but only someone at these sides can be sure. */
export function passIfWatched(trace: Trace, focus: Focus, sides: readonly Role[]): typeof pass {
  const real = sides.filter((side) => !trace.simulated.includes(side)).join(' and ');
  if (!real) return pass;
  return (expected, seen, at) =>
    (focus.unattended ? pass : unobservable)(
      expected,
      `${seen} (on the line; the ${real} itself is not observed)`,
      at,
    );
}

/** For a failure that something other than the devices may explain. */
export function excused(judgement: Judgement, excuse: string | undefined): Judgement {
  if (judgement.outcome !== 'fail' || excuse === undefined) return judgement;
  const { expected, seen, at } = judgement.evidence;
  return unobservable(expected, `${seen}: ${excuse}`, at);
}

export const count = (n: number, noun: string): string =>
  `${n === 0 ? 'no' : n} ${noun}${n === 1 ? '' : 's'}`;

export const seconds = (value: number): string => `${value.toFixed(1)} s`;

/** All must pass. They are taken in order, so that a failure names the first thing that went wrong. */
export function all<T>(items: readonly T[], judge: (item: T) => Judgement): Judgement {
  const decisions: Decision[] = [];
  for (const item of items) {
    const judgement = judge(item);
    if (judgement.outcome === 'pending' || judgement.outcome === 'fail') return judgement;
    decisions.push(judgement);
  }
  const unseen = decisions.find(({ outcome }) => outcome === 'unobservable');
  if (unseen) return unseen;
  const distinct = (key: 'expected' | 'seen'): string[] => [
    ...new Set(decisions.map(({ evidence }) => evidence[key])),
  ];
  const seen = distinct('seen');
  const shown = seen.length > 4 ? [...seen.slice(0, 3), `and ${seen.length - 3} more`] : seen;
  return pass(distinct('expected').join('; '), shown.join('; '), decisions.at(-1)?.evidence.at);
}
