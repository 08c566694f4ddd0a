import { on } from 'node:events';
import { Worker } from 'node:worker_threads';
import { InputError } from '#errors';
import { fixedSessions } from './fixed';
import type { PlanJob, PlanMessage } from './plan.worker';
import { parseScheduleRequest } from './request';
import { Roster } from './roster';
import type { Schedule, ScheduleOptions, ScheduleRequest } from './types';

const MAX_SECONDS = 3600;
const GRACE_MS = 1000;

/** Validates the request and plans it on a worker thread. At the time limit, gives the best plan so far. */
export async function schedule(input: ScheduleRequest, options: ScheduleOptions = {}): Promise<Schedule> {
  const { timeLimitSeconds = 60, onProgress, signal } = options;
  if (!(timeLimitSeconds > 0 && timeLimitSeconds <= MAX_SECONDS)) {
    throw new InputError(`The time limit must be above 0 and at most ${MAX_SECONDS} seconds.`);
  }
  const request = parseScheduleRequest(input);
  // Bad pins are refused here, since an error loses its class on the way out of a thread.
  fixedSessions(new Roster(request));
  signal?.throwIfAborted();

  const started = Date.now();
  const deadline = started + timeLimitSeconds * 1000;
  const workerData: PlanJob = { request, deadline };
  const worker = new Worker(require.resolve('./plan.worker'), { workerData });
  let latest: Schedule | undefined;
  let cutOff: NodeJS.Timeout | undefined;
  try {
    for await (const [message] of on(worker, 'message', { signal, close: ['exit'] })) {
      const { stage, schedule: planned } = message as PlanMessage;
      latest = planned;
      if (stage === 'done') break;
      // HiGHS looks at its clock only between steps, and one step can be long.
      cutOff ??= setTimeout(() => void worker.terminate(), Math.max(0, deadline - Date.now()) + GRACE_MS);
      const { pairs, upperBound } = planned;
      onProgress?.({ stage, pairs, upperBound, seconds: (Date.now() - started) / 1000 });
    }
  } finally {
    clearTimeout(cutOff);
    void worker.terminate();
  }
  if (!latest) throw new Error('The scheduler stopped before it had a plan.');
  return latest;
}
