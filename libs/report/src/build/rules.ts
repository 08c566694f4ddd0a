import { canonicalJson, type Catalog, isSame, type KpiDefinition } from '#catalog';
import { type Bearer, kpisOver, type ThresholdSet } from '#kpi';
import type { Rules } from '../model/common';
import type { EventInput, RulesPeriod, RunInput, SessionInput } from './input';
import { asDocument, firstOfEach, frozenAt, runsOf } from './sources';

const RULES_DIFFER =
  'The timers, thresholds or scope changed while these results were recorded. Each set of rules that was in force is given, with a number.';
const TIMERS_DIFFER =
  "The timers were not the same in every session. Those given are the newest, and each session's report has its own.";
const SCOPE_MOVED =
  'The scope was changed after results had been recorded. Every test that ran is reported; which others are listed follows the later scope.';

type Unnumbered = Omit<Rules, 'number'>;

/** Rules under which something was recorded. */
interface InForce {
  period: RulesPeriod;
  rules: Unnumbered;
  /** The same for rules that say the same. */
  key: string;
}

/** The timers, thresholds and scope that were in force when a report's results were recorded. */
export class ReportRules {
  /** Those of the newest result. */
  readonly timers: Record<string, number>;
  /** What grades the KPIs: the thresholds under which the newest calls were recorded. */
  readonly grading: { thresholds: readonly ThresholdSet[]; catalogs: Catalog[] };

  private readonly periods: readonly RulesPeriod[];
  private readonly known = new Map<string, InForce>();
  private readonly bySession: Map<SessionInput, InForce[]>;
  /** Each set once, oldest first. */
  private readonly distinct: InForce[];
  private readonly ofCalls: InForce[];

  /** @param sessions The newest first. */
  constructor(event: EventInput, sessions: readonly SessionInput[]) {
    this.periods = event.periods ?? [
      { until: null, timers: event.timers, thresholds: event.thresholds ?? [] },
    ];
    this.bySession = new Map(sessions.map((session) => [session, this.recordedUnder(session)]));
    const oldestFirst = (all: InForce[]): InForce[] =>
      all.toReversed().sort((a, b) => this.periods.indexOf(a.period) - this.periods.indexOf(b.period));
    const all = oldestFirst([...this.bySession.values()].flat());
    this.distinct = firstOfEach(all, ({ key }) => key);
    this.timers = all.at(-1)?.rules.timers ?? event.timers;
    this.ofCalls = oldestFirst(sessions.flatMap((session) => this.callsUnder(session)));

    const period = this.ofCalls.at(-1)?.period;
    const called = new Set(sessions.flatMap(({ calls }) => calls.map(({ technology }) => technology)));
    this.grading = {
      thresholds: period?.thresholds ?? [],
      catalogs: (period?.scope?.catalogs ?? [])
        .filter(({ technologies }) => technologies.some((id) => called.has(id)))
        .map(({ catalog }) => catalog),
    };
  }

  /** Empty where all is assumed, so that such a report keeps the hash that it was signed with. */
  get sets(): Rules[] {
    if (this.distinct.every(({ period }) => !period.scope)) return [];
    return this.distinct.map(({ rules }, index) => ({ number: index + 1, ...rules }));
  }

  get statements(): string[] {
    if (this.sets.length === 0)
      return this.distinct.some(({ rules }) => !isSame(rules.timers, this.timers)) ? [TIMERS_DIFFER] : [];
    const newest = this.ofCalls.at(-1);
    const regraded = this.ofCalls.some(({ rules }) => !isSame(rules.thresholds, newest?.rules.thresholds));
    const scopeMoved = [...this.bySession].some(([session, used]) => {
      const { scope } = this.atApproval(session).rules;
      return used.some(({ rules }) => rules.scope && !isSame(rules.scope, scope));
    });
    return [
      ...(this.distinct.length > 1 ? [RULES_DIFFER] : []),
      ...(newest && regraded
        ? [
            `The calls were recorded under different thresholds. All are graded by rules ${this.numberOf(newest)}.`,
          ]
        : []),
      ...(scopeMoved ? [SCOPE_MOVED] : []),
    ];
  }

  /** The field by which a run names its rules. */
  ofRun(session: SessionInput, run: RunInput): { rules?: number[] } {
    return this.reference(this.runUnder(session, run));
  }

