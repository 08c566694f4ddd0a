import { BUILT_IN_CATALOGS } from './catalogs';
import { isSame } from './revisions';
import type { TestDescription } from './types';

export type TestOrigin = 'standard' | 'changed' | 'added';

const origins = new WeakMap<TestDescription, TestOrigin>();

/** Worked out from the text, so that no document can claim to be the standard's. */
export function originOf(test: TestDescription): TestOrigin {
  const find = (): TestOrigin => {
    const namesakes = BUILT_IN_CATALOGS.flatMap(({ tests }) => tests.filter(({ id }) => id === test.id));
    if (namesakes.length === 0) return 'added';
    return namesakes.some((namesake) => isSame(namesake, test)) ? 'standard' : 'changed';
  };
  const origin = origins.get(test) ?? find();
  origins.set(test, origin);
  return origin;
}

export const ORIGIN_WORDING: Record<Exclude<TestOrigin, 'standard'>, string> = {
  changed: "Changed by the organiser: not the standard's own text",
  added: "Written by the organiser: not a built-in standard's text",
};
