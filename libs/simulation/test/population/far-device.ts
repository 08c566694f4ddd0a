import type { Action, TestDescription } from '#catalog';
import type { Network, Station } from '#endpoints';
import type { Dice } from './dice';
import { FarAudio, type Surroundings } from './surroundings';

/** A far device whose tester follows the sheet. */
export interface Worked extends Station {
  work(action: Action): void;
}

/** What a far device is given: it is set up for one test, as its tester would. */
export class FarEnd<Fault> {
  readonly calls: FarAudio[] = [];

  constructor(
    readonly network: Network,
    readonly test: TestDescription,
    readonly dice: Dice,
    readonly around: Surroundings,
    readonly fault?: Fault,
  ) {}

  newAudio(): FarAudio {
    this.calls.push(new FarAudio(this.around, this.dice));
    return this.calls[this.calls.length - 1];
  }

  after(seconds: number, run: () => void): void {
    this.network.clock.setTimeout(run, 1000 * seconds);
  }

  asks<T extends Action['do']>(what: T): (Action & { do: T }) | undefined {
    return this.test.steps.find(({ action }) => action?.do === what)?.action as Action & { do: T };
  }
}
