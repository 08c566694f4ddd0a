import { availableParallelism } from 'node:os';
import { Piscina } from 'piscina';
import type { CodingProfile } from '#modem';
import { type CampaignSet, type Condition, GROUPS } from './conditions';
import { type CampaignResult, summarise } from './summary';
import type { Batch, TrialResult } from './trial';

const BATCH_TRIALS = 10;

export interface CampaignOptions {
  set: CampaignSet;
  /** For each condition. */
  trials: number;
  seed: number;
  profile?: CodingProfile;
  /** All cores by default. The result does not depend on it. */
  threads?: number;
  onProgress?: (done: number, total: number) => void;
}

/** Runs one of TS 26.269's minimum performance tests in worker threads. */
export async function runCampaign(options: CampaignOptions): Promise<CampaignResult> {
  const { set, trials, seed, profile, onProgress } = options;
  const groups = GROUPS[set];
  const conditions = groups.flatMap((group) => group.conditions);
  const batches = conditions.flatMap((condition, index) =>
    Array.from({ length: Math.ceil(trials / BATCH_TRIALS) }, (_, i): Batch => {
      const firstTrial = i * BATCH_TRIALS;
      return {
        condition,
        seeds: [seed, index],
        firstTrial,
        trials: Math.min(BATCH_TRIALS, trials - firstTrial),
        profile,
      };
    }),
  );

  const threads = Math.min(batches.length, options.threads ?? availableParallelism());
  const pool = new Piscina<Batch, TrialResult[]>({
    filename: require.resolve('./trial.worker'),
    name: 'runBatch',
    minThreads: threads,
    maxThreads: threads,
  });
  try {
    let done = 0;
    const results = await Promise.all(
      batches.map(async (batch) => {
        const result = await pool.run(batch);
        done += batch.trials;
        onProgress?.(done, conditions.length * trials);
        return result;
      }),
    );
    const trialsOf = (condition: Condition): TrialResult[] =>
      results.filter((_, i) => batches[i].condition === condition).flat();
    return summarise(groups, trialsOf);
  } finally {
    await pool.destroy();
  }
}
