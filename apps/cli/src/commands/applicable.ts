import type { Command } from 'commander';
import { catalogOption, type CatalogOptions, chosenCatalog } from '../catalog-option';
import { readIfsFile } from '../ifs-file';
import { columns, jsonOption, type OutputOptions, print } from '../output';
import { markedId, originField, originLegend } from '../test-origin';

export function applicableCommand(program: Command): void {
  program
    .command('applicable')
    .description('list the tests that apply to an IVS and a PSAP, from their IFS forms')
    .option('--ivs <file>', "the IVS's form, CSV or xlsx; needed if the catalogue has IVS items")
    .option('--psap <file>', "the PSAP's form, likewise")
    .addOption(catalogOption())
    .addOption(jsonOption())
    .action(async (options: OutputOptions & CatalogOptions & { ivs?: string; psap?: string }) => {
      const { applicability, findTest, ORIGIN_WORDING, originOf } = await import('#catalog');
      const catalog = await chosenCatalog(options);
      const ivs = await readIfsFile(options.ivs, catalog, 'IVS');
      const psap = await readIfsFile(options.psap, catalog, 'PSAP');
      const result = {
        tests: applicability(catalog, ivs.answers, psap.answers).map((test) => ({
          ...test,
          ...originField(originOf(findTest(catalog, test.id))),
        })),
        deviations: [...ivs.deviations, ...psap.deviations],
      };
      print(options, result, ({ tests, deviations }) => {
        const rows = tests.map(({ id, applicable, missing, origin }) => [
          markedId(id, origin),
          applicable ? 'yes' : 'no',
          findTest(catalog, id).title + (applicable ? '' : ` (needs ${missing.join(', ')})`),
        ]);
        return [
          columns([['Test', 'Applies', 'Title'], ...rows]),
          `\n${tests.filter(({ applicable }) => applicable).length} of ${tests.length} tests apply.`,
          ...originLegend(tests, ORIGIN_WORDING),
          ...deviations.map((id) => `Deviation: ${id} is mandatory and answered N.`),
        ].join('\n');
      });
    });
}
