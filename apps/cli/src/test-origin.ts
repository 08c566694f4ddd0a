import type { ORIGIN_WORDING, TestOrigin } from '#catalog';

export type Origin = Exclude<TestOrigin, 'standard'>;

/** In JSON, a test in the standard's own text has no `origin`. */
export const originField = (origin: TestOrigin): { origin?: Origin } =>
  origin === 'standard' ? {} : { origin };

export const markedId = (id: string, origin?: Origin): string => (origin ? `${id} [${origin}]` : id);

/** A line for each mark that the tests carry. */
export const originLegend = (
  tests: readonly { origin?: Origin }[],
  wording: typeof ORIGIN_WORDING,
): string[] =>
  [...new Set(tests.flatMap(({ origin }) => origin ?? []))].map(
    (origin) => `[${origin}] ${wording[origin]}.`,
  );
