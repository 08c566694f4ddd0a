import { constants } from 'node:os';
import type { ResourceLimits } from 'node:worker_threads';
import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { Piscina } from 'piscina';
import { InputError } from '#errors';
import { Config } from '../config';
import { Refusal } from '../http/refusal';
import type { Task, TaskOutcome } from './task.worker';

const IDLE_MS = 30_000;

/** Linux gives such a thread a tenth of a normal one's time. At the lowest priority it would get a seventieth, and starve. */
const JOB_PRIORITY = constants.priority.PRIORITY_BELOW_NORMAL;

abstract class ThreadPool implements OnApplicationShutdown {
  private readonly pool: Piscina<Task, TaskOutcome>;

  protected constructor(
    readonly count: number,
    priority: number,
    resourceLimits?: ResourceLimits,
  ) {
    const filename = require.resolve('./task.worker');
    this.pool = new Piscina({
      filename,
      minThreads: 0,
      maxThreads: count,
      idleTimeout: IDLE_MS,
      workerData: priority,
      resourceLimits,
    });
  }

  /** Calls the default export of `file`, a `require.resolve` result, on a thread. Aborting ends that thread. */
  async run<Work extends (input: never) => unknown>(
    file: string,
    input: Parameters<Work>[0],
    signal?: AbortSignal,
  ): Promise<Awaited<ReturnType<Work>>> {
    const outcome = await this.pool.run({ file, input }, { signal });
    if ('refused' in outcome) throw new InputError(outcome.refused.message, outcome.refused.problems);
    if ('problem' in outcome) throw new Refusal(outcome.status, outcome.problem);
    return outcome.value as Awaited<ReturnType<Work>>;
  }

  onApplicationShutdown(): Promise<void> {
    return this.pool.destroy();
  }
}

/** For heavy work that a request waits for, such as a PDF. */
@Injectable()
export class Threads extends ThreadPool {
  constructor(config: Config) {
    super(config.threads, constants.priority.PRIORITY_NORMAL + 5);
  }
}

/** For signal processing. A long series keeps its thread for minutes, so no request may queue behind it. */
@Injectable()
export class JobThreads extends ThreadPool {
  constructor(config: Config) {
    // Signal processing makes little garbage, and V8 would give each thread 48 MB for it.
    super(config.jobThreads ?? config.threads, JOB_PRIORITY, { maxYoungGenerationSizeMb: 6 });
  }
}
