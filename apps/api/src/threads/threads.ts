import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { Piscina } from 'piscina';
import { InputError } from '#errors';
import { Config } from '../config';
import type { Task, TaskOutcome } from './task.worker';

const IDLE_MS = 30_000;

/** The worker threads that keep signal processing and other heavy work off the event loop. */
@Injectable()
export class Threads implements OnApplicationShutdown {
  readonly count: number;
  private readonly pool: Piscina<Task, TaskOutcome>;

  constructor(config: Config) {
    this.count = config.threads;
    this.pool = new Piscina({
      filename: require.resolve('./task.worker'),
      minThreads: 0,
      maxThreads: config.threads,
      idleTimeout: IDLE_MS,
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
    return outcome.value as Awaited<ReturnType<Work>>;
  }

  onApplicationShutdown(): Promise<void> {
    return this.pool.destroy();
  }
}
