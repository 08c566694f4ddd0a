// Targets: 43 IVS x 14 PSAP x 25 slots proven optimal within 10 s; ten times the devices within 60 s and 2 % of the bound.
import { schedule, type Schedule, type ScheduleRequest } from '#schedule';
import { afterNoShow, madeUpEvent } from '../libs/schedule/test/events';
import { violations } from '../libs/schedule/test/rules';

const usual = { mixed: true, shortStays: 0.4, away: 0.1, parallel: 0.2 };
const eventsAt = (scale: number) => ({
  'all present': {},
  usual,
  'few beds': { ...usual, testBeds: 12 * scale },
  'short stays': { mixed: true, shortStays: 0.8, away: 0.25, parallel: 0.5 },
  'parallel PSAPs': { mixed: true, shortStays: 0.3, away: 0.15, parallel: 1 },
});
const SIZES = [
  { scale: 1, seeds: [1, 2, 3, 4, 5], seconds: 10, meets: (plan: Schedule) => plan.optimal },
  { scale: 10, seeds: [1], seconds: 60, meets: (plan: Schedule) => plan.pairs >= 0.98 * plan.upperBound },
];

type Size = (typeof SIZES)[number];

async function measure(request: ScheduleRequest, size: Size) {
  const [started, cpuBefore] = [performance.now(), process.cpuUsage()];
  // The limit leaves room for the second that the solver is given to stop.
  const plan = await schedule(request, { timeLimitSeconds: size.seconds - 2 });
  const seconds = (performance.now() - started) / 1000;
  const cpuSeconds = process.cpuUsage(cpuBefore).user / 1e6;
  const met = size.meets(plan) && seconds <= size.seconds && violations(request, plan.sessions).length === 0;
  if (!met) process.exitCode = 1;
  return { plan, seconds, cpuSeconds, met };
}

function summary(runs: Awaited<ReturnType<typeof measure>>[]) {
  const worst = (values: number[]) => Number(Math.max(...values).toFixed(1));
  return {
    pairs: runs.map(({ plan }) => plan.pairs).join(' '),
    bound: runs.map(({ plan }) => plan.upperBound).join(' '),
    'gap %': worst(runs.map(({ plan }) => 100 * (1 - plan.pairs / plan.upperBound))),
    proven: `${runs.filter(({ plan }) => plan.optimal).length}/${runs.length}`,
    unproven: [
      ...new Set(
        runs.flatMap(({ plan }) => Object.entries(plan.proven).flatMap(([aim, done]) => (done ? [] : aim))),
      ),
    ].join(' '),
    moved: runs.map(({ plan }) => plan.changes?.moved.length ?? '-').join(' '),
    'worst s': worst(runs.map(({ seconds }) => seconds)),
    'worst CPU s': worst(runs.map(({ cpuSeconds }) => cpuSeconds)),
    target: runs.every(({ met }) => met) ? 'met' : 'MISSED',
  };
}

async function main(): Promise<void> {
  for (const size of SIZES) {
    const devices = { ivss: 43 * size.scale, psaps: 14 * size.scale };
    const rows: Record<string, ReturnType<typeof summary>> = {};
    for (const [name, shape] of Object.entries(eventsAt(size.scale))) {
      const [plans, replans] = [[], []] as Parameters<typeof summary>[0][];
      for (const seed of size.seeds) {
        const event = madeUpEvent({ seed, ...devices, ...shape });
        const first = await measure(event, size);
        plans.push(first);
        if (name !== 'usual') continue;
        const changed = afterNoShow(event, first.plan.sessions, 'day2-1', ['ivs-1', 'ivs-2'], ['psap-1']);
        replans.push(await measure(changed, size));
      }
      rows[name] = summary(plans);
      if (replans.length > 0) rows[`${name}, replanned`] = summary(replans);
    }
    console.log(`${devices.ivss} IVS x ${devices.psaps} PSAP x 25 slots`);
    console.table(rows);
  }
}

void main();
