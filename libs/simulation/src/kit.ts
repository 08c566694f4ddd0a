import type { Action, IfsAnswers, Observation, TestStep } from '#catalog';
import type { Fault } from '#endpoints';
import type { Decision, Judges } from '#judge';
import type { TestCalls } from './test-calls';
import type { Task } from './waiting';

/** The two IFS forms. A kit gets them under the names of its own switches. */
export interface Forms {
  ivs: IfsAnswers;
  psap: IfsAnswers;
}

export interface StationOptions extends Forms {
  /** Whom to call back if no call has given a number. */
  vehicleNumber?: string;
}

/** The statecharts on our side of one test. */
export interface Stations {
  /**
   * Gives a stimulus of ours, or waits until the trace shows a real device's. Undefined: we gave it ourselves. One that
   * cannot be given ends in `needsPerson`.
   */
  give(action: Action, step: TestStep): Task<Decision | undefined>;
  /** Ends every call, and any redialling. */
  hangUp(): void;
}

/** The simulators of one bearer. The words that it knows are its entry in the catalogue's `KIT_VOCABULARIES`. */
export interface Kit {
  faults: readonly Fault[];
  judges: Judges;
  /** Its judges read SIP messages, so a line must put those of every call into the trace. */
  overIms?: boolean;
  /** What the opening messages of an answered call settle, however poor its audio. */
  inSignalling?: readonly Observation['see'][];
  /** Puts our side on the network, set to the test's pre-test conditions. */
  setUp(calls: TestCalls, options: StationOptions): Stations;
}
