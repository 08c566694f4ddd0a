import { type Command, Option } from 'commander';
import type { CampaignResult, CampaignSet } from '#channel';
import { seed, wholeNumber } from '../arguments';
import { answerNo, columns, jsonOption, type OutputOptions, print, progress } from '../output';
import { chosenProfile, dataOption, profileOption, type ProfileOptions } from '../profile-option';

const SETS: readonly CampaignSet[] = ['full', 'clean', 'noise', 'gain', 'signalling'];

interface CampaignOptions extends OutputOptions, ProfileOptions {
  set: CampaignSet;
  trials: number;
  seed: number;
}

const seconds = (value: number): string => `${value.toFixed(2)} s`;

function forPeople(result: CampaignResult & { profile: string }): string {
  const { conditions, limits, levels, signalling } = result;
  const tables = [
    [
      ['Condition', 'Mean', 'Longest', 'Failures'],
      ...conditions.map((row) => [
        row.name,
        seconds(row.meanSeconds),
        seconds(row.maxSeconds),
        String(row.failures),
      ]),
    ],
    [
      ['PSAP input', 'Deviation / √10', 'TS 26.269 Table 1', 'Difference'],
      ...levels.map(({ codec, deviation, reference }) => [
        codec,
        String(deviation),
        String(reference),
        `${(100 * (deviation / reference - 1)).toFixed(1)} %`,
      ]),
    ],
    [
      ['Message', 'Most needed', 'Calls where 5 were not enough'],
      ...Object.entries(signalling ? { push: signalling.push, 'HL-ACK': signalling.hlAck } : {}).map(
        ([name, row]) => [name, String(row.maxMessages), String(row.missed)],
      ),
    ],
    [
      ['Result', 'Measured', 'TS 26.269 limit'],
      ...limits.map((row) => [row.name, seconds(row.meanSeconds), seconds(row.limitSeconds)]),
      ['failures', String(result.failures), '0'],
      ['wrong MSDs', String(result.wrongMsds), '0'],
    ],
  ];
  return [
    ...tables.filter((rows) => rows.length > 1).map(columns),
    `Coding profile ${result.profile}. Radio errors follow our frame-erasure model, so only the error-free conditions compare directly with the standard.`,
  ].join('\n\n');
}

async function run(options: CampaignOptions): Promise<void> {
  const { runCampaign } = await import('#channel');
  const profile = await chosenProfile(options);
  const { set, trials, seed } = options;
  let shown = 0;
  const onProgress = (done: number, total: number): void => {
    const step = Math.floor((20 * done) / total);
    if (step > shown) progress(`${done} of ${total} calls`);
    shown = step;
  };
  const result = await runCampaign({ set, trials, seed, profile, onProgress });
  print(options, { set, trials, seed, profile: profile.name, ...result }, forPeople);
  if (!result.withinLimits) answerNo();
}

export function campaignCommand(program: Command): void {
  program
    .command('campaign')
    .description("measure the modem over TS 26.269's channel conditions")
    .addOption(new Option('--set <set>', 'which conditions').choices(SETS).default('full'))
    .option('--trials <n>', 'random MSDs for each condition', wholeNumber(1, 10_000), 100)
    .option('--seed <n>', 'the same seed gives the same result', seed, 1)
    .addOption(profileOption())
    .addOption(dataOption())
    .addOption(jsonOption())
    .action(run);
}
