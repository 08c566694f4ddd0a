import type { Prisma, Run } from '../../generated/client';
import type { Tx } from '../../platform/database/database';
import { type EventWithCatalogs, withCatalogs } from '../../setup/catalogs/stored-catalogs';
import { currentSheetInputs, missingAnswers, type SheetInputs, thaw } from './gating';

export const SHEET_SOURCES = {
  event: true,
  devices: {
    include: { device: { include: { company: true, revisions: { orderBy: { number: 'desc' } } } } },
  },
  runs: { orderBy: { attempt: 'asc' } },
} as const satisfies Prisma.SessionInclude;

type Row = Prisma.SessionGetPayload<{ include: typeof SHEET_SOURCES }>;

export type SessionWithSheets<Of extends Row = Row> = Of & {
  event: EventWithCatalogs;
  frozenInputs: SheetInputs | null;
};

/** Adds the catalogues that a row read with `SHEET_SOURCES` names. */
export async function withSheets<Of extends Row>(tx: Tx, row: Of): Promise<SessionWithSheets<Of>> {
  return { ...row, event: await withCatalogs(tx, row.event), frozenInputs: await thaw(tx, row.frozen) };
}

export const loadSession = async (tx: Tx, id: string): Promise<SessionWithSheets> =>
  withSheets(tx, await tx.session.findUniqueOrThrow({ where: { id }, include: SHEET_SOURCES }));

export interface Sheet {
  technology: string;
  /** For the tests that have not begun. */
  catalogHash: string;
  tests: { testId: string; applicable: boolean; missing: string[]; run: Run | null }[];
}

export function sheetInputsNow(session: SessionWithSheets): SheetInputs {
  return currentSheetInputs(
    session.event,
    session.devices.map(({ device }) => device),
  );
}

/** An approved session keeps the sheets that were approved. */
export const sheetInputsOf = (session: SessionWithSheets): SheetInputs =>
  session.frozenInputs ?? sheetInputsNow(session);

/** A sheet for each technology, in the catalogue's order. A test that has run stays, whatever has changed since. */
export function gateSheets(
  session: SessionWithSheets,
  inputs: SheetInputs = sheetInputsOf(session),
): Sheet[] {
  const devices = session.devices.map(({ device }) => device);
  const gated = new Map(
    inputs.catalogs.uses.map((use) => [use, missingAnswers(use.catalog, devices, inputs)]),
  );
  const latest = session.runs.filter((run) => run.latest);
  const technologies = new Set([
    ...inputs.catalogs.technologies,
    ...latest.map((run) => run.technology).sort(),
  ]);
  return [...technologies].flatMap((technology) => {
    const use = inputs.catalogs.forTechnology(technology);
    const missing = use && gated.get(use);
    const runs = new Map(
      latest.filter((run) => run.technology === technology).map((run) => [run.testId, run]),
    );
    const tests = [...new Set([...(missing?.keys() ?? []), ...[...runs.keys()].sort()])].flatMap((testId) => {
      const run = runs.get(testId) ?? null;
      const lacking = missing?.get(testId);
      const inScope =
        !!lacking && inputs.technologies.includes(technology) && inputs.testIds.includes(testId);
      return run || inScope
        ? [{ testId, applicable: inScope && lacking.length === 0, missing: lacking ?? [], run }]
        : [];
    });
    if (tests.length === 0) return [];
    return [{ technology, catalogHash: use?.hash ?? [...runs.values()][0].catalogHash, tests }];
  });
}
