import { Injectable } from '@nestjs/common';
import { Threads } from '../../platform/threads/threads';
import type work from './report.worker';
import type { Tasks } from './report.worker';

/** Builds, signs and checks reports off the event loop. */
@Injectable()
export class ReportThreads {
  constructor(private readonly threads: Threads) {}

  run<Name extends keyof Tasks>(
    name: Name,
    args: Parameters<Tasks[Name]>,
    signal?: AbortSignal,
  ): ReturnType<Tasks[Name]> {
    const file = require.resolve('./report.worker');
    return this.threads.run<typeof work>(file, { name, args }, signal) as ReturnType<Tasks[Name]>;
  }
}
