import type { KpiNumber } from '#catalog';
import { countsFor, KPI_DEFINITIONS, succeededFor } from './definitions';
import { billionths, checkThresholds, durationSample, gradings } from './grading';
import { meanInterval, percentage, rate } from './statistics';
import { type KpiSums, resultOfSums } from './sums';
import type { CallRecord, KpiOptions, KpiResult, OwnTotals, ParallelCallResult } from './types';

const RATE_KPIS = [1, 2, 3, 4] as const;

/** Takes calls one at a time, and keeps only counts and the blocked times: 8 bytes a call. */
export class KpiAccumulator {
  private readonly rates = RATE_KPIS.map((kpi) => ({ kpi, successes: 0, n: 0 }));
  private readonly blocked: number[] = [];
  private readonly included: KpiAccumulator[] = [];
  private timed = 0;
  private blockedTotal = 0n;
  private readonly own = { n: 0, acknowledgements: 0n, jitterBuffer: 0n };
  private initiated = 0;
  private withVoice = 0;
  private voiceUntried = 0;
  private timedMsds = 0;
  private msdTotal = 0n;

  add(call: CallRecord): this {
    const { blockedSeconds, msdSeconds, ownSeconds } = call;
    const listed = (seconds?: number | null): number[] => (typeof seconds === 'number' ? [seconds] : []);
    const own = ownSeconds && typeof blockedSeconds === 'number' ? { ...ownSeconds, n: 1 } : undefined;
    return this.addAlike(call, 1, listed(blockedSeconds), listed(msdSeconds), own);
  }

  /** Takes `count` calls that differ only in their times, as a database groups them, and the times that were measured. */
  addAlike(
    outcome: Omit<CallRecord, 'blockedSeconds' | 'msdSeconds'>,
    count: number,
    blockedSeconds: ArrayLike<number>,
    msdSeconds: ArrayLike<number>,
    own?: OwnTotals,
  ): this {
    const { kind, established, voice, voiceUntried, msd } = outcome;
    const call = { kind, established, voice, voiceUntried, msd, blockedSeconds: 0 };
    for (const tally of this.rates) {
      const succeeded = succeededFor(tally.kpi, call);
      if (succeeded !== null) tally.n += count;
      if (succeeded) tally.successes += count;
    }
    if (countsFor(5, call)) {
      for (let i = 0; i < blockedSeconds.length; i++) this.blocked.push(blockedSeconds[i]);
      this.timed += blockedSeconds.length;
      this.blockedTotal += totalBillionths(blockedSeconds);
      if (own) this.addOwn(own.n, billionths(own.acknowledgements), billionths(own.jitterBuffer));
    }
    if (kind !== 'ecall') return this;
    this.initiated += count;
    if (voiceUntried) this.voiceUntried += count;
    if (established && voice) this.withVoice += count;
    if (succeededFor(3, call)) {
      this.timedMsds += msdSeconds.length;
      this.msdTotal += totalBillionths(msdSeconds);
    }
    return this;
  }

  /** Takes all the calls of another, which must take no more afterwards: its times are shared, not copied. */
  include(other: KpiAccumulator): this {
    other.rates.forEach(({ successes, n }, index) => {
      this.rates[index].successes += successes;
      this.rates[index].n += n;
    });
    this.included.push(other);
    this.timed += other.timed;
    this.blockedTotal += other.blockedTotal;
    this.addOwn(other.own.n, other.own.acknowledgements, other.own.jitterBuffer);
    this.initiated += other.initiated;
    this.withVoice += other.withVoice;
    this.voiceUntried += other.voiceUntried;
    this.timedMsds += other.timedMsds;
    this.msdTotal += other.msdTotal;
    return this;
  }

  /** KPI 1 to 5, in order. */
  results(options: KpiOptions = {}): KpiResult[] {
    options.thresholds?.forEach(checkThresholds);
    return KPI_DEFINITIONS.map(({ kpi }) => this.graded(kpi, options));
  }

  result(kpi: KpiNumber, options: KpiOptions = {}): KpiResult {
    options.thresholds?.forEach(checkThresholds);
    return this.graded(kpi, options);
  }

  private graded(kpi: KpiNumber, options: KpiOptions): KpiResult {
    if (kpi === 5) return this.blocking(options);
    const sums = this.sums(kpi);
    return {
      ...resultOfSums(kpi, sums, options),
      ...(kpi === 1 && { byInitiated: rate(sums.total, this.initiated - this.voiceUntried) }),
    };
  }

