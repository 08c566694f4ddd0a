import type { CatalogDocument } from '#catalog';
import type { CallInput, RunInput, SessionInput, TestInput } from '#report';
import type { RunEntry } from '#test-run';

export type StoredRun = Omit<RunInput, 'log' | 'catalog'> & { id: string; catalogHash: string };

export type StoredSession = Omit<SessionInput, 'calls' | 'sheets'> & {
  sheets: {
    technology: string;
    catalogHash: string;
    tests: (Omit<TestInput, 'runs'> & { runs: StoredRun[] })[];
  }[];
};

/** Text and typed arrays cross to a thread far faster than a million small objects. */
export interface PackedSession {
  /** A StoredSession as JSON. */
  text: string;
  /** As JSON, by the run's id. */
  logs: Map<string, string>;
  calls: CallInput[];
}

export type EntryReader = (row: RunInput['log'][number]) => RunEntry;

export function unpack(
  { text, logs, calls }: PackedSession,
  catalogs: ReadonlyMap<string, CatalogDocument>,
  read: EntryReader,
): SessionInput {
  const session = JSON.parse(text) as StoredSession;
  const withLog = (run: StoredRun): RunInput => ({
    ...run,
    catalog: catalogs.get(run.catalogHash),
    log: (JSON.parse(logs.get(run.id)!) as RunInput['log']).map((row) => ({ ...row, entry: read(row) })),
  });
  return {
    ...session,
    calls,
    sheets: session.sheets.map(({ technology, catalogHash, tests }) => ({
      technology,
      catalog: catalogs.get(catalogHash),
      tests: tests.map((test) => ({ ...test, runs: test.runs.map(withLog) })),
    })),
  };
}
