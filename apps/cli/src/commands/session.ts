import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { Command } from 'commander';
import { list, seed, timer, wholeNumber } from '../arguments';
import { writeOutput } from '../files';
import { readIfsFile } from '../ifs-file';
import { answerNo, jsonOption, type OutputOptions, print, progress } from '../output';
import { chosenProfile, dataOption, profileOption, type ProfileOptions } from '../profile-option';
import { chosenTests } from '../test-ids';
import type * as Outcomes from '../test-outcomes';

interface Options extends OutputOptions, ProfileOptions {
  ivs: string;
  psap: string;
  only?: string[];
  channel?: string;
  fault?: string[];
  calls: number;
  parallel: number;
  timer?: Record<string, number>;
  linkAcks?: number;
  alAcks?: number;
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
    .option('--link-acks <n>', 'how many link-layer acknowledgements the PSAP sends (default: 2)', Number)
    .option('--al-acks <n>', 'how many application-layer acknowledgements it sends (default: 5)', Number)
    .option('--seed <n>', 'the same seed gives the same calls', seed, 1)
    .option('--out <dir>', "write each call's trace and two-channel WAV here")
    .addOption(profileOption())
    .addOption(dataOption())
    .addOption(jsonOption())
    .action(runSession);
}

async function runSession(options: Options): Promise<void> {
  const { currentCatalog: catalog, findTest } = await import('#catalog');
  const ivs = await readIfsFile(options.ivs, catalog, 'IVS');
  const psap = await readIfsFile(options.psap, catalog, 'PSAP');
  const ids = chosenTests(catalog, options.only);
  const [{ simulateTests }, { acksWith }, { computeKpis }] = await Promise.all([
    import('#simulation'),
    import('#endpoints'),
    import('#kpi'),
  ]);
  const { kpiLines, outcomeOf, testLines } = createRequire(__filename)('../test-outcomes') as typeof Outcomes;
  const acks = acksWith({ link: options.linkAcks, application: options.alAcks });

  const { channel, fault: faults = [], calls, parallel, timer: timers, seed, out } = options;
  const settings = {
    ivs: ivs.answers,
    psap: psap.answers,
    channel,
    faults,
    calls,
    parallel,
    timers,
    acks,
    seed,
  };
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
    tests: results.map(({ testId, entries }) => outcomeOf(findTest(catalog, testId), entries)),
    kpis: computeKpis(results.flatMap(({ records }) => records)),
    deviations: [...ivs.deviations, ...psap.deviations],
    catalogVersion: catalog.version,
    channel: first.channel,
    profile: first.profile,
    timers: first.timers,
    acks,
    faults,
    seed,
  };
  if (out !== undefined)
    await writeOutput(join(out, 'session.json'), `${JSON.stringify(session, null, 2)}\n`);
  print(options, session, ({ tests, kpis, deviations }) =>
    [
      ...testLines(catalog, tests),
      ...kpiLines(kpis),
      ...deviations.map((id) => `Deviation: ${id} is mandatory and answered N.`),
      `Simulated over ${first.channel} with the ${first.profile} coding profile, ${acks.link} LL-ACKs and ${acks.application} AL-ACKs, seed ${seed}.`,
    ].join('\n'),
  );
  if (results.some(({ verdict }) => verdict === 'NO')) answerNo();
}
