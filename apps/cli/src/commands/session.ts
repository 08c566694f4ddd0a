import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { Command } from 'commander';
import type { Role } from '#catalog';
import type { IfsForm } from '#forms';
import { list, seed, timer, wholeNumber } from '../arguments';
import { catalogOption, type CatalogOptions, chosenCatalog } from '../catalog-option';
import { writeOutput } from '../files';
import { readIfsFile } from '../ifs-file';
import { answerNo, answerOpen, jsonOption, type OutputOptions, print, progress } from '../output';
import { chosenProfile, dataOption, profileOption, type ProfileOptions } from '../profile-option';
import { chosenTests } from '../test-ids';
import type * as Outcomes from '../test-outcomes';

interface Options extends OutputOptions, ProfileOptions, CatalogOptions {
  ivs?: string;
  psap?: string;
  only?: string[];
  channel?: string;
  fault?: string[];
  calls: number;
  window?: number;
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
    .option('--ivs <file>', "the IVS's form, CSV or xlsx (with neither form, both support everything)")
    .option('--psap <file>', "the PSAP's form, likewise")
    .addOption(catalogOption())
    .option('--only <tests>', 'test ids, separated by commas', list)
    .option('--channel <name>', 'g711, gsm-fr, or amr-12.2 (the default) down to amr-4.75')
    .option('--fault <name>', 'switch a fault on; may be repeated (see `faults`)', list)
    .option('--calls <n>', 'rounds of each series', wholeNumber(1, 1000), 10)
    .option('--window <seconds>', 'run each series for so long, in place of --calls', wholeNumber(1, 3600))
    .option('--parallel <n>', 'vehicles in a test of parallel calls', wholeNumber(2, 50), 3)
    .option('--timer <name=seconds>', 'change an HLAP timer; may be repeated', timer)
    .option('--link-acks <n>', 'how many link-layer acknowledgements the PSAP sends (default: 2)', Number)
    .option('--al-acks <n>', 'how many application-layer acknowledgements it sends (default: 5)', Number)
    .option('--seed <n>', 'the same seed gives the same calls', seed, 1)
    .option(
      '--out <dir>',
      "write each call's trace and two-channel WAV here, and an NG-eCall's SIP as a capture",
    )
    .addOption(profileOption())
    .addOption(dataOption())
    .addOption(jsonOption())
    .action(runSession);
}

async function runSession(options: Options): Promise<void> {
  const { applicability, findTest, fullIfs, whyByHand } = await import('#catalog');
  const catalog = await chosenCatalog(options);
  const formOf = async (role: Role, path?: string): Promise<Pick<IfsForm, 'answers' | 'deviations'>> =>
    (options.ivs ?? options.psap) === undefined
      ? { answers: fullIfs(catalog, role), deviations: [] }
      : readIfsFile(path, catalog, role);
  const ivs = await formOf('IVS', options.ivs);
  const psap = await formOf('PSAP', options.psap);
  const ids = chosenTests(catalog, options.only);
  const played = ids.filter((id) => !whyByHand(catalog, findTest(catalog, id)));
  const [{ simulateTests }, { acksWith }, { computeKpis }, { catalogHash }] = await Promise.all([
    import('#simulation'),
    import('#endpoints'),
    import('#kpi'),
    import('#forms'),
  ]);
  const { kpiLines, outcomeOf, testLines, unplayedOutcome } = createRequire(__filename)(
    '../test-outcomes',
  ) as typeof Outcomes;
  const acks = acksWith({ link: options.linkAcks, application: options.alAcks });

  const { channel, fault: faults = [], calls, parallel, timer: timers, seed, out } = options;
  const settings = {
    catalog,
    ivs: ivs.answers,
    psap: psap.answers,
    channel,
    faults,
    calls,
    windowSeconds: options.window,
    parallel,
    timers,
    acks,
    seed,
  };
  const profile = await chosenProfile(options);
  let finished = 0;
  const needPerson = new Map<string, string>();
  const results = await simulateTests(
    played.map((testId) => ({ testId, ...settings, profile })),
    {
      folder: out,
      onNeedsPerson: (why, { testId }) => needPerson.set(testId, why),
      onResult: ({ testId, verdict }) => progress(`[${++finished}/${played.length}] ${testId} ${verdict}`),
    },
  );

  const first = results.at(0);
  const entries = new Map(results.map((result) => [result.testId, result.entries]));
  const records = results.flatMap((result) => result.records);
  const session = {
    tests: applicability(catalog, ivs.answers, psap.answers)
      .filter(({ id }) => ids.includes(id))
      .map(({ id, missing }) => {
        const test = findTest(catalog, id);
        const byHand = whyByHand(catalog, test) ?? needPerson.get(id);
        return byHand ? unplayedOutcome(test, byHand, missing) : outcomeOf(test, entries.get(id) ?? []);
      }),
    kpis: computeKpis(records, { definitions: catalog.kpis }).filter(({ kpi }) =>
      catalog.kpis.some((of) => of.kpi === kpi),
    ),
    deviations: [...ivs.deviations, ...psap.deviations],
    catalogVersion: catalog.version,
    catalogHash: catalogHash(catalog),
    channel: first?.channel ?? null,
    profile: first?.profile ?? null,
    timers: first?.timers ?? null,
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
      first
        ? `Simulated over ${first.channel} with the ${first.profile} coding profile, ${acks.link} LL-ACKs and ${acks.application} AL-ACKs, seed ${seed}.`
        : 'Nothing was simulated.',
    ].join('\n'),
  );
  if (results.some(({ verdict }) => verdict === 'NO')) answerNo();
  else if (session.tests.some(({ byHand }) => byHand)) answerOpen();
}
