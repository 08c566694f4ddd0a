import type { KpiNumber } from '#catalog';
import { kpiFigure, PROGRESS, testFigure } from './figure';
import type { Ledger, Round } from './ledger';
import type { Origin, SessionRecord } from './session-record';
import { lastStepHides } from './steps';

/** An anonymous report that was signed before there was a ledger. */
export interface EarlierReport {
  /** Those that it counts: the version that each had then, and the session as it is now. */
  sessions: { version: number; now: SessionRecord }[];
  /** The figures that it shows. */
  tests: { origin: Origin; testId: string }[];
  kpis: { origin: Origin; kpi: KpiNumber }[];
}

/** The round that says what such a report made public, whether or not that could be published today. */
export function roundOfEarlierReport(ledger: Ledger, { sessions, tests, kpis }: EarlierReport): Round | null {
  const shown = [
    ...tests.map(({ origin, testId }) => testFigure(origin, testId)),
    ...kpis.map(({ origin, kpi }) => kpiFigure(origin, kpi)),
  ];
  if (shown.length === 0) return null;
  const counted = new Set(sessions.map(({ now }) => now.id));
  const round = {
    entered: sessions
      .filter(({ version, now }) => ledger.sessions.get(now.id)?.version !== version)
      .map(({ version, now }): SessionRecord =>
        now.version === version ? now : { ...now, version, lost: true },
      ),
    left: [...ledger.sessions.keys()].filter((id) => !counted.has(id)),
  };
  const history = [...ledger.history, ledger.changesOf(round)];
  if (lastStepHides(PROGRESS, history, [...ledger.stopsOf(PROGRESS), history.length])) shown.push(PROGRESS);
  return { ...round, stops: Object.fromEntries(shown.map(({ name }) => [name, history.length])) };
}