  ofSession(session: SessionInput): { rules?: number[] } {
    return this.reference(this.bySession.get(session) ?? []);
  }

  private reference(used: readonly InForce[]): { rules?: number[] } {
    if (used.length === 0 || this.distinct.length < 2 || this.distinct.every(({ period }) => !period.scope))
      return {};
    return { rules: [...new Set(used.map((of) => this.numberOf(of)))].sort((a, b) => a - b) };
  }

  private numberOf({ key }: InForce): number {
    return this.distinct.findIndex((of) => of.key === key) + 1;
  }

  private recordedUnder(session: SessionInput): InForce[] {
    const used = new Set([
      ...runsOf(session).flatMap((run) => this.runUnder(session, run)),
      ...this.callsUnder(session),
    ]);
    return used.size > 0 ? [...used] : [this.atApproval(session)];
  }

  private runUnder(session: SessionInput, { log, simulator }: RunInput): InForce[] {
    const standing: string[] = [];
    for (const { entry, at } of log) {
      if (entry.type === 'undo') standing.pop();
      else standing.push(at);
    }
    // A simulator writes its rows when it has finished, but keeps the timers that it began with.
    return this.periodsAt(standing).map((period) =>
      this.inForce(session, period, period.scope && simulator?.timers),
    );
  }

  private callsUnder(session: SessionInput): InForce[] {
    if (session.calls.length === 0) return [];
    if (!session.callTimes?.length) return [this.atApproval(session)];
    return this.periodsAt(session.callTimes).map((period) => this.inForce(session, period));
  }

  private atApproval(session: SessionInput): InForce {
    const at = frozenAt(session);
    return this.inForce(
      session,
      this.periods.find(({ until }) => until === null || at < Date.parse(until))!,
    );
  }

  private periodsAt(times: readonly string[]): RulesPeriod[] {
    return [...new Set(times.map((at) => this.periods.find(({ until }) => until === null || at < until)!))];
  }

  private inForce(session: SessionInput, period: RulesPeriod, own?: Record<string, number>): InForce {
    // Where changes were not kept, an approval of that time has the best word on the timers.
    const frozen = !period.scope && (period.until === null || frozenAt(session) < Date.parse(period.until));
    const other = frozen ? session.timers : own;
    const id = `${this.periods.indexOf(period)} ${JSON.stringify(other)}`;
    if (!this.known.has(id)) {
      const timers = frozen ? (other ?? period.timers) : { ...period.timers, ...other };
      const rules = { timers, thresholds: thresholdsOf(period), scope: scopeOf(period) };
      this.known.set(id, { period, rules, key: canonicalJson(rules) });
    }
    return this.known.get(id)!;
  }
}

export const kpisIn = (catalogs: readonly Catalog[], bearer: Bearer): readonly KpiDefinition[] =>
  kpisOver(bearer, catalogs.map(asDocument));

function thresholdsOf({ thresholds, scope }: RulesPeriod): Rules['thresholds'] {
  const catalogs = scope?.catalogs.map(({ catalog }) => catalog) ?? [];
  const defined = kpisIn(catalogs, 'in-band');
  const overIms = kpisIn(catalogs, 'ims').filter(
    (own) => !defined.some(({ kpi, thresholds }) => kpi === own.kpi && isSame(thresholds, own.thresholds)),
  );
  return [
    ...defined.map(({ kpi, thresholds }) => ({ set: null, kpi, ...thresholds })),
    ...overIms.map(({ kpi, thresholds }) => ({ set: null, kpi, bearer: 'ims' as const, ...thresholds })),
    ...thresholds.flatMap(({ name, kpis }) =>
      ([1, 2, 3, 4, 5] as const).flatMap((kpi) => (kpis[kpi] ? { set: name, kpi, ...kpis[kpi] } : [])),
    ),
  ];
}

function scopeOf({ scope }: RulesPeriod): Rules['scope'] {
  if (!scope) return null;
  const all = scope.catalogs.flatMap(({ catalog }) => catalog.tests.map(({ id }) => id));
  return {
    technologies: scope.technologies.toSorted(),
    tests: all.filter((id) => scope.testIds.includes(id)),
    testsLeftOut: all.filter((id) => !scope.testIds.includes(id)),
  };
}
