import { technology as technologies } from '#contract';
import type { Prisma, Run, Technology } from '../../generated/client';
import { type Basis, currentBasis, missingAnswers } from './gating';

export const SHEET_SOURCES = {
  event: true,
  devices: {
    include: { device: { include: { company: true, revisions: { orderBy: { number: 'desc' } } } } },
  },
  runs: { orderBy: { attempt: 'asc' } },
} as const satisfies Prisma.SessionInclude;

export type SessionWithSheets = Prisma.SessionGetPayload<{ include: typeof SHEET_SOURCES }>;

export interface Sheet {
  technology: Technology;
  tests: { testId: string; applicable: boolean; missing: string[]; run: Run | null }[];
}

export function basisNow(session: SessionWithSheets): Basis {
  return currentBasis(
    session.event,
    session.devices.map(({ device }) => device),
  );
}

/** An approved session keeps the sheets that were approved. */
export const basisOf = (session: SessionWithSheets): Basis =>
  (session.frozen as Basis | null) ?? basisNow(session);

/** A sheet for each technology, basic tests first. A test that has run stays, whatever has changed since. */
export function gateSheets(session: SessionWithSheets, basis: Basis = basisOf(session)): Sheet[] {
  const missing = missingAnswers(
    session.event,
    session.devices.map(({ device }) => device),
    basis,
  );
  return technologies.options.flatMap((technology) => {
    const tests = [...missing].flatMap(([testId, lacking]) => {
      const run =
        session.runs.find((of) => of.latest && of.technology === technology && of.testId === testId) ?? null;
      const inScope = basis.technologies.includes(technology) && basis.testIds.includes(testId);
      return run || inScope
        ? [{ testId, applicable: inScope && lacking.length === 0, missing: lacking, run }]
        : [];
    });
    return tests.length > 0 ? [{ technology, tests }] : [];
  });
}
