import type { Condition, ConditionGroup } from './conditions';
import type { TrialResult } from './trial';

export interface Figures {
  meanSeconds: number;
  maxSeconds: number;
  failures: number;
  wrongMsds: number;
}

export interface ConditionResult extends Figures {
  name: string;
}

export interface CampaignResult extends Figures {
  conditions: ConditionResult[];
  /** Each mean that TS 26.269 limits. */
  limits: { name: string; meanSeconds: number; limitSeconds: number }[];
  /** The PSAP input's deviation / √10 beside TS 26.269 Table 1. Empty where noise or gain would change it. */
  levels: { codec: string; deviation: number; reference: number }[];
  /** The most messages any call needed, and the calls in which five were not enough. */
  signalling?: Record<'push' | 'hlAck', { maxMessages: number; missed: number }>;
  withinLimits: boolean;
}

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
const max = (values: readonly number[]): number => values.reduce((most, value) => Math.max(most, value), 0);
const mean = (values: readonly number[]): number => sum(values) / values.length;
const toMilliseconds = (seconds: number): number => Math.round(1000 * seconds) / 1000;

function figures(trials: readonly TrialResult[]): Figures {
  const seconds = trials.map((trial) => trial.seconds);
  return {
    meanSeconds: toMilliseconds(mean(seconds)),
    maxSeconds: toMilliseconds(max(seconds)),
    failures: trials.filter((trial) => trial.failed).length,
    wrongMsds: trials.filter((trial) => trial.wrongMsd).length,
  };
}

function messages(counts: readonly (number | undefined)[]): { maxMessages: number; missed: number } {
  const heard = counts.filter((count) => count !== undefined);
  return { maxMessages: max(heard), missed: counts.length - heard.length };
}

export function summarise(
  groups: readonly ConditionGroup[],
  trialsOf: (condition: Condition) => readonly TrialResult[],
): CampaignResult {
  const conditions = groups.flatMap((group) => group.conditions);
  const all = conditions.flatMap(trialsOf);
  const limits = groups.map(({ name, limitSeconds, conditions }) => ({
    name,
    meanSeconds: figures(conditions.flatMap(trialsOf)).meanSeconds,
    limitSeconds,
  }));
  const plain = conditions.filter(({ noise, gainDb }) => !noise && gainDb === 0);
  const levels = [...new Set(plain.map(({ codec }) => codec))].map((codec) => {
    const own = plain.filter((condition) => condition.codec === codec);
    const trials = own.flatMap(trialsOf);
    const power =
      sum(trials.map((trial) => trial.inputSquares)) / sum(trials.map((trial) => trial.inputSamples));
    const reference = mean(own.map((condition) => condition.referenceDeviation));
    return { codec, deviation: Math.round(Math.sqrt(power / 10)), reference: Math.round(reference) };
  });
  const signalling = conditions[0].signalling
    ? {
        push: messages(all.map((trial) => trial.pushMessages)),
        hlAck: messages(all.map((trial) => trial.hlAckMessages)),
      }
    : undefined;
  const overall = figures(all);
  const faults =
    overall.failures +
    overall.wrongMsds +
    (signalling ? signalling.push.missed + signalling.hlAck.missed : 0);
  return {
    ...overall,
    conditions: conditions.map((condition) => ({ name: condition.name, ...figures(trialsOf(condition)) })),
    limits,
    levels,
    signalling,
    withinLimits:
      faults === 0 && limits.every(({ meanSeconds, limitSeconds }) => meanSeconds <= limitSeconds),
  };
}
