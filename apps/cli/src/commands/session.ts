import { join } from 'node:path';
import type { Command } from 'commander';
import type { Catalog } from '#catalog';
import type { KpiResult } from '#kpi';
import type { SimulationResult } from '#simulation';
import { list, seed, timer, wholeNumber } from '../arguments';
import { writeOutput } from '../files';
import { readIfsFile } from '../ifs-file';
import { answerNo, columns, jsonOption, type OutputOptions, print, progress } from '../output';
import { chosenProfile, dataOption, profileOption, type ProfileOptions } from '../profile-option';
import { chosenTests } from '../test-ids';

interface Options extends OutputOptions, ProfileOptions {
  ivs: string;
  psap: string;
  only?: string[];
  channel?: string;
  fault?: string[];
  calls: number;
  parallel: number;
  timer?: Record<string, number>;
  seed: number;
  out?: string;
}

export function sessionCommand(program: Command): void {
  program
    .command('session')
    .description('run the tests between a simulated IVS and PSAP, built to two IFS forms')
    .requiredOption('--ivs <file>', "the IVS's form, CSV or xlsx")
    .requiredOption('--psap <file>', "the PSAP's form, CSV or xlsx")
    .option('--only <tests>', 'test ids, separated by commas', list)
    .option('--channel <name>', 'g711, gsm-fr, or amr-12.2 (the default) down to amr-4.75')
    .option('--fault <name>', 'switch a fault on; may be repeated (see `faults`)', list)
    .option('--calls <n>', 'rounds of each performance test', wholeNumber(1, 1000), 10)
    .option('--parallel <n>', 'vehicles in TD_PER_PSAP_01', wholeNumber(2, 50), 3)
    .option('--timer <name=seconds>', 'change an HLAP timer; may be repeated', timer)
    .option('--seed <n>', 'the same seed gives the same calls', seed, 1)
    .option('--out <dir>', "write each call's trace and two-channel WAV here")
    .addOption(profileOption())
    .addOption(dataOption())
    .addOption(jsonOption())
    .action(runSession);
}

async function runSession(options: Options): Promise<void> {
  const { currentCatalog: catalog } = await import('#catalog');
  const ivs = await readIfsFile(options.ivs, catalog, 'IVS');
  const psap = await readIfsFile(options.psap, catalog, 'PSAP');
  const ids = chosenTests(catalog, options.only);
  const [{ simulateTests }, kpi] = await Promise.all([import('#simulation'), import('#kpi')]);

  const { channel, fault: faults = [], calls, parallel, timer: timers, seed, out } = options;
  const settings = { ivs: ivs.answers, psap: psap.answers, channel, faults, calls, parallel, timers, seed };
  const profile = await chosenProfile(options);
  let finished = 0;
  const results = await simulateTests(
    ids.map((testId) => ({ testId, ...settings, profile })),
    {
      folder: out,
      onResult: ({ testId, verdict }) => progress(`[${++finished}/${ids.length}] ${testId} ${verdict}`),
    },
  );

  const [first] = results;
  const session = {
    tests: results.map(outcomeOf),
    kpis: kpi.computeKpis(results.flatMap(({ records }) => records)),
    deviations: [...ivs.deviations, ...psap.deviations],
    catalogVersion: catalog.version,
    channel: first.channel,
    profile: first.profile,
    timers: first.timers,
    faults,
    seed,
  };
  if (out !== undefined)
    await writeOutput(join(out, 'session.json'), `${JSON.stringify(session, null, 2)}\n`);
  print(options, session, ({ tests, kpis, deviations }) =>
    [
      ...testLines(catalog, tests),
      ...kpiLines(kpis, kpi),
      ...deviations.map((id) => `Deviation: ${id} is mandatory and answered N.`),
      `Simulated over ${first.channel} with the ${first.profile} coding profile, seed ${seed}.`,
    ].join('\n'),
  );
  if (results.some(({ verdict }) => verdict === 'NO')) answerNo();
}

/** A step that was never reached is `skipped`. Over a series, the evidence is that of its first failure. */
function outcomeOf({ testId, verdict, steps, entries }: SimulationResult) {
  const answers = entries.filter((entry) => entry.type === 'step');
  return {
    id: testId,
    verdict,
    reason: entries.find((entry) => entry.type === 'close')?.reason,
    steps: steps.map(({ number, type, result }) => ({
      number,
      type,
      result: result ?? 'skipped',
      evidence: answers.find((entry) => entry.step === number && entry.result === result)?.evidence,
    })),
  };
}

function testLines(catalog: Catalog, tests: ReturnType<typeof outcomeOf>[]): string[] {
  const titles = new Map(catalog.tests.map(({ id, title }) => [id, title]));
  const rows = columns(tests.map(({ id, verdict }) => [id, verdict, titles.get(id) ?? ''])).split('\n');
  const lines = tests.flatMap(({ reason, steps }, i) => [
    rows[i] + (reason ? `. ${reason}` : ''),
    ...steps.flatMap(({ number, type, result, evidence }) =>
      result === 'fail' && evidence
        ? [
            `    Step ${number} (${type}) failed${evidence.at === undefined ? '' : ` at ${evidence.at} s`}`,
            `      expected: ${evidence.expected}`,
            `      seen:     ${evidence.seen}`,
          ]
        : [],
    ),
  ]);
  const tally = ['OK', 'NO', 'NA'].map(
    (name) => `${tests.filter(({ verdict }) => verdict === name).length} ${name}`,
  );
  return [...lines, '', `${tally.join(', ')}.`];
}

function kpiLines(kpis: KpiResult[], library: typeof import('#kpi')): string[] {
  return kpis
    .filter(({ grade }) => grade !== null)
    .map(
      (result) =>
        `KPI ${result.kpi}: ${library.formatKpiValue(result)}, ${result.grade}. ${library.describeSupport(result)}`,
    );
}
