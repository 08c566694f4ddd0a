import type { Command } from 'commander';
import { wholeNumber } from '../arguments';
import { stopOnSignal } from '../signals';

export function workerCommand(program: Command): void {
  program
    .command('worker')
    .description('take simulations and other jobs from the queue in DATABASE_URL')
    .option('--data <folder>', 'without DATABASE_URL: the data folder of a running service (default: ./data)')
    .option('--port <number>', 'serve /healthz and /metrics on this port', wholeNumber(1, 65_535))
    .action(async ({ data, port }: { data?: string; port?: number }) => {
      const { loadConfig, logProcessWarnings, startWorker } = await import('#api');
      const config = loadConfig({ dataDir: data });
      logProcessWarnings(config);
      await stopOnSignal(startWorker(config, port));
      console.log('The worker is ready');
    });
}
