import type { KpiNumber, Observation, TestDescription } from '#catalog';
import { toMilliseconds, type Trace } from '#endpoints';
import {
  type CallKind,
  type CallRecord,
  computeKpis,
  computeParallelCalls,
  formatKpiValue,
  type KpiOptions,
  type MsdOutcome,
  type OwnSeconds,
  passesWith,
} from '#kpi';
import type { Bearer } from './bearer';
import { answeredCalls, type CallView, PATIENCE } from './call-view';
import { msdDecoded, msdIdentical } from './content';
import { answered } from './dialling';
import {
  count,
  type Decision,
  fail,
  type Focus,
  type Judgement,
  pass,
  seconds,
  unobservable,
} from './judgement';
import { twoWaySpeech, voiceOpenedAt } from './speech';

type Undecided = 'pending' | 'unobservable';

export interface JudgedRecord extends CallRecord {
  /** With a real device: the blocked time without our own delays, had people spoken the moment they could. */
  leastBlockedSeconds?: number;
}

function msdOutcome(bearer: Bearer, view: CallView, kind: CallKind): MsdOutcome | Undecided {
  const received = bearer.msdReceived(view).outcome;
  if (received === 'fail') return bearer.transferExcuse(view) ? 'unobservable' : 'none';
  if (received !== 'pass') return received;
  const isSecondOfEcall = kind === 'resend' && view.call.from === 'IVS';
  const decoded = msdDecoded(bearer, view, isSecondOfEcall ? 2 : undefined).outcome;
  if (decoded === 'fail' || msdIdentical(bearer, view).outcome === 'fail') return 'faulty';
  if (decoded !== 'pass') return decoded;
  // The success rates ask for a transfer that is completed.
  const completed = bearer.acknowledged(view).outcome;
  return completed === 'pass' ? 'ok' : completed === 'fail' ? 'faulty' : completed;
}

/** The IVS's signal passes our jitter buffer once on its way to us. The PSAP's request and then its voice pass it twice. */
function ownSeconds(bearer: Bearer, view: CallView): OwnSeconds {
  const isPsap = view.simulated('PSAP');
  return {
    acknowledgements: isPsap ? bearer.acknowledging(view).seconds : 0,
    jitterBuffer: (isPsap ? 1 : 2) * (view.call.jitterSeconds ?? 0),
  };
}

function blocking(
  bearer: Bearer,
  view: CallView,
): Pick<JudgedRecord, 'blockedSeconds' | 'ownSeconds' | 'leastBlockedSeconds'> {
  // At a real PSAP parallel calls wait for an operator, and that is not the MSD's doing.
  if (bearer.leavesVoiceFree || (view.focus.lines > 1 && !view.simulated('PSAP')))
    return { blockedSeconds: null };
  const openedAt = voiceOpenedAt(bearer, view);
  const blockedSeconds = toMilliseconds((openedAt ?? view.call.endedAt ?? view.now) - view.answeredAt);
  const own = ownSeconds(bearer, view);
  const freeAt = openedAt === undefined ? undefined : bearer.freedAt(view);
  if (!view.hasRealSide || freeAt === undefined) return { blockedSeconds, ownSeconds: own };
  const ours = own.jitterBuffer + (view.simulated('PSAP') ? bearer.acknowledging(view).spare : 0);
  return { blockedSeconds, ownSeconds: own, leastBlockedSeconds: freeAt - view.answeredAt - ours };
}

function recordOf(
  bearer: Bearer,
  view: CallView,
  kind: CallKind,
  speechSeconds: number | undefined | null,
): JudgedRecord | Undecided {
  const msd = kind === 'callback' ? null : msdOutcome(bearer, view, kind);
  const voice =
    speechSeconds === null ? unaskedVoice(bearer, view) : twoWaySpeech(bearer, view, speechSeconds).outcome;
  if (msd === 'pending' || voice === 'pending') return 'pending';
  if (msd === 'unobservable' || voice === 'unobservable') return 'unobservable';
  const isEcall = kind === 'ecall';
  const [deliveredAt, { answeredAt }] = [bearer.deliveredAt(view), view];
  return {
    kind,
    established: true,
    voice: voice === 'pass',
    msd,
    ...(isEcall && voice !== 'untried' ? blocking(bearer, view) : { blockedSeconds: null }),
    ...(isEcall && voice === 'untried' && { voiceUntried: true }),
    msdSeconds:
      isEcall && deliveredAt !== undefined ? toMilliseconds(Math.max(0, deliveredAt - answeredAt)) : null,
  };
}

