import type { Command } from 'commander';
import { InputError } from '#errors';
import { catalogOption, type CatalogOptions, chosenCatalog } from '../catalog-option';
import { columns, jsonOption, type OutputOptions, print } from '../output';

export function faultsCommand(program: Command): void {
  program
    .command('faults')
    .description('list the faults that a simulator can be given, and the steps that catch them')
    .addOption(catalogOption())
    .addOption(jsonOption())
    .action(async (options: OutputOptions & CatalogOptions) => {
      const [{ kitOf }, catalog] = await Promise.all([import('#simulation'), chosenCatalog(options)]);
      const kit = kitOf(catalog);
      if (!kit)
        throw new InputError(`The catalogue ${catalog.version} is run by hand, so it has no simulators.`);
      print(options, { faults: kit.faults }, ({ faults }) =>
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
