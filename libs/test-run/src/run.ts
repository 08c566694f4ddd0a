import { initialTransition, transition } from 'xstate';
import type { TestDescription, TestStep } from '#catalog';
import { compile, type RunEvent, type RunMachine, type RunSnapshot, stateOf } from './machine';
import { resultsFor } from './rules';
import { summarise } from './summary';
import {
  type CloseEntry,
  ImpossibleEntry,
  type RunEntry,
  type RunPosition,
  type RunState,
  type StandingEntry,
  type StepEntry,
  type StepResult,
} from './types';

/** A state of the machine. A long series passes through the same few, so each is worked out once. */
interface Node {
  snapshot: RunSnapshot;
  step?: TestStep;
  next: Map<RunEvent['type'], Node>;
}

/** A test's machine and the few states it can reach are the same for every run, so they are worked out once. */
const graphs = new WeakMap<
  TestDescription,
  { machine: RunMachine; nodes: Map<string, Node>; initial?: Node }
>();

/** A run in memory, for taking entries one by one: `apply` and `position` cost the same however long the log. */
export class TestRun {
  private readonly machine: RunMachine;
  private readonly nodes: Map<string, Node>;
  private readonly standing: { row: StandingEntry; before: Node }[] = [];
  private node: Node;
  private iteration = 1;
  private logLength = 0;

  constructor(
    private readonly test: TestDescription,
    entries: Iterable<RunEntry> = [],
  ) {
    const graph = graphs.get(test) ?? { machine: compile(test), nodes: new Map<string, Node>() };
    graphs.set(test, graph);
    ({ machine: this.machine, nodes: this.nodes } = graph);
    this.node = graph.initial ??= this.nodeOf(initialTransition(this.machine)[0]);
    for (const entry of entries) this.apply(entry);
  }

  /** @throws ImpossibleEntry, and then the run is as it was. */
  apply(entry: RunEntry): this {
    if (entry.type === 'undo') this.undo();
    else this.send(entry, this.eventFor(entry));
    this.logLength++;
    return this;
  }

  get position(): RunPosition {
    const { step, snapshot } = this.node;
    return {
      verdict: step ? null : snapshot.value,
      currentStep: step?.number ?? null,
      iteration: this.iteration,
      allowed: step ? resultsFor(this.test, step) : [],
    };
  }

  state(): RunState {
    const { position } = this;
    const history = this.standing.map(({ row }) => row);
    const { failedStep } = this.node.snapshot.context;
    return { ...position, ...summarise(this.test, history, position.currentStep), history, failedStep };
  }

  private undo(): void {
    const last = this.standing.pop();
    if (!last) throw new ImpossibleEntry(`${this.test.id} has no entry to undo.`);
    this.node = last.before;
    this.iteration = last.row.iteration;
  }

  private send(entry: StepEntry | CloseEntry, type: RunEvent['type']): void {
    const before = this.node;
    this.standing.push({ row: { index: this.logLength, iteration: this.iteration, entry }, before });
    this.node = before.next.get(type) ?? this.nodeOf(transition(this.machine, before.snapshot, { type })[0]);
    before.next.set(type, this.node);
    if (type === 'repeat') this.iteration++;
  }

  private nodeOf(snapshot: RunSnapshot): Node {
    const key = JSON.stringify([snapshot.value, snapshot.context]);
    const step = this.test.steps.find(({ number }) => stateOf(number) === snapshot.value);
    const node = this.nodes.get(key) ?? { snapshot, step, next: new Map() };
    this.nodes.set(key, node);
    return node;
  }

  private eventFor(entry: StepEntry | CloseEntry): RunEvent['type'] {
    const { id } = this.test;
    const { step } = this.node;
    if (!step) {
      throw new ImpossibleEntry(
        `${id} has finished with ${this.position.verdict}. Undo its last entry or run it again.`,
      );
    }
    if (entry.type === 'close') return closingEvent(entry);

    if (entry.step !== step.number) {
      throw new ImpossibleEntry(`${id} is at step ${step.number}, so it cannot take step ${entry.step}.`);
    }
    const allowed = resultsFor(this.test, step);
    const name = `Step ${step.number} of ${id}`;
    if (!allowed.includes(entry.result)) {
      const what =
        step.type === 'check' && !allowed.includes('skipped') ? "the KPI's grade" : `a ${step.type} step`;
      throw new ImpossibleEntry(`${name} is ${what}: it takes ${allowed.join(' or ')}, not ${entry.result}.`);
    }
    if (!entry.repeat) return entry.result;
    if (step.repeatFrom === undefined)
      throw new ImpossibleEntry(`${name} closes no loop, so it cannot repeat.`);
    if (entry.result === 'fail') throw new ImpossibleEntry(`${name} cannot both fail and repeat.`);
    return 'repeat';
  }
}

function closingEvent({ verdict, reason }: CloseEntry): RunEvent['type'] {
  if (!['NA', 'OT'].includes(verdict)) {
    throw new ImpossibleEntry(`A run can be closed only as NA or OT: ${verdict} must follow from its steps.`);
  }
  if (verdict === 'NA' && !reason.trim()) throw new ImpossibleEntry('NA needs a reason.');
  return verdict;
}

/** The state that a log leads to. */
export function replay(test: TestDescription, entries: Iterable<RunEntry>): RunState {
  return new TestRun(test, entries).state();
}

/** The state once `next` is added to the log. @throws ImpossibleEntry */
export function advance(test: TestDescription, entries: Iterable<RunEntry>, next: RunEntry): RunState {
  return new TestRun(test, entries).apply(next).state();
}

/**
 * The entries that pass every step left, and end a series after the current call.
 * `checks: 'skipped'` is for testers who had no monitor to see the optional checks with.
 */
export function passRemaining(
  test: TestDescription,
  { currentStep }: Pick<RunPosition, 'currentStep'>,
  { checks = 'pass' }: { checks?: 'pass' | 'skipped' } = {},
): RunEntry[] {
  const resultOf = (step: TestStep): StepResult => {
    const allowed = resultsFor(test, step);
    return allowed.includes(checks) ? checks : allowed[0];
  };
  return test.steps
    .filter(({ number }) => currentStep !== null && number >= currentStep)
    .map((step) => ({ type: 'step', step: step.number, result: resultOf(step) }));
}
