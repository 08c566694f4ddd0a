// `npm run bench -- job-threads`, on Linux: the CPU time that job threads get beside a busy loop on every core.
import { availableParallelism } from 'node:os';
import { Piscina } from 'piscina';
import { loadConfig } from '../apps/api/src/platform/config';
import { JobThreads } from '../apps/api/src/platform/threads/threads';
import type spin from './spin.worker';

const SECONDS = 10;
const CORES = availableParallelism();
const filename = require.resolve('./spin.worker');

async function onEachCore(run: () => Promise<number>): Promise<number> {
  return (await Promise.all(Array.from({ length: CORES }, run))).reduce((sum, seconds) => sum + seconds);
}

async function main(): Promise<void> {
  const jobs = new JobThreads(loadConfig({ threads: CORES }, {}));
  const loops = new Piscina<number, number>({ filename, minThreads: CORES, maxThreads: CORES });
  const both = (until: number): Promise<number[]> =>
    Promise.all([
      onEachCore(() => jobs.run<typeof spin>(filename, until)),
      onEachCore(() => loops.run(until)),
    ]);
  // Starts the threads.
  await both(0);
  const [ours, theirs] = await both(Date.now() + SECONDS * 1000);
  console.log(
    `In ${SECONDS} s, ${CORES} job threads got ${ours.toFixed(2)} CPU seconds and ${CORES} busy loops ${theirs.toFixed(2)}: ` +
      `${((100 * ours) / theirs).toFixed(1)} % as much`,
  );
  await Promise.all([jobs.onApplicationShutdown(), loops.destroy()]);
}

void main();
