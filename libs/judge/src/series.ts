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
import { answeredCalls, type CallView, PATIENCE } from './call-view';
import { tablesExcuse } from './coding-profile';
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
import { acknowledged, msdReceived } from './transfer';

type Undecided = 'pending' | 'unobservable';

export interface JudgedRecord extends CallRecord {
  /** With a real device: the blocked time without our own delays, had people spoken the moment they could. */
  leastBlockedSeconds?: number;
}

/** Five acknowledgements, the fewest that TS 26.267 7.1 allows. */
const LEAST_ACK_SECONDS = 2;

function msdOutcome(view: CallView, kind: CallKind): MsdOutcome | Undecided {
  const received = msdReceived(view).outcome;
  if (received === 'fail') return tablesExcuse(view) ? 'unobservable' : 'none';
  if (received !== 'pass') return received;
  const isSecondOfEcall = kind === 'resend' && view.call.from === 'IVS';
  const decoded = msdDecoded(view, isSecondOfEcall ? 2 : undefined).outcome;
  if (decoded === 'fail' || msdIdentical(view).outcome === 'fail') return 'faulty';
  if (decoded !== 'pass') return decoded;
  // The success rates ask for a transfer that is completed.
  const completed = acknowledged(view).outcome;
  return completed === 'pass' ? 'ok' : completed === 'fail' ? 'faulty' : completed;
}

/** The IVS's signal passes our jitter buffer once on its way to us. START and then the operator's voice do so twice. */
function ownSeconds(view: CallView): OwnSeconds {
  const { acks, call } = view;
  const isPsap = view.simulated('PSAP');
  return {
    acknowledgements: isPsap && acks.length > 0 ? toMilliseconds(acks[acks.length - 1].end - acks[0].at) : 0,
    jitterBuffer: (isPsap ? 1 : 2) * (call.jitterSeconds ?? 0),
  };
}

function blocking(
  view: CallView,
): Pick<JudgedRecord, 'blockedSeconds' | 'ownSeconds' | 'leastBlockedSeconds'> {
  // At a real PSAP parallel calls wait for an operator, and that is not the MSD's doing.
  if (view.focus.lines > 1 && !view.simulated('PSAP')) return { blockedSeconds: null };
  const openedAt = voiceOpenedAt(view);
  const blockedSeconds = toMilliseconds((openedAt ?? view.call.endedAt ?? view.now) - view.answeredAt);
  const own = ownSeconds(view);
  const freeAt = openedAt === undefined ? undefined : view.acks.at(-1)?.end;
  if (!view.hasRealSide || freeAt === undefined) return { blockedSeconds, ownSeconds: own };
  const ours = own.jitterBuffer + Math.max(0, own.acknowledgements - LEAST_ACK_SECONDS);
  return { blockedSeconds, ownSeconds: own, leastBlockedSeconds: freeAt - view.answeredAt - ours };
}

function recordOf(
  view: CallView,
  kind: CallKind,
  speechSeconds: number | undefined | null,
): JudgedRecord | Undecided {
  const msd = kind === 'callback' ? null : msdOutcome(view, kind);
  const voice = speechSeconds === null ? unaskedVoice(view) : twoWaySpeech(view, speechSeconds).outcome;
  if (msd === 'pending' || voice === 'pending') return 'pending';
  if (msd === 'unobservable' || voice === 'unobservable') return 'unobservable';
  const isEcall = kind === 'ecall';
  const { deliveredAt, answeredAt } = view;
  return {
    kind,
    established: true,
    voice: voice === 'pass',
    msd,
    ...(isEcall && voice !== 'untried' ? blocking(view) : { blockedSeconds: null }),
    ...(isEcall && voice === 'untried' && { voiceUntried: true }),
    msdSeconds: isEcall && deliveredAt !== undefined ? toMilliseconds(deliveredAt - answeredAt) : null,
  };
}

/** Where no step has people speak, silence from a real device says nothing about it. */
function unaskedVoice(view: CallView): Judgement['outcome'] | 'untried' {
  if (!view.hasRealSide) return twoWaySpeech(view).outcome;
  if (voiceOpenedAt(view) !== undefined) return 'pass';
  const modemDone = view.acks.at(-1)?.end ?? view.transferDeadline;
  return view.isPast(modemDone + PATIENCE) ? 'untried' : 'pending';
}

/**
 * One record for each call that is due. `speechSeconds` is for how long the test asks for speech; null if it asks
 * for none.
 */
export function callRecords(
  trace: Trace,
  focus: Focus,
  kind: CallKind,
  speechSeconds?: number | null,
): JudgedRecord[] | Undecided {
  if (answered(trace, focus).outcome === 'pending') return 'pending';
  const records = answeredCalls(trace, focus).map((view) => recordOf(view, kind, speechSeconds));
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