  /** A KPI's value alone, which costs far less than its grade and interval. */
  value(kpi: KpiNumber): number | null {
    if (kpi === 5) return meanSeconds(this.blockedTotal, this.timed);
    const { successes, n } = this.rates[kpi - 1];
    return percentage(successes, n);
  }

  /** How many of the calls a KPI counts. */
  count(kpi: KpiNumber): number {
    return kpi === 5 ? this.timed : this.rates[kpi - 1].n;
  }

  sums(kpi: KpiNumber): KpiSums {
    if (kpi !== 5) return { n: this.rates[kpi - 1].n, total: this.rates[kpi - 1].successes };
    const { n, acknowledgements, jitterBuffer } = this.own;
    const seconds = (total: bigint): number => Number(total) / 1e9;
    return {
      n: this.timed,
      total: Number(this.blockedTotal),
      squares: this.sortedTimes().reduce((sum, time) => sum + time ** 2, 0),
      ...(n > 0 && {
        own: { n, acknowledgements: seconds(acknowledgements), jitterBuffer: seconds(jitterBuffer) },
      }),
    };
  }

  parallelCalls(): ParallelCallResult {
    return {
      voice: rate(this.withVoice, this.initiated),
      msd: rate(this.rates[2].successes, this.initiated),
      meanMsdSeconds: meanSeconds(this.msdTotal, this.timedMsds),
      timedMsds: this.timedMsds,
    };
  }

  private addOwn(n: number, acknowledgements: bigint, jitterBuffer: bigint): void {
    this.own.n += n;
    this.own.acknowledgements += acknowledgements;
    this.own.jitterBuffer += jitterBuffer;
  }

  private ownMeans(): KpiResult['ownSeconds'] {
    const { n, acknowledgements, jitterBuffer } = this.own;
    return {
      n,
      acknowledgements: meanSeconds(acknowledgements, n) ?? 0,
      jitterBuffer: meanSeconds(jitterBuffer, n) ?? 0,
    };
  }

  private copyTimes(times: Float64Array, offset: number): number {
    times.set(this.blocked, offset);
    return this.included.reduce((next, other) => other.copyTimes(times, next), offset + this.blocked.length);
  }

  private sortedTimes(): Float64Array {
    const times = new Float64Array(this.timed);
    this.copyTimes(times, 0);
    return times.sort();
  }

  private blocking(options: KpiOptions): KpiResult {
    const n = this.timed;
    const times = this.sortedTimes();
    const value = this.value(5);
    const mean = value ?? 0;
    const moments = { n, mean, squares: times.reduce((sum, time) => sum + (time - mean) ** 2, 0) };
    const median =
      n === 0 ? null : meanSeconds(billionths(times[(n - 1) >> 1]) + billionths(times[n >> 1]), 2);
    return {
      kpi: 5,
      value,
      unit: 's',
      n,
      ...gradings(5, durationSample(this.blockedTotal, moments, median ?? 0), options),
      counts: null,
      interval: meanInterval(moments),
      spread: {
        median,
        // By nearest rank, so that it is the time of a real call.
        p95: times.at(Math.ceil((95 * n) / 100) - 1) ?? null,
        max: times.at(-1) ?? null,
        unmeasured: this.rates[0].n - n,
      },
      ...(this.own.n > 0 && { ownSeconds: this.ownMeans() }),
    };
  }
}

/** Adds in doubles for as long as they are exact, which is far quicker than in bigints. */
function totalBillionths(seconds: ArrayLike<number>): bigint {
  let total = 0n;
  let part = 0;
  for (let i = 0; i < seconds.length; i++) {
    part += Math.round(seconds[i] * 1e9);
    if (part < 2 ** 52) continue;
    total += BigInt(part);
    part = 0;
  }
  return total + BigInt(part);
}

const meanSeconds = (total: bigint, n: number): number | null => (n === 0 ? null : Number(total) / (n * 1e9));

function accumulate(calls: Iterable<CallRecord>): KpiAccumulator {
  const accumulator = new KpiAccumulator();
  for (const call of calls) accumulator.add(call);
  return accumulator;
}

/** KPI 1 to 5, in order. To pool sessions, pass all their calls: percentages cannot be averaged. */
export function computeKpis(calls: Iterable<CallRecord>, options?: KpiOptions): KpiResult[] {
  return accumulate(calls).results(options);
}

/** The rates and mean MSD time of a series of parallel calls. */
export function computeParallelCalls(calls: Iterable<CallRecord>): ParallelCallResult {
  return accumulate(calls).parallelCalls();
}
