import type { Command } from 'commander';
import { wholeNumber } from '../arguments';
import { progress } from '../output';
import { stopOnSignal } from '../signals';

interface ServeOptions {
  port?: number;
  host?: string;
  data?: string;
  demo?: boolean;
  jobs: boolean;
}

export function serveCommand(program: Command): void {
  program
    .command('serve')
    .description('run the service')
    .option('--port <number>', 'port to listen on (default: 3000)', wholeNumber(0, 65_535))
    .option('--host <address>', 'address to listen on (default: 127.0.0.1)')
    .option('--data <folder>', 'data folder (default: ./data)')
    .option('--demo', 'open on a fictional event, kept apart from real ones')
    .option('--no-jobs', 'leave simulations and other jobs to `worker` processes')
    .action(async ({ data, ...options }: ServeOptions) => {
      const { loadConfig, logProcessWarnings, startService } = await import('#api');
      const config = loadConfig({ ...options, dataDir: data });
      logProcessWarnings(config);
      const service = await stopOnSignal(startService(config));
      if (options.demo && service.setupUrl) {
        progress('Setting up the fictional event');
        try {
          await (await import('#demo')).seedHalfRunEvent(service);
        } catch (error) {
          // Otherwise it would run on, and never say that it is ready.
          await service.stop();
          throw error;
        }
      }
      const lines = [`ecall-interop is ready at ${service.url}`];
      if (service.setupUrl && !options.demo) {
        lines.push(`Create the first account with this one-time link: ${service.setupUrl}`);
      }
      console.log(lines.join('\n'));
    });
}