/** Where no step has people speak, silence from a real device says nothing about it. */
function unaskedVoice(bearer: Bearer, view: CallView): Judgement['outcome'] | 'untried' {
  if (!view.hasRealSide) return twoWaySpeech(bearer, view).outcome;
  if (voiceOpenedAt(bearer, view) !== undefined) return 'pass';
  const transferDone = bearer.freedAt(view) ?? bearer.transferDeadline(view);
  return view.isPast(transferDone + PATIENCE) ? 'untried' : 'pending';
}

export function recordCalls(
  bearer: Bearer,
  trace: Trace,
  focus: Focus,
  kind: CallKind,
  speechSeconds?: number | null,
): JudgedRecord[] | Undecided {
  if (answered(trace, focus).outcome === 'pending') return 'pending';
  const records = answeredCalls(trace, focus).map((view) => recordOf(bearer, view, kind, speechSeconds));
  if (records.includes('pending')) return 'pending';
  if (records.includes('unobservable')) return 'unobservable';
  const failed = (): CallRecord => ({
    kind,
    established: false,
    voice: false,
    msd: null,
    blockedSeconds: null,
  });
  return [...(records as JudgedRecord[]), ...Array.from({ length: focus.lines - records.length }, failed)];
}

const SERIES = ['all-voice', 'all-msds', 'mean-msd-time', 'kpi-grade'] as const;
export type SeriesObservation = Observation & { see: (typeof SERIES)[number] };

export const isAboutSeries = (observation: Observation): observation is SeriesObservation =>
  SERIES.some((see) => see === observation.see);

/** A catalogue's thresholds, and the worst grade that passes its test. */
export type GradeRules = Pick<KpiOptions, 'definitions'> & Pick<TestDescription, 'leastGrade'>;

function graded(records: readonly JudgedRecord[], kpi: KpiNumber | undefined, rules: GradeRules): Decision {
  const expected = `KPI ${kpi} of grade ${rules.leastGrade ?? 'Basic'} or better`;
  const resultOf = (calls: readonly CallRecord[]) =>
    computeKpis(calls, { definitions: rules.definitions }).find((result) => result.kpi === kpi);
  const result = resultOf(records);
  if (!result?.grade) return fail(expected, 'no call counts towards it');
  const seen = `${formatKpiValue(result)} over ${count(result.n, 'call')}: ${result.grade}`;
  if (passesWith(rules, result.grade)) return pass(expected, seen);
  const atBest = resultOf(
    records.map((record) => ({
      ...record,
      blockedSeconds: record.leastBlockedSeconds ?? record.blockedSeconds,
    })),
  );
  if (!atBest?.grade || !passesWith(rules, atBest.grade)) return fail(expected, seen);
  const ours = `it would be ${formatKpiValue(atBest)} without our own delays and the wait for someone to speak`;
  return unobservable(expected, `${seen}, but ${ours}`);
}

/** Answers a check that closes a series. */
export function judgeSeries(
  { see }: SeriesObservation,
  records: readonly JudgedRecord[],
  kpi?: KpiNumber,
  rules: GradeRules = {},
): Decision {
  if (see === 'kpi-grade') return graded(records, kpi, rules);
  const { voice, msd, meanMsdSeconds, timedMsds } = computeParallelCalls(records);
  if (see === 'mean-msd-time') {
    const expected = 'a mean time from the answer to the MSD';
    return meanMsdSeconds === null
      ? fail(expected, 'no MSD arrived correctly')
      : pass(expected, `${seconds(meanMsdSeconds)} over ${count(timedMsds, 'MSD')}`);
  }
  const [{ successes, n }, what] = see === 'all-voice' ? [voice, 'two-way speech'] : [msd, 'a correct MSD'];
  return (n > 0 && successes === n ? pass : fail)(`${what} in every call`, `${successes} of ${n} calls`);
}
