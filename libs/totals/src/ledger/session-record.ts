import type { KpiNumber } from '#catalog';
import type { Bearer, KpiSums } from '#kpi';
import type { Countable, Standing } from '../counts';

export const ORIGINS = ['real', 'simulated'] as const;
export type Origin = (typeof ORIGINS)[number];

/** The calls of one pair of devices over one bearer. */
export interface RecordedCalls {
  pair: string;
  /** Absent: in-band. */
  bearer?: 'ims';
  /** Of the KPIs that count any of them. */
  sums: Partial<Record<KpiNumber, KpiSums>>;
}

/** All that public figures take from one version of a session. It is stored, so only add optional fields. */
export interface SessionRecord {
  id: string;
  version: number;
  /** Each of them can read the whole session. */
  companies: string[];
  /** No real device took part. */
  simulatedOnly: boolean;
  progress: { planned: number; done: number };
  /** By test id, a letter for each sheet. */
  tests: Record<Origin, Record<string, string>>;
  calls: Record<Origin, RecordedCalls[]>;
  /** Published before there was a ledger, and changed since. The values are a later version's, and are never shown. */
  lost?: true;
}

const PLAIN: Record<Standing, string> = {
  OK: 'O',
  NO: 'N',
  closedAsNA: 'A',
  OT: 'T',
  running: 'R',
  doesNotApply: 'D',
  notRun: 'U',
};

const MEANINGS: Record<string, Countable> = {
  ...Object.fromEntries(
    Object.entries(PLAIN).map(([standing, letter]) => [letter, { standing: standing as Standing }]),
  ),
  L: { standing: 'OK', lineOnly: true },
  S: { standing: 'OK', skippedChecks: true },
  B: { standing: 'OK', lineOnly: true, skippedChecks: true },
};

export function letterOf({ standing, lineOnly, skippedChecks }: Countable): string {
  if (standing !== 'OK' || !(lineOnly || skippedChecks)) return PLAIN[standing];
  return lineOnly && skippedChecks ? 'B' : lineOnly ? 'L' : 'S';
}

export const callsIn = ({ calls }: SessionRecord, origin: Origin, over: Bearer): RecordedCalls[] =>
  calls[origin].filter(({ bearer = 'in-band' }) => bearer === over);

export const resultsIn = (record: SessionRecord, origin: Origin, testId: string): Countable[] =>
  Array.from(lettersIn(record, origin, testId), (letter) => MEANINGS[letter]);

export const lettersIn = ({ tests }: SessionRecord, origin: Origin, testId: string): string =>
  Object.hasOwn(tests[origin], testId) ? tests[origin][testId] : '';

/** How many of the letters stand for an OK or a NO. */
export function executedIn(letters: string): number {
  let executed = 0;
  for (const letter of letters) if ('ONLSB'.includes(letter)) executed++;
  return executed;
}
