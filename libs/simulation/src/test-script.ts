import {
  type CatalogDocument,
  currentCatalog,
  isSeries,
  type TestDescription,
  type TestStep,
} from '#catalog';
import type { Network } from '#endpoints';
import type { Decision } from '#judge';
import {
  type RunEntry,
  type RunPosition,
  type RunState,
  type StepEntry,
  type StepEvidence,
  TestRun,
} from '#test-run';
import { checkWindow, goesOn, type SeriesLength } from './series-length';
import { Tester, type TesterOptions } from './tester';
import type { Task } from './waiting';

export const DEFAULT_PARALLEL = 3;
/** The trace is read every 100 ms. */
const TICKS_PER_LOOK = 5;

/** A step that the line cannot settle, with what it did show. */
export interface Question {
  step: number;
  evidence: StepEvidence;
}

export interface TestScriptOptions extends Omit<TesterOptions, 'lines' | 'catalog'>, SeriesLength {
  /** The catalogue that the test and the forms belong to. Left out, the current one. */
  catalog?: CatalogDocument;
  /** Vehicles in a parallel series. */
  parallel?: number;
  /** Wait after each `onEntry` until `accept` brings it, or a person's entry instead: the log is kept elsewhere. */
  proposeOnly?: boolean;
  onEntry?: (entry: RunEntry) => void;
  onQuestion?: (question: Question) => void;
}

/** Takes one test through its steps on a network, and answers each from the trace or leaves it to a person. */
export class TestScript {
  question?: Question;
  private readonly run: TestRun;
  private readonly tester: Tester;
  private readonly firstCall: number;
  private task?: Task<Decision | undefined>;
  /** What came of the task, once it is done. */
  private performed?: { value: Decision | undefined };
  /** The final hang-up, or stimuli that a person marked as done before the trace showed them: later steps count from those. */
  private background: Task<unknown>[] = [];
  private proposed = false;
  private ticks = 0;

  constructor(
    network: Network,
    private readonly test: TestDescription,
    private readonly options: TestScriptOptions,
  ) {
    const { catalog = currentCatalog } = options;
    const lines = !test.parallel ? 1 : isSeries(test) ? (options.parallel ?? DEFAULT_PARALLEL) : 2;
    checkWindow(options.windowSeconds);
    this.firstCall = network.trace.calls.length;
    this.run = new TestRun(test);
    this.tester = new Tester(network, test, { ...options, catalog, lines });
  }

  get position(): RunPosition {
    return this.run.position;
  }

  /** The run has its verdict, and our side has hung up. */
  get finished(): boolean {
    return this.decided && this.background.length === 0;
  }

  /** A round is over, and it is up to a real IVS whether another begins within the window. */
  get awaitsRound(): boolean {
    return this.performed !== undefined && !this.question && !this.proposed;
  }

  state(): RunState {
    return this.run.state();
  }

  /** Call it after each tick of the network. */
  tick(): void {
    if (this.ticks++ % TICKS_PER_LOOK !== 0) return;
    while (this.background.at(0)?.next().done) this.background.shift();
    while (!this.decided && !this.question && !this.proposed && this.background.length === 0) {
      const { step } = this;
      if (!this.performed) {
        const progress = (this.task ??= this.tester.perform(step)).next();
        if (!progress.done) return;
        this.performed = progress;
      }
      const { value } = this.performed;
      const repeat =
        step.repeatFrom !== undefined &&
        value?.outcome !== 'fail' &&
        goesOn(this.options, this.position.iteration, this.tester.calls, this.firstCall);
      if (repeat === undefined) return;
      const doubt = value?.outcome === 'fail' && this.tester.doubtAbout(step);
      const entry = doubt ? undefined : this.entryFor(step, value, repeat);
      if (entry) {
        if (this.options.proposeOnly) this.proposed = true;
        else this.apply(entry);
        this.options.onEntry?.(entry);
      } else if (value) {
        const seen = value.evidence.seen + (doubt ? `; the line may be to blame: ${doubt}` : '');
        this.question = { step: step.number, evidence: { ...value.evidence, seen } };
        this.options.onQuestion?.(this.question);
      }
    }
  }

  /** Takes a person's entry; `onEntry` does not repeat it. Throws ImpossibleEntry if it cannot follow. */
  accept(entry: RunEntry): void {
    const { step, task, question, proposed } = this;
    this.apply(entry);
    if (entry.type === 'step' && !proposed) this.tester.takeWord(step, entry.result);
    if (entry.type === 'step' && entry.result === 'done' && !question && !proposed && !this.decided) {
      this.background.push(task ?? this.tester.perform(step));
    }
  }

  private get decided(): boolean {
    return this.position.verdict !== null;
  }

  private get step(): TestStep {
    return this.test.steps[(this.position.currentStep ?? 1) - 1];
  }

  private apply(entry: RunEntry): void {
    this.run.apply(entry);
    this.task = undefined;
    this.performed = undefined;
    this.question = undefined;
    this.proposed = false;
    if (this.decided) this.background = [this.tester.windUp()];
    else if (entry.type === 'undo') this.background = [];
  }

  private entryFor(step: TestStep, decision: Decision | undefined, repeat: boolean): StepEntry | undefined {
    const { unattended } = this.options;
    const { allowed } = this.position;
    const entry = {
      type: 'step' as const,
      step: step.number,
      ...(step.repeatFrom !== undefined && { repeat }),
      ...(decision && { evidence: decision.evidence }),
    };
    if (decision?.outcome === 'fail') return { ...entry, result: 'fail' };
    if (decision?.outcome !== 'unobservable')
      return { ...entry, result: step.type === 'stimulus' ? 'done' : 'pass' };
    if (!unattended || decision.looksWrong || !allowed.includes('skipped')) return undefined;
    return { ...entry, result: 'skipped', evidence: { ...decision.evidence, lineOnly: true } };
  }
}
