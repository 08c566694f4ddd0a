import {
  type CatalogDocument,
  kitAnswers,
  type Observation,
  type TestDescription,
  type TestStep,
  whyStepByHand,
} from '#catalog';
import type { Network } from '#endpoints';
import { all, type Decision, isAboutSeries, needsPerson } from '#judge';
import type { StepResult } from '#test-run';
import type { Kit, StationOptions, Stations } from './kit';
import { kitFor } from './kits';
import { TestCalls, type TestCallsOptions } from './test-calls';
import { decided, type Task } from './waiting';

/** What an MSD says is guarded by its checksum, so no line can change it. */
const ABOUT_CONTENT = ['msd-received', 'msd-decoded', 'msd-flag', 'msd-format'];

export interface TesterOptions extends StationOptions, Omit<TestCallsOptions, 'kpis'> {
  catalog: CatalogDocument;
}

/** Does what a person at the test bed would: has the kit give our side's stimuli, and watches the trace. */
export class Tester {
  readonly calls: TestCalls;
  private readonly stations: Stations;
  private readonly kit: Kit;
  private readonly byHand: (string | null)[];

  constructor(
    private readonly network: Network,
    test: TestDescription,
    private readonly options: TesterOptions,
  ) {
    const { catalog, vehicleNumber } = options;
    // A person can take over a step that the kit does not know, but not its set-up.
    const kit = (this.kit = kitFor(catalog, { ...test, steps: [] }));
    this.byHand = test.steps.map((step) => whyStepByHand(catalog, step));
    this.calls = new TestCalls(network, test, kit.judges, { ...options, kpis: catalog.kpis });
    const [ivs, psap] = [kitAnswers(catalog, 'IVS', options.ivs), kitAnswers(catalog, 'PSAP', options.psap)];
    this.stations = kit.setUp(this.calls, { ivs, psap, vehicleNumber });
  }

  /** Undefined: a stimulus that we gave ourselves. */
  *perform(step: TestStep): Task<Decision | undefined> {
    const { action, expects = [] } = step;
    const byHand = this.byHand[step.number - 1];
    if (!byHand && step.type !== 'stimulus') return yield* this.observe(expects);
    let decision: Decision | undefined;
    if (byHand || !action) decision = needsPerson(step.text, byHand ?? 'it has no action');
    else if (action.do !== 'repeat' && action.do !== 'next-call')
      decision = yield* this.stations.give(action, step);
    // Whatever the step that closes a loop does, the next round must not be judged on this one's calls.
    if (step.repeatFrom !== undefined || action?.do === 'repeat') yield* this.calls.endRound(this.windUp());
    return decision;
  }

  /** A person has answered a step. That tells us what the line could not: that it was done, or that someone spoke. */
  takeWord({ action, expects = [] }: TestStep, result: StepResult): void {
    const { focus } = this.calls;
    const aboutSpeech = expects.some(({ see }) => see === 'speech' || see === 'voice-path');
    const stimulus = result === 'done' ? action?.do : aboutSpeech ? 'talk' : undefined;
    if (stimulus) focus.vouched = [...new Set([...(focus.vouched ?? []), stimulus])];
  }

  /** Why a failure of this step may not be the far device's. */
  doubtAbout({ expects = [] }: TestStep): string | undefined {
    const { calls } = this;
    if (!this.options.doubt || (expects.length > 0 && expects.every(isAboutSeries))) return undefined;
    const inSignalling =
      expects.length > 0 && expects.every(({ see }) => this.kit.inSignalling?.includes(see));
    if (inSignalling && calls.current.length === calls.focus.lines) return undefined;
    const aboutContent = expects.length > 0 && expects.every(({ see }) => ABOUT_CONTENT.includes(see));
    if (aboutContent && calls.judge({ see: 'msd-received' }).outcome === 'pass') return undefined;
    return this.options.doubt(this.network.trace.calls.slice(calls.focus.firstCall));
  }

  /** Ends the calls of this round, or of the test. */
  *windUp(): Task {
    yield* this.calls.linger();
    // A real IVS may have begun the next round already.
    const { current } = this.calls;
    const over = current.length > 0 && current.every(({ endedAt }) => endedAt !== null);
    if (!over || this.network.trace.simulated.includes('IVS')) this.stations.hangUp();
  }

  private *observe(expects: readonly Observation[]): Task<Decision> {
    const { calls } = this;
    if (!expects.some(isAboutSeries)) return yield* decided(() => calls.judge(...expects));
    yield* calls.log.record();
    return yield* decided(() =>
      all(expects, (what) => (isAboutSeries(what) ? calls.log.judge(what) : calls.judge(what))),
    );
  }
}
