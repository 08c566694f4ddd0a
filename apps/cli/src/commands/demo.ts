import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Command } from 'commander';
import { seed } from '../arguments';
import { checkOutputFolder } from '../files';
import { jsonOption, type OutputOptions, print, progress } from '../output';
import { stopOnSignal } from '../signals';

interface DemoOptions extends OutputOptions {
  out: string;
  data?: string;
  seed: number;
}

async function runDemo(options: DemoOptions): Promise<void> {
  await checkOutputFolder(options.out);
  progress('Starting the service');
  const { loadConfig, startService } = await import('#api');
  const { runWholeEvent } = await import('#demo');
  const dataDir = options.data ?? (await mkdtemp(join(tmpdir(), 'ecall-interop-demo-')));
  const config = loadConfig({ dataDir, port: 0, demo: true, logLevel: 'error' }, {});
  const tidy = async (): Promise<void> => {
    if (!options.data) await rm(dataDir, { recursive: true, force: true });
  };
  const starting = startService(config).then(
    (service) => ({ ...service, stop: () => service.stop().then(tidy) }),
    async (error: unknown) => {
      await tidy();
      throw error;
    },
  );

  const service = await stopOnSignal(starting);
  try {
    const reports = await runWholeEvent(service, options.out, options.seed);
    const hint = `Check one with: ecall-interop verify ${reports[0]} --trust ${join(options.out, 'certificate.pem')}`;
    print(options, { reports }, () => [...reports, '', hint].join('\n'));
  } finally {
    await service.stop();
  }
}

export function demoCommand(program: Command): void {
  program
    .command('demo')
    .description('run a small fictional event through the service, from IFS forms to verified reports')
    .requiredOption('--out <folder>', 'where to write the reports and the certificate')
    .option('--data <folder>', 'keep the event in this data folder, for `serve --demo` (default: not kept)')
    .option('--seed <number>', 'seed of the simulated calls', seed, 1)
    .addOption(jsonOption())
    .action(runDemo);
}
