import { Option, type Command } from 'commander';
import { InputError } from '#errors';
import type { Changes, Schedule, ScheduleRequest } from '#schedule';
import { wholeNumber } from '../arguments';
import { MIB, readJson } from '../files';
import { columns, jsonOption, print, progress, type OutputOptions } from '../output';

const MAX_FILE_BYTES = 16 * MIB;

interface Options extends OutputOptions, Pick<ScheduleRequest, 'from' | 'priority'> {
  timeLimit: number;
  previous?: string;
}

async function sessionsIn(file: string): Promise<unknown[]> {
  const plan = (await readJson(file, MAX_FILE_BYTES)) as { sessions?: unknown } | null;
  if (Array.isArray(plan?.sessions)) return plan.sessions as unknown[];
  throw new InputError(`${file} has no list of sessions. Give what \`schedule --json\` printed.`);
}

function summary({ pairs, upperBound, proven, optimal }: Schedule): string {
  const aims = { pairs: 'the most pairs', moves: 'the fewest moves', fairness: 'the fairest share' };
  const open = Object.entries(aims).flatMap(([aim, text]) => (proven[aim as keyof typeof aims] ? [] : text));
  const proof = optimal ? 'Proven optimal.' : `Not proven: ${open.join(', ')}.`;
  return `Pairs: ${pairs}. Upper bound: ${upperBound}. ${proof}`;
}

function changeTable({ kept, moved, added, dropped }: Changes): string {
  const counts = `${kept.length} kept, ${moved.length} moved, ${added.length} added, ${dropped.length} dropped`;
  const rows = [
    ...moved.map(({ ivs, psap, from, slot }) => ['  moved', ivs, psap, `${from} to ${slot}`]),
    ...added.map(({ ivs, psap, slot }) => ['  added', ivs, psap, slot]),
    ...dropped.map(({ ivs, psap, slot }) => ['  dropped', ivs, psap, slot]),
  ];
  return `Changes: ${counts}\n${columns(rows)}`.trimEnd();
}

function describe(plan: Schedule): string {
  const sessions = plan.sessions.map(({ slot, bed, ivs, psap, fixed }) => [
    slot,
    `${bed}`,
    ivs,
    psap,
    fixed ?? '',
  ]);
  const idle = new Map<string, string[]>();
  for (const { slot, device } of plan.simulators) idle.set(slot, [...(idle.get(slot) ?? []), device]);
  const titled = (title: string, rows: string[][]): string =>
    rows.length > 0 ? `${title}\n${columns(rows)}` : '';
  return [
    columns([['Slot', 'Bed', 'IVS', 'PSAP'], ...sessions]),
    titled(
      'Free for a simulator:',
      [...idle].map(([slot, ids]) => [`  ${slot}`, ids.join(', ')]),
    ),
    titled(
      'Not paired:',
      plan.unpaired.map(({ ivs, reason, psaps }) => [`  ${ivs}`, reason, psaps.join(', ')]),
    ),
    plan.changes && changeTable(plan.changes),
    summary(plan),
  ]
    .filter(Boolean)
    .join('\n\n');
}

async function run(file: string, options: Options): Promise<void> {
  const { parseScheduleRequest, schedule } = await import('#schedule');
  const request = parseScheduleRequest(await readJson(file, MAX_FILE_BYTES));
  if (options.previous)
    request.previous = (await sessionsIn(options.previous)) as ScheduleRequest['previous'];
  request.from = options.from ?? request.from;
  request.priority = options.priority ?? request.priority;

  let shown = '';
  const plan = await schedule(request, {
    timeLimitSeconds: options.timeLimit,
    onProgress: ({ stage, pairs, upperBound }) => {
      const line = `working on ${stage}: ${pairs} pairs of at most ${upperBound}`;
      if (line !== shown) progress((shown = line));
    },
  });
  print(options, plan, describe);
}

export function scheduleCommand(program: Command): void {
  program
    .command('schedule')
    .description('pair IVSs with PSAPs over the slots of an event')
    .argument('<file>', 'the request as JSON, like samples/schedule.json')
    .option('--time-limit <seconds>', 'then give the best plan so far', wholeNumber(1, 3600), 60)
    .option('--previous <file>', 'replan, staying close to this output of `schedule --json`')
    .option('--from <slot>', 'the first slot that may change')
    .addOption(
      new Option('--priority <aim>', 'stability: move no session that can stay').choices([
        'pairs',
        'stability',
      ]),
    )
    .addOption(jsonOption())
    .action(run);
}
