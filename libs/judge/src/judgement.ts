import type { Action, Role } from '#catalog';
import type { CallTrace, Trace } from '#endpoints';
import type { StepEvidence } from '#test-run';

/** `unobservable`: the trace cannot tell, and a person must. It is never a failure. */
export type Decision = {
  outcome: 'pass' | 'fail' | 'unobservable';
  evidence: StepEvidence;
  /** It would be a failure but for an excuse, so even an unattended run may not skip it. */
  looksWrong?: boolean;
};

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
  /** The stimuli at a real device that a person has said were carried out. */
  vouched?: readonly Action['do'][];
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

/** The simulators cannot give this stimulus or make this observation. Not even an unattended run may go on. */
export const needsPerson = (expected: string, why: string): Decision => ({
  ...unobservable(expected, why),
  looksWrong: true,
});

const amended = ({ outcome, evidence }: Decision, more: Partial<StepEvidence>): Decision => ({
  outcome,
  evidence: { ...evidence, ...more },
});

export const onLineOnly = (decision: Decision): Decision => amended(decision, { lineOnly: true });

export const withFinding = (decision: Decision, finding: string | undefined): Decision =>
  finding === undefined || decision.outcome === 'fail' ? decision : amended(decision, { finding });

/** The line looks right, but only someone at these sides can be sure. */
export function passIfWatched(trace: Trace, focus: Focus, sides: readonly Role[]): typeof pass {
  const real = sides.filter((side) => !trace.simulated.includes(side)).join(' and ');
  if (!real) return pass;
  return (expected, seen, at) => {
    const onLine = `${seen} (on the line; the ${real} itself is not observed)`;
    return focus.unattended ? onLineOnly(pass(expected, onLine, at)) : unobservable(expected, onLine, at);
  };
}

/** A stimulus at a real device that leaves no mark on the line. No failure may rest on its having been given. */
export const assumed = (focus: Focus, expected: string): Decision =>
  focus.unattended
    ? onLineOnly(pass(expected, 'not observed: the run goes on as if it had been'))
    : unobservable(expected, 'the line does not show it: do it at the device, and record the step');

/**
 * The step's words are met, but a limit or call rule of ours is not. That fails a simulator, which is built to
 * them. For a real device it is a finding.
 */
export const breaksOurRule =
  (trace: Trace, side: Role, rule: string): typeof pass =>
  (expected, seen, at) =>
    trace.simulated.includes(side)
      ? fail(expected, `${seen}: ${rule}`, at)
      : withFinding(pass(expected, seen, at), `${seen}: ${rule}`);

/** A failure that a real device would also show if nobody had set it up. `stimulus` is the step that does so, if any. */
export function unlessSetUp(
  trace: Trace,
  focus: Focus,
  side: Role,
  judgement: Judgement,
  setUp: string,
  stimulus?: Action['do'],
): Judgement {
  const known = trace.simulated.includes(side) || (stimulus && focus.vouched?.includes(stimulus));
  return excused(judgement, known ? undefined : `a fault only if ${setUp}`);
}

/** For a failure that something other than the devices may explain. */
export function excused(judgement: Judgement, excuse: string | undefined): Judgement {
  if (judgement.outcome !== 'fail' || excuse === undefined) return judgement;
  const { expected, seen, at } = judgement.evidence;
  return { ...unobservable(expected, `${seen}: ${excuse}`, at), looksWrong: true };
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
  const distinct = (key: 'expected' | 'seen' | 'finding'): string[] => [
    ...new Set(decisions.flatMap(({ evidence }) => evidence[key] ?? [])),
  ];
  const brief = (texts: string[]): string =>
    (texts.length > 4 ? [...texts.slice(0, 3), `and ${texts.length - 3} more`] : texts).join('; ');
  const passed = withFinding(
    pass(distinct('expected').join('; '), brief(distinct('seen')), decisions.at(-1)?.evidence.at),
    brief(distinct('finding')) || undefined,
  );
  return decisions.some(({ evidence }) => evidence.lineOnly) ? onLineOnly(passed) : passed;
}
