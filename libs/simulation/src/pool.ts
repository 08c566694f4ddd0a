import { availableParallelism } from 'node:os';
import { Piscina } from 'piscina';
import { isSeries } from '#catalog';
import { InputError, messageOf } from '#errors';
import { checkRequest, type SimulationRequest } from './request';
import { roundsOf } from './series-length';
import type { SimulationResult } from './simulate';
import type { Job, Outcome } from './simulate.worker';

/** Each thread compiles the codecs anew, so many threads gain little on a session. */
const MAX_THREADS = 8;

export interface PoolOptions {
  threads?: number;
  /** Write each test's log, traces and WAVs under this folder. */
  folder?: string;
  /** In the order in which the tests finish. */
  onResult?: (result: SimulationResult, request: SimulationRequest) => void;
  /** With this, a test that turns out to need a person is left out of the results, and the others go on. */
  onNeedsPerson?: (why: string, request: SimulationRequest) => void;
}

/** Runs tests on worker threads. The results are in the order of the requests, and do not depend on the threads. */
export async function simulateTests(
  requests: readonly SimulationRequest[],
  options: PoolOptions = {},
): Promise<SimulationResult[]> {
  // Checked here, so that a bad request is refused before any test runs.
  const sizes = requests
    .map(checkRequest)
    .map(
      ({ test, calls, windowSeconds, parallel }) =>
        test.steps.length *
        (isSeries(test) ? roundsOf({ calls, windowSeconds }) * (test.parallel ? parallel : 1) : 1),
    );
  if (requests.length === 0) return [];
  const threads = Math.min(options.threads ?? Math.min(availableParallelism(), MAX_THREADS), requests.length);
  const pool = new Piscina<Job, Outcome>({
    filename: require.resolve('./simulate.worker'),
    minThreads: threads,
    maxThreads: threads,
  });
  const results: SimulationResult[] = [];
  // The longest first, so that no thread is left with one at the end.
  const order = [...requests.keys()].sort((a, b) => sizes[b] - sizes[a]);
  try {
    await Promise.all(
      order.map(async (i) => {
        const outcome = await pool.run({ request: requests[i], folder: options.folder });
        if ('refusal' in outcome) {
          if (!outcome.needsPerson || !options.onNeedsPerson) throw new InputError(outcome.refusal);
          return options.onNeedsPerson(outcome.refusal, requests[i]);
        }
        results[i] = outcome;
        options.onResult?.(results[i], requests[i]);
      }),
    );
    return results.filter(Boolean);
  } catch (error) {
    // Only the message of a file system error crosses from the worker.
    if (!/^E[A-Z]+: /.test(messageOf(error))) throw error;
    throw new InputError(
      `Cannot write to ${options.folder}: ${messageOf(error).replace(/^\w+: |,.*/gs, '')}.`,
    );
  } finally {
    await pool.destroy();
  }
}
