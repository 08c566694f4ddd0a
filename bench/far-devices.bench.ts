// Unattended tests against scripted far devices: healthy ones must get no NO, and faulty ones no OK.
// Arguments: [--ng] [--healthy 5000] [--faulty 2000] [--first-seed 2000000] [--voices held-out|tuning] [--verbose]
import { parseArgs } from 'node:util';
import { isInstalled, RECORDINGS, type RecordingSet } from '../libs/endpoints/test/sounds';
import { isWrong, POPULATIONS, runTrial, type Trial } from '../libs/simulation/test/population/trial';

const QUESTIONS_ALLOWED = 0.05;

const { values } = parseArgs({
  options: {
    ng: { type: 'boolean', default: false },
    healthy: { type: 'string', default: '5000' },
    faulty: { type: 'string', default: '2000' },
    'first-seed': { type: 'string', default: '2000000' },
    voices: { type: 'string', default: 'held-out' },
    verbose: { type: 'boolean', default: false },
  },
});
const { healthy, faulty } = POPULATIONS[values.ng ? 'ng' : 'in-band'];
const voices = values.voices as RecordingSet;
if (!isInstalled(voices)) {
  console.error(`The ${voices} voices need Debian's ${RECORDINGS[voices].packages}.`);
  process.exit(2);
}

type Result = Omit<Trial, 'trace'> & { wrong: boolean };

function runAll(plan: typeof healthy, runs: string): Result[] {
  return Array.from({ length: Number(runs) }, (_, i) => {
    const trial = runTrial(plan(Number(values['first-seed']) + i), voices);
    const { seed, far, testId, fault, outcome, why } = trial;
    const wrong = isWrong(trial);
    if (wrong) process.exitCode = 1;
    if (wrong || (values.verbose && (fault ? outcome === 'open' : outcome !== 'OK' || why)))
      console.log(
        `${wrong ? 'WRONG' : '     '} ${seed} ${far} ${testId} ${fault ?? 'healthy'}: ${outcome} ${why ?? ''}`,
      );
    return { ...trial, trace: undefined, wrong };
  });
}

const count = (results: Result[], test: (result: Result) => boolean): number => results.filter(test).length;
const isOpen = ({ outcome }: Result): boolean => outcome === 'asks' || outcome === 'open';

function reportHealthy(good: Result[]): void {
  const questions = count(good, isOpen);
  if (questions >= QUESTIONS_ALLOWED * good.length) process.exitCode = 1;
  console.log(
    `${good.length} healthy: ${count(good, ({ wrong }) => wrong)} false NO, ${count(good, ({ outcome, wrong }) => outcome === 'NO' && !wrong)} rightly Sub-Standard in KPI 5, ${questions} left to a person ` +
      `(${((100 * questions) / good.length).toFixed(1)} %), ${count(good, ({ findings }) => findings.length > 0)} with a finding, ` +
      `${count(good, ({ outcome, why }) => outcome === 'OK' && why !== undefined)} OK with a failed step`,
  );
  const errors = good.flatMap(({ blockedErrors }) => blockedErrors).sort((a, b) => a - b);
  if (errors.length === 0) return;
  const [low, median, high] = [0.05, 0.5, 0.95].map((share) =>
    errors[Math.floor(share * errors.length)]?.toFixed(2),
  );
  console.log(
    `Blocked time less the true one, ${errors.length} calls: median ${median} s, 90 % from ${low} to ${high} s`,
  );
}

function reportFaulty(bad: Result[]): void {
  console.log(
    `${bad.length} faulty: ${count(bad, ({ wrong }) => wrong)} false OK, ${count(bad, ({ outcome }) => outcome === 'NO')} NO, ` +
      `${count(bad, isOpen)} left to a person, ` +
      `${count(bad, ({ outcome, wrong }) => outcome === 'OK' && !wrong)} OK marked lineOnly for a fault that no line shows`,
  );
}

if (values.healthy !== '0') reportHealthy(runAll(healthy, values.healthy));
if (values.faulty !== '0') reportFaulty(runAll(faulty, values.faulty));
console.log(`${(process.cpuUsage().user / 1e6).toFixed(0)} s of CPU`);
