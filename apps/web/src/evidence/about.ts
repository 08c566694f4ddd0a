import type { Technology } from '#contract';
import { dotted } from '../ui/words';

/** The test that a note is about. Empty for the whole session. */
export interface About {
  technology?: Technology | null;
  testId?: string | null;
}

export type TestFilter = { technology?: Technology; testId?: string };

export const isAbout = (note: About, { technology, testId }: TestFilter) =>
  !testId || (note.testId === testId && note.technology === technology);

/** Says which test, unless the whole list is about one. */
export const placeOf = (note: About, filter: TestFilter) =>
  filter.testId ? '' : dotted(note.testId, note.technology);
