import type { Command } from 'commander';
import { columns, jsonOption, type OutputOptions, print } from '../output';

export function faultsCommand(program: Command): void {
  program
    .command('faults')
    .description('list the faults that a simulator can be given, and the steps that catch them')
    .addOption(jsonOption())
    .action(async (options: OutputOptions) => {
      const { FAULTS } = await import('#endpoints');
      print(options, { faults: FAULTS }, ({ faults }) =>
        columns([
          ['Fault', 'Caught at', 'What it does'],
          ...faults.map(({ name, caughtAt: [{ test, step }], description }) => [
            name,
            `${test} step ${step}`,
            description,
          ]),
        ]),
      );
    });
}
