import type { KpiNumber } from '#catalog';
import {
  addSums,
  type Bearer,
  BEARERS,
  KPI_DEFINITIONS,
  type KpiOptions,
  type KpiSums,
  resultOfSums,
  valueOfSums,
} from '#kpi';
import { Shares } from '../anonymity';
import { type Counts, noCounts } from '../counts';
import { blurred, type KpiSpread, quartilesOf } from '../kpi-spread';
import { type Figure, kpiFigure, PROGRESS, testFigure } from './figure';
import type { Ledger } from './ledger';
import { type Mapper, mapAtOnce } from './next-round';
import { callsIn, type Origin, ORIGINS, resultsIn, type SessionRecord } from './session-record';
import { changesBetween } from './steps';

export interface PublicKpi extends Pick<KpiSpread, 'quartiles'> {
  sums: KpiSums;
}

/** What is missing is withheld. */
export interface PublicResults {
  /** By test id, without the marked passes. */
  tests: Map<string, Counts>;
  /** Of the in-band calls. */
  kpis: Map<KpiNumber, PublicKpi>;
  imsKpis: Map<KpiNumber, PublicKpi>;
}

const kpisOf = ({ kpis, imsKpis }: PublicResults, bearer: Bearer): Map<KpiNumber, PublicKpi> =>
  bearer === 'ims' ? imsKpis : kpis;

/** The figures that a ledger has made public. */
export interface PublicFigures extends Record<Origin, PublicResults> {
  progress: SessionRecord['progress'];
}

interface Kept<Value> {
  stop: number;
  value: Value;
}

/** Adds up a growing ledger, and works out again only the figures that have moved. */
export class LedgerReader {
  private readonly counts = new Map<string, Kept<{ counts: Counts; lost: number }>>();
  private readonly kpis = new Map<string, Kept<PublicKpi | null>>();

  constructor(private readonly ledger: Ledger) {}

  /** The ledger must not grow meanwhile. */
  async figures(map: Mapper = mapAtOnce): Promise<PublicFigures> {
    const figures: PublicFigures = {
      progress: { planned: 0, done: 0 },
      real: { tests: new Map(), kpis: new Map(), imsKpis: new Map() },
      simulated: { tests: new Map(), kpis: new Map(), imsKpis: new Map() },
    };
    for (const { progress } of this.sessionsIn(PROGRESS) ?? []) {
      figures.progress.planned += progress.planned;
      figures.progress.done += progress.done;
    }
    for (const origin of ORIGINS) {
      await map(this.ledger.testIds[origin], (testId) => {
        const counts = this.test(origin, testId);
        if (counts) figures[origin].tests.set(testId, counts);
      });
      for (const bearer of BEARERS)
        await map(KPI_DEFINITIONS, ({ kpi }) => {
          const value = this.kpi(origin, kpi, bearer);
          if (value) kpisOf(figures[origin], bearer).set(kpi, value);
        });
    }
    return figures;
  }

  private stopOf(figure: Figure): number {
    return this.ledger.stopsOf(figure).at(-1) ?? 0;
  }

  /** Null where the figure cannot be worked out. */
  private sessionsIn(figure: Figure): SessionRecord[] | null {
    const changes = changesBetween(this.ledger.history, 0, this.stopOf(figure));
    const records = changes.flatMap(({ after }) => after ?? []);
    return records.some(({ lost }) => lost) ? null : records;
  }

  private test(origin: Origin, testId: string): Counts | null {
    const figure = testFigure(origin, testId);
    const stop = this.stopOf(figure);
    const kept = this.counts.get(figure.name) ?? { stop: 0, value: { counts: noCounts(), lost: 0 } };
    const { value } = kept;
    const take = (record: SessionRecord | undefined, sign: number): void => {
      if (!record) return;
      if (record.lost) value.lost += sign;
      for (const { standing } of resultsIn(record, origin, testId)) value.counts[standing] += sign;
    };
    for (const { before, after } of changesBetween(this.ledger.history, kept.stop, stop)) {
      take(before, -1);
      take(after, 1);
    }
    this.counts.set(figure.name, { stop, value });
    return stop > 0 && value.lost === 0 ? { ...value.counts } : null;
  }

  private kpi(origin: Origin, kpi: KpiNumber, bearer: Bearer): PublicKpi | null {
    const figure = kpiFigure(origin, kpi, bearer);
    const stop = this.stopOf(figure);
    const kept = this.kpis.get(figure.name);
    if (kept?.stop === stop) return kept.value;
    const value = pooled(this.sessionsIn(figure) ?? [], origin, kpi, bearer);
    this.kpis.set(figure.name, { stop, value });
    return value;
  }
}

function pooled(
  records: readonly SessionRecord[],
  origin: Origin,
  kpi: KpiNumber,
  bearer: Bearer,
): PublicKpi | null {
  const pairs = new Map<string, KpiSums>();
  const ofPairs = new Shares();
  for (const record of records)
    for (const { pair, sums } of callsIn(record, origin, bearer)) {
      const [more, known] = [sums[kpi], pairs.get(pair)];
      if (!more) continue;
      if (!known) ofPairs.addCompanies(record.companies, 1);
      pairs.set(pair, known ? addSums(known, more) : more);
    }
  if (pairs.size === 0) return null;
  const values = Float64Array.from(pairs.values(), (sums) => valueOfSums(kpi, sums) ?? 0);
  return {
    sums: [...pairs.values()].reduce(addSums),
    quartiles: ofPairs.hideEveryCompany() ? quartilesOf(kpi, values) : null,
  };
}

/** A published KPI, graded by today's thresholds. */
export function publicSpread(
  results: PublicResults,
  kpi: KpiNumber,
  options: KpiOptions,
  bearer: Bearer = 'in-band',
): KpiSpread {
  const published = kpisOf(results, bearer).get(kpi);
  if (!published) return { kpi, pooled: null, quartiles: null };
  const { ownSeconds, ...pooled } = resultOfSums(kpi, published.sums, options);
  return {
    kpi,
    pooled: { ...pooled, ...(ownSeconds && { ownSeconds: blurred(ownSeconds) }) },
    quartiles: published.quartiles,
  };
}
