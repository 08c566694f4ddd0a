import type { Countable } from '../counts';
import { type Figure, testFigure } from './figure';
import type { Ledger } from './ledger';
import { type Origin, resultsIn, type SessionRecord } from './session-record';
import { changesBetween, corrects, hides, newcomers } from './steps';

export type Marks = Record<'lineOnly' | 'skippedChecks', number>;

type Group = (result: Countable, record: SessionRecord) => boolean;

const executed = ({ standing }: Countable): boolean => standing === 'OK' || standing === 'NO';

const passes = (mark: keyof Marks): Group[] => [
  (result) => result[mark] === true,
  (result) => result.standing === 'OK' && !result[mark],
];

/** The parts into which a count divides the results, the marked passes first. Only a real device is on a line. */
const DIVISIONS: Record<keyof Marks, Group[]> = {
  skippedChecks: passes('skippedChecks'),
  lineOnly: [
    ...passes('lineOnly'),
    (result, { simulatedOnly }) => executed(result) && simulatedOnly,
    (result, { simulatedOnly }) => executed(result) && !simulatedOnly,
  ],
};

/**
 * A test's marked passes that may be counted in public. A reader knows the passes of each step, so each step is
 * judged alone, and one that a correction has touched counts none.
 */
export function publicMarks(ledger: Ledger, origin: Origin, testId: string): Marks {
  const figure = testFigure(origin, testId);
  const marks = { lineOnly: 0, skippedChecks: 0 };
  for (const records of untouchedSteps(ledger, figure))
    for (const mark of ['lineOnly', 'skippedChecks'] as const) {
      const parts = DIVISIONS[mark].map((group): Figure => ({
        ...figure,
        weightOf: (record) => resultsIn(record, origin, testId).filter((of) => group(of, record)).length,
      }));
      const sizeOf = (part: Figure): number =>
        records.reduce((sum, record) => sum + part.weightOf(record), 0);
      const marked = sizeOf(parts[0]);
      if (marked > 0 && parts.every((part) => sizeOf(part) === 0 || hides(part, records)))
        marks[mark] += marked;
    }
  return marks;
}

function untouchedSteps(ledger: Ledger, figure: Figure): SessionRecord[][] {
  const stops = ledger.stopsOf(figure);
  const steps = stops.map((to, step) => changesBetween(ledger.history, stops[step - 1] ?? 0, to));
  const corrected = new Set(
    steps.flatMap((step) => step.filter((of) => corrects(figure, of)).map(({ id }) => id)),
  );
  return steps.filter((step) => !step.some(({ id }) => corrected.has(id))).map(newcomers);
}
