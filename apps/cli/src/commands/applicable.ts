import type { Command } from 'commander';
import { readIfsFile } from '../ifs-file';
import { columns, jsonOption, type OutputOptions, print } from '../output';

export function applicableCommand(program: Command): void {
  program
    .command('applicable')
    .description('list the tests that apply to an IVS and a PSAP, from their IFS forms')
    .requiredOption('--ivs <file>', "the IVS's form, CSV or xlsx")
    .requiredOption('--psap <file>', "the PSAP's form, CSV or xlsx")
    .addOption(jsonOption())
    .action(async (options: OutputOptions & { ivs: string; psap: string }) => {
      const { applicability, currentCatalog, findTest } = await import('#catalog');
      const ivs = await readIfsFile(options.ivs, currentCatalog, 'IVS');
      const psap = await readIfsFile(options.psap, currentCatalog, 'PSAP');
      const result = {
        tests: applicability(currentCatalog, ivs.answers, psap.answers),
        deviations: [...ivs.deviations, ...psap.deviations],
      };
      print(options, result, ({ tests, deviations }) => {
        const rows = tests.map(({ id, applicable, missing }) => [
          id,
          applicable ? 'yes' : 'no',
          findTest(currentCatalog, id).title + (applicable ? '' : ` (needs ${missing.join(', ')})`),
        ]);
        return [
          columns([['Test', 'Applies', 'Title'], ...rows]),
          `\n${tests.filter(({ applicable }) => applicable).length} of ${tests.length} tests apply.`,
          ...deviations.map((id) => `Deviation: ${id} is mandatory and answered N.`),
        ].join('\n');
      });
    });
}
