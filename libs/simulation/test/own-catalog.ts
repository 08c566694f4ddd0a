import { currentCatalog, fullIfs, parseCatalog } from '#catalog';
import { simulateTest } from '#simulation';
import { smallCatalog } from '../../catalog/test/small-catalog';

export const act = (name, more = {}, step = {}) => ({
  type: 'stimulus',
  action: { do: name, ...more },
  ...step,
});
export const see = (name, more = {}, step = {}) => ({
  type: 'verify',
  expects: [{ see: name, ...more }],
  ...step,
});

/** An organiser's document with one test, H-1, and a KPI 5 that can be its grade. */
export function documentOf(steps, test = {}, rest = {}) {
  const small = smallCatalog();
  const numbered = steps.map((step, i) => ({ number: i + 1, side: 'both', text: 'A step.', ...step }));
  const tests = [{ ...small.tests[0], applicability: [], steps: numbered, ...test }];
  return { ...small, tests, kpis: [{ ...currentCatalog.kpis[4], testId: 'H-1' }], ...rest };
}

export const catalogOf = (...parts) => parseCatalog(documentOf(...parts));

export const requestFor = (catalog, settings = {}) => ({
  ...{ catalog, testId: 'H-1', ivs: fullIfs(catalog, 'IVS'), psap: fullIfs(catalog, 'PSAP') },
  ...{ channel: 'g711', calls: 1, parallel: 2, ...settings },
});

export const play = (catalog, settings) => simulateTest(requestFor(catalog, settings));
