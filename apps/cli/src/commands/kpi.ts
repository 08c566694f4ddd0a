import { type Command, Option } from 'commander';
import type { KpiDefinition } from '#catalog';
import { InputError } from '#errors';
import type { AmbiguousCallLog, CallLogOptions } from '#forms';
import type { KpiAccumulator, KpiResult } from '#kpi';
import { catalogOption, type CatalogOptions, chosenCatalog } from '../catalog-option';
import { checkInput, readInput } from '../files';
import { columns, jsonOption, type OutputOptions, print, progress } from '../output';

const FLAGS: Record<AmbiguousCallLog['option'], string> = { dateOrder: '--date-order', sheet: '--sheet' };

export function kpiCommand(program: Command): void {
  program
    .command('kpi')
    .description("grade a catalogue's KPIs from a call log")
    .argument('<file>', 'the call log, CSV or xlsx')
    .addOption(new Option('--date-order <order>', 'how to read 01/02/2026').choices(['dmy', 'mdy']))
    .option('--sheet <name>', 'the sheet to read, where a workbook has several logs')
    .option('--encoding <name>', 'the code page of a CSV file, such as windows-1250')
    .addOption(catalogOption())
    .addOption(jsonOption())
    .action(async (file: string, options: OutputOptions & CallLogOptions & CatalogOptions) => {
      const { kpis: definitions, version } = await chosenCatalog(options);
      if (definitions.length === 0) throw new InputError(`The catalogue ${version} has no KPIs.`);
      const library = await import('#kpi');
      const calls = new library.KpiAccumulator();
      await addCalls(file, options, calls);
      const kpis = calls
        .results({ definitions })
        .filter(({ kpi }) => definitions.some((of) => of.kpi === kpi));
      print(options, { kpis }, () => forPeople(kpis, definitions, library));
    });
}

async function addCalls(path: string, options: CallLogOptions, calls: KpiAccumulator): Promise<void> {
  const { AmbiguousCallLog, CALL_LOG_LIMITS, CallLog } = await import('#forms');
  const { isPipe } = await checkInput(path, CALL_LOG_LIMITS.maxBytes);
  const source = isPipe ? await readInput(path, CALL_LOG_LIMITS.maxBytes) : { path };
  try {
    const log = await CallLog.open(source, options);
    for await (const batch of log.records()) for (const record of batch) calls.add(record);
    for (const notice of log.notices) progress(`note: ${notice}`);
  } catch (error) {
    if (!(error instanceof AmbiguousCallLog)) throw error;
    throw new InputError(`${error.message} Use ${FLAGS[error.option]}.`);
  }
}

function forPeople(
  kpis: KpiResult[],
  definitions: readonly KpiDefinition[],
  library: typeof import('#kpi'),
): string {
  const short = (value: number): number => Number(value.toFixed(2));
  const rows = kpis.map((result) => {
    const { kpi, unit, n, counts, interval, grade } = result;
    return [
      `${kpi} ${library.kpiDefinitionIn(definitions, kpi).title}`,
      library.formatKpiValue(result),
      counts ? `${counts.successes}/${n}` : String(n),
      interval ? `${short(interval.low)} to ${short(interval.high)} ${unit}` : '',
      grade ?? '',
    ];
  });
  const remarks = kpis.flatMap((result) => {
    const { kpi, byInitiated: all, spread } = result;
    const lines = [library.describeSupport(result)];
    if (all && all.value !== null)
      lines.push(`By initiated eCalls: ${all.successes}/${all.n}, ${short(all.value)} %.`);
    if (spread && spread.median !== null) {
      lines.push(`Median ${spread.median} s, 95th percentile ${spread.p95} s, maximum ${spread.max} s.`);
    }
    if (spread?.unmeasured) lines.push(`Established eCalls without a blocked time: ${spread.unmeasured}.`);
    return lines.map((line) => `KPI ${kpi}: ${line}`);
  });
  return [columns([['KPI', 'Value', 'Calls', '95 % interval', 'Grade'], ...rows]), '', ...remarks].join('\n');
}
